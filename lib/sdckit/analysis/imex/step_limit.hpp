// How large |z_E| may be before |R| exceeds 1 + G: a search in double, and the proved limit.
#pragma once

#include <optional>

#include "sdckit/analysis/imex/split_function.hpp"
#include "sdckit/kernel/points.hpp"
#include "sdckit/stability.hpp"

namespace sdckit::detail {

enum class LimitKind {
  /// z_I is imaginary, and z_E anywhere in the left half-plane.
  explicit_radius,
  /// z_I is negative, and z_E imaginary.
  advection_limit,
};

/// No crossing is sought beyond this |z_E|.
inline constexpr double largest_crossing = 1e7;

/// The best of a few local searches. `nullopt` when |R| was not seen to reach the bound.
std::optional<PointPair> approx_first_crossing(const SplitFunction& function, LimitKind kind,
                                               double bound);

/// A local search from a point where |R| is about at the bound, or above it.
PointPair approx_crossing_near(const SplitFunction& function, LimitKind kind, double bound,
                               const PointPair& start);

/// Throws InputError or LimitError.
Rational parse_growth(const Number& growth);

/// For an IMEX scheme, to `digits` digits.
std::vector<StepLimit> step_limits(const Scheme& scheme, const std::vector<LimitKind>& kinds,
                                   const Rational& growth, int digits);

}  // namespace sdckit::detail
