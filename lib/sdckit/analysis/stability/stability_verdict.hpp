// Where |R| ≤ 1. R is A-stable if and only if it has no pole with Re z ≤ 0 and
// E(y) = |D(iy)|² − |N(iy)|² ≥ 0 for all real y (Hairer and Wanner, Solving Ordinary Differential
// Equations II, Section IV.3).
#pragma once

#include "sdckit/analysis/stability_function.hpp"

namespace sdckit::detail {

/// The point of modulus 1 at this angle above the negative real axis.
Complex ray_direction(const Rational& degrees);

/// Positive when the point lies outside the sector around the negative real axis whose upper edge
/// has this ray_direction(), and negative when it lies inside.
Real side_of_sector(const Complex& point, const Complex& edge);

bool is_a_stable(const StabilityFunction& function, Decider& decider);

/// `nullopt` means infinity.
struct AxisMaximum {
  /// sup |R(iy)|, and a y ≥ 0 that attains it.
  std::optional<Real> value;
  std::optional<Real> at;
  /// With Ties::all, the other y that attain it, unless all do.
  std::vector<std::optional<Real>> ties{};
  bool is_constant = false;
};

enum class Ties { ignore, all };

AxisMaximum imaginary_axis_maximum(const StabilityFunction& function, Decider& decider,
                                   Ties ties = Ties::ignore);

/// A point with short decimal parts and Re z ≤ 0 at which |R| > 1 is proved, by the sweeps of the
/// scheme. Its function, which must not be A-stable, only says where to look, as does its
/// maximum where that is `known` already.
ComplexNumber instability_witness(const Scheme& scheme, const StabilityFunction& function,
                                  Decider& decider, const AxisMaximum* known = nullptr);

/// The largest r such that |R| ≤ 1 on [−r, 0], and on [−ir, ir]. `nullopt` means infinity.
std::optional<Real> real_stability_interval(const StabilityFunction& function, Decider& decider);
std::optional<Real> imaginary_stability_interval(const StabilityFunction& function,
                                                 Decider& decider);

/// The largest α, in degrees and to `accuracy` bits, such that |R| ≤ 1 for |arg(−z)| < α. It is 0
/// when there is no such sector.
Real stability_angle(const StabilityFunction& function, Decider& decider, Bits accuracy);

}  // namespace sdckit::detail
