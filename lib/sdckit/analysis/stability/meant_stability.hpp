// The stability of the method that rounded numbers stand for.
#pragma once

#include "sdckit/analysis/rounded_input.hpp"

namespace sdckit::detail {

/// Nothing stands for infinity.
struct MeantStability {
  bool a_stable = false;
  bool l_stable = false;
  Rational alpha_degrees;
  /// Balls whose radii are the allowance.
  std::optional<Real> r_infinity;
  std::optional<Real> real_interval;
  std::optional<Real> imaginary_interval;
};

MeantStability meant_stability(const RoundedInput& input);

}  // namespace sdckit::detail
