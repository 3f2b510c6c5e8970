#include "sdckit/number/polynomial.hpp"

namespace sdckit::detail {

Reals coefficients_of(const RationalPoly& polynomial) {
  Reals result(fmpq_poly_length(polynomial));
  for (int k = 0; k < length(result); ++k) result[k] = coefficient(polynomial, k);
  return result;
}

Real evaluate(const Reals& polynomial, const Real& x) {
  Real value;
  for (int k = length(polynomial) - 1; k >= 0; --k) value = value * x + polynomial[k];
  return value;
}

}  // namespace sdckit::detail
