#pragma once

#include "sdckit/number/flint.hpp"
#include "sdckit/number/precision.hpp"

namespace sdckit::detail {

/// Turns the complex balls at(0), …, at(count − 1), the coefficients of p(x), into those of
/// p(x + sign) by Horner's scheme. FLINT 3 lacks it, and its faster shifts widen the balls.
template <class At>
void shift_by_one(int count, int sign, const At& at) {
  const Bits bits = working_bits();
  for (int first = count - 2; first >= 0; --first) {
    for (int i = first; i + 1 < count; ++i)
      (sign > 0 ? acb_add : acb_sub)(at(i), at(i), at(i + 1), bits);
  }
}

}  // namespace sdckit::detail
