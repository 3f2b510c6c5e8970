// What a claim states, and how rounding can explain one that fails as it is given.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sdckit/analysis/quantity.hpp"
#include "sdckit/claims.hpp"

namespace sdckit::detail {

/// What a claim says of its quantity: that it lies in a range, or is infinite.
class Statement {
 public:
  /// Throws InputError when the text is malformed or does not suit the type.
  Statement(std::string_view claimed, Quantity::Type type);

  /// −1 when the value is too small, 1 when it is too large, and 0 when the statement holds.
  /// The measurement must not be absent.
  int side(const Measurement& measurement, Decider& decider) const;
  /// Whether it holds for some value of the ball, or below an undecided one.
  bool is_possible(const Measurement& measurement) const;
  /// Of several right values, one for which the statement holds, or else the first.
  Measurement choose(Measurement measurement, Decider& decider) const;
  /// The value that it names, unless it is a bound.
  const std::optional<Rational>& value() const { return value_; }
  bool is_bound() const { return !value_ && !is_infinite_; }
  bool is_infinite() const { return is_infinite_; }
  /// Whether it holds for all values from some point on.
  bool is_unbounded() const { return !high_ && !is_infinite_; }

 private:
  std::optional<Rational> value_;
  std::optional<Rational> low_;
  std::optional<Rational> high_;
  bool is_strict_ = false;
  bool is_infinite_ = false;
};

/// The exact value is 0. Says why, when the claimed value is no larger than double-precision noise.
std::optional<std::string> explained_by_noise(const Scheme& scheme, const Quantity& quantity,
                                              const Statement& statement, Evidence& evidence);

/// Says why, when the claim is "inf" or "0" and the value overflows or underflows float.
std::optional<std::string> explained_by_float_range(const Statement& statement, const Real& value);

/// Searches, within the rounding of each entry of a "diag:" preconditioner,
/// for a diagonal for which the statement is proved, and says what it found.
/// `side` is Statement::side() for the diagonal as printed.
std::optional<std::string> explained_by_last_digits(const Method& method, const Quantity& quantity,
                                                    const Statement& statement, int side);

struct IntendedVerdict {
  /// `within_rounding`, or `undecided` where the digits cannot tell.
  Verdict verdict;
  std::string reason;
};

/// `nullopt` when the statement fails for the method that rounded input stands for, too.
std::optional<IntendedVerdict> verdict_within_rounding(const RoundedInput& input,
                                                       const Scheme& scheme,
                                                       const Quantity& quantity,
                                                       const Statement& statement);

/// For a verdict or a count that is as claimed: a warning, when that is so only by rounding.
std::optional<std::string> doubt_from_rounding(const Method& method, const Scheme& scheme,
                                               const Quantity& quantity,
                                               const Statement& statement);

}  // namespace sdckit::detail
