// The stability of the method that rounded numbers stand for.
#pragma once

#include "sdckit/analysis/stability/rounded_function.hpp"

namespace sdckit::detail {

struct IntendedStability {
  /// `nullopt` where the digits cannot tell.
  std::optional<bool> a_stable;
  std::optional<bool> l_stable;
  RoundedSize alpha_degrees;
  RoundedSize r_infinity;
  RoundedSize real_interval;
  RoundedSize imaginary_interval;
};

IntendedStability stability_within_rounding(const RoundedInput& input);

}  // namespace sdckit::detail
