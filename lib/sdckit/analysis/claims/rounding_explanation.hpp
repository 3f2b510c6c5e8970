// The ways in which rounding can explain a claim that fails as it is given.
#pragma once

#include <optional>
#include <string>

#include "sdckit/analysis/claims/statement.hpp"
#include "sdckit/claims.hpp"

namespace sdckit::detail {

/// The exact value is 0. Says why, when the claimed value is no larger than double-precision noise.
std::optional<std::string> excuse_as_noise(const Scheme& scheme, const Quantity& quantity,
                                           const Statement& statement, Evidence& evidence);

/// Says why, when the claim is the "inf" or "0" that a value beyond the range of float is printed
/// as.
std::optional<std::string> excuse_as_range(const Statement& statement, const Real& value);

/// Searches, within one unit of the last printed digit of each entry of a "diag:" preconditioner,
/// for a diagonal for which the statement is proved, and says what it found.
/// `side` is Statement::side() for the diagonal as printed.
std::optional<std::string> excuse_as_printing(const Method& method, const Quantity& quantity,
                                              const Statement& statement, int side);

struct MeantVerdict {
  /// `within_rounding`, or `undecided` where the digits cannot tell.
  Verdict verdict;
  std::string reason;
};

/// Nothing when the statement fails for the method that rounded input stands for, too.
std::optional<MeantVerdict> verdict_as_meant(const Method& method, const Scheme& scheme,
                                             const Quantity& quantity, const Statement& statement);

/// For a verdict or a count that is as claimed: a warning, when that is so only by rounding.
std::optional<std::string> doubt_from_rounding(const Method& method, const Scheme& scheme,
                                               const Quantity& quantity,
                                               const Statement& statement);

}  // namespace sdckit::detail
