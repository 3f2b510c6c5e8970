// Polynomials as lists of Real coefficients in ascending powers.
#pragma once

#include "sdckit/number/real.hpp"

namespace sdckit::detail {

Reals coefficients_of(const RationalPoly& polynomial);
Real evaluate(const Reals& polynomial, const Real& x);

}  // namespace sdckit::detail
