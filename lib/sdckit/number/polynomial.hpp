// Polynomials as lists of Real coefficients in ascending powers.
#pragma once

#include "sdckit/number/complex.hpp"
#include "sdckit/number/matrix.hpp"

namespace sdckit::detail {

Reals coefficients_of(const RationalPoly& polynomial);
/// Requires exact coefficients.
RationalPoly rational_polynomial(const Reals& polynomial);
BallPoly ball_polynomial(const Reals& polynomial);

Real evaluate(const Reals& polynomial, const Real& x);
Complex evaluate(const Reals& polynomial, const Complex& z);
Reals derivative(const Reals& polynomial);
Reals product(const Reals& a, const Reals& b);
Reals difference(Reals a, const Reals& b);

/// |p(r·direction)|² as a polynomial in r, for p(0) = 1 and a direction of modulus one.
Reals squared_modulus(const Reals& p, const Complex& direction);
/// |p(iy)|² as a polynomial in w = y², for p(0) = 1.
Reals on_imaginary_axis(const Reals& p);

/// det(λI − a)
Reals characteristic_polynomial(const RealMatrix& a);

}  // namespace sdckit::detail
