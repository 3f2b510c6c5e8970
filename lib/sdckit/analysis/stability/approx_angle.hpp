#pragma once

#include "sdckit/analysis/stability/stability_function.hpp"

namespace sdckit::detail {

/// Where the edge of the stable sector seems to touch the unstable region.
struct AngleGuess {
  double degrees;
  double distance;
};

/// In double precision. Nothing when the zeros of R are out of its reach.
std::optional<AngleGuess> approx_stability_angle(StabilityFunction function);

}  // namespace sdckit::detail
