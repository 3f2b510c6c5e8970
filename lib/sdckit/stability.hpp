// The stability function R(z), and what it says. All values are correctly rounded; "inf" is
// infinity.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sdckit/evidence.hpp"
#include "sdckit/input_rounding.hpp"
#include "sdckit/method.hpp"

namespace sdckit {

struct StabilityOptions {
  NumberFormat format{};
  /// A point at which to evaluate R.
  std::optional<ComplexNumber> at{};
};

/// As in StabilityReport, once each entry of the input may be off by its rounding. Digits beyond
/// those of the input mean nothing.
struct StabilityWithinRounding {
  InputRounding input;
  bool a_stable = false;
  bool l_stable = false;
  Number alpha_degrees;
  Number r_infinity;
  Number real_interval;
  Number imaginary_interval;
};

struct StabilityReport {
  MethodInfo method;
  bool a_stable = false;
  bool l_stable = false;
  /// For these two verdicts.
  Evidence evidence = Evidence::undecided;
  /// When not A-stable: an exact point with Re z ≤ 0 at which |R| > 1.
  std::optional<ComplexNumber> witness;

  /// The angle of A(α)-stability, to at most ten digits. 0 when no sector is stable.
  Number alpha_degrees;
  /// |R(∞)|
  Number r_infinity;
  /// sup |R(iy)|, and a y ≥ 0 that attains it.
  Number max_imaginary_axis;
  Number max_imaginary_axis_at;
  /// The largest r such that |R| ≤ 1 on [−r, 0], and on [−ir, ir].
  Number real_interval;
  Number imaginary_interval;

  /// In lowest terms and ascending powers. Both start with 1.
  Numbers numerator;
  Numbers denominator;
  /// The same as fractions, or empty when R is not known to be rational.
  Numbers exact_numerator;
  Numbers exact_denominator;
  /// Each as often as its multiplicity.
  std::vector<ComplexNumber> poles;
  /// R at StabilityOptions::at, also as fractions when R is rational.
  std::optional<ComplexNumber> value;
  std::optional<ComplexNumber> exact_value;
  /// For the digits of all values.
  Evidence value_evidence = Evidence::undecided;
  /// Nothing for exact input.
  std::optional<StabilityWithinRounding> within_rounding;
};

/// Needs M·K ≤ 256.
StabilityReport stability(const Method& method, const StabilityOptions& options = {});

}  // namespace sdckit
