// The stability function R(z), and its verdicts. Values are correctly rounded; "inf" is infinity.
#pragma once

#include <array>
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
  /// z_E there, for an IMEX method. Of the two points, one that is not given is 0.
  std::optional<ComplexNumber> explicit_at{};
  /// G, by which a step of an IMEX method may grow within its limits. From 1e-6 to 1000.
  Number growth = "0.001";
};

/// The largest r such that |R(z_I, z_E)| ≤ 1 + G for certain z_I and z_E with |z_E| ≤ r.
struct StepLimit {
  /// To four digits. `nullopt` when z_E = 0 already fails, or the evidence is `undecided`.
  std::optional<Number> value;
  /// An r just below, for which that is proved.
  std::optional<Number> stable;
  /// z_I and z_E, with |z_E| just above, at which |R| > 1 + G is proved. A limit of 0 has none: R
  /// is then unbounded in z_I.
  std::optional<std::array<ComplexNumber, 2>> witness;
  /// `undecided` when a stage has a pole with Re z_I ≤ 0, or one that moves with z_E.
  Evidence evidence = Evidence::undecided;
};

struct ImexLimits {
  Number growth;
  /// For Re z_I ≤ 0 and Re z_E ≤ 0.
  StepLimit explicit_radius;
  /// For real z_I ≤ 0 and imaginary z_E.
  StepLimit advection_limit;
};

/// As in StabilityReport, once each entry of the input may be off by its rounding. Digits beyond
/// those of the input mean nothing.
struct StabilityWithinRounding {
  InputRounding input;
  /// Each is `nullopt` where the digits cannot tell. For a verdict, the evidence is then
  /// `undecided`.
  std::optional<bool> a_stable;
  std::optional<bool> l_stable;
  std::optional<Number> alpha_degrees;
  std::optional<Number> r_infinity;
  std::optional<Number> real_interval;
  std::optional<Number> imaginary_interval;
  /// The names of those that more digits would give.
  std::vector<std::string> undecided{};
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
  /// `nullopt` for exact input.
  std::optional<StabilityWithinRounding> within_rounding;
  /// For an IMEX method. All else but `value` then describes z_E = 0.
  std::optional<ImexLimits> imex;
  /// The largest modulus of a stage as z → ∞: of the values at the nodes after the last sweep, or
  /// of the stages of a tableau. `nullopt` if a stage after the first is explicit.
  std::optional<Number> max_stage_infinity{};
};

/// Needs M·K ≤ 256, or for an IMEX method 128.
StabilityReport stability(const Method& method, const StabilityOptions& options = {});

}  // namespace sdckit
