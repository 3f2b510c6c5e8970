// The stability of the method that rounded numbers stand for.
#pragma once

#include "sdckit/analysis/rounded/rounded_ray.hpp"

namespace sdckit::detail {

struct MeantStability {
  /// `nullopt` where the digits cannot tell.
  std::optional<bool> a_stable;
  std::optional<bool> l_stable;
  RoundedSize alpha_degrees;
  RoundedSize r_infinity;
  RoundedSize real_interval;
  RoundedSize imaginary_interval;
};

MeantStability meant_stability(const RoundedInput& input);

}  // namespace sdckit::detail
