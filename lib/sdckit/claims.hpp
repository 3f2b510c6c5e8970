// Checks statements about methods.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sdckit/convergence.hpp"
#include "sdckit/evidence.hpp"
#include "sdckit/method.hpp"

namespace sdckit {

struct Claim {
  std::string name{};
  Method method{};
  /// One of claim_quantities().
  std::string quantity{};
  /// A value, taken to its printed digits ("0" and fractions are exact); a bound such as "<0.01" or
  /// ">=4"; "true" or "false".
  std::string claimed{};
  /// As in StabilityOptions, for the limits of an IMEX method.
  Number growth = "0.001";
  /// For the quantities of convergence().
  ConvergenceOptions convergence{};
};

enum class Verdict {
  holds,
  /// It fails as given, but the rounding of the input, or double precision, explains it. Never for
  /// a bound on a real quantity, nor by entries of under six digits without Method::input_digits.
  within_rounding,
  refuted,
  undecided,
};

struct ClaimReport {
  MethodInfo method;
  Verdict verdict = Verdict::undecided;
  /// The computed value is a number, a truth value, or neither when it does not exist.
  std::optional<Number> number;
  std::optional<bool> truth;
  Evidence evidence = Evidence::undecided;
  /// One line.
  std::string reason;
};

/// "within-rounding", say.
std::string name(Verdict verdict);
std::vector<std::string> claim_quantities();

/// The computed value is rounded to `format`; the verdict does not depend on it, except that a
/// claim about a rounded table is about that format's. A malformed claim
/// throws InputError, and one that no solver settles is `undecided`.
ClaimReport verify(const Claim& claim, const NumberFormat& format = {});

}  // namespace sdckit
