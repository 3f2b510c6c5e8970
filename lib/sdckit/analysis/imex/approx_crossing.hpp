// The search, in double precision, for the smallest |z_E| at which |R| reaches a bound.
#pragma once

#include <optional>

#include "sdckit/analysis/imex/split_function.hpp"

namespace sdckit::detail {

enum class LimitKind {
  /// z_I is imaginary, and z_E anywhere in the left half-plane.
  explicit_radius,
  /// z_I is negative, and z_E imaginary.
  advection_limit,
};

struct Crossing {
  std::complex<double> z;
  std::complex<double> z_explicit;
};

/// The best of a few local searches. Nothing when |R| was not seen to reach the bound.
std::optional<Crossing> approx_first_crossing(const SplitFunction& function, LimitKind kind,
                                              double bound);

/// A local search from a point where |R| is about at the bound, or above it.
Crossing approx_crossing_near(const SplitFunction& function, LimitKind kind, double bound,
                              const Crossing& start);

}  // namespace sdckit::detail
