#include "sdckit/number/polynomial.hpp"

#include <algorithm>

namespace sdckit::detail {
namespace {

Reals coefficients_of(const BallPoly& polynomial, int count) {
  Reals result(count);
  for (int k = 0; k < polynomial->length; ++k) result[k] = Real::from_ball(polynomial->coeffs + k);
  return result;
}

}  // namespace

Reals coefficients_of(const RationalPoly& polynomial) {
  Reals result(fmpq_poly_length(polynomial));
  for (int k = 0; k < length(result); ++k) result[k] = coefficient(polynomial, k);
  return result;
}

RationalPoly rational_polynomial(const Reals& polynomial) {
  RationalPoly result;
  for (int k = 0; k < length(polynomial); ++k)
    fmpq_poly_set_coeff_fmpq(result, k, polynomial[k].rational());
  return result;
}

BallPoly ball_polynomial(const Reals& polynomial) {
  BallPoly result;
  for (int k = 0; k < length(polynomial); ++k)
    arb_poly_set_coeff_arb(result, k, polynomial[k].ball());
  return result;
}

Real evaluate(const Reals& polynomial, const Real& x) {
  Real value;
  for (int k = length(polynomial) - 1; k >= 0; --k) value = value * x + polynomial[k];
  return value;
}

Complex evaluate(const Reals& polynomial, const Complex& z) {
  Complex value;
  for (int k = length(polynomial) - 1; k >= 0; --k) value = value * z + Complex{polynomial[k]};
  return value;
}

Reals derivative(const Reals& polynomial) {
  Reals result;
  for (int k = 1; k < length(polynomial); ++k) result.push_back(polynomial[k] * k);
  return result;
}

Reals product(const Reals& a, const Reals& b) {
  if (a.empty() || b.empty()) return {};
  const int count = length(a) + length(b) - 1;
  if (all_exact(a) && all_exact(b)) {
    RationalPoly exact;
    fmpq_poly_mul(exact, rational_polynomial(a), rational_polynomial(b));
    Reals result = coefficients_of(exact);
    result.resize(count);
    return result;
  }
  // The classical product keeps exact zeros exact.
  BallPoly balls;
  arb_poly_mullow_classical(balls, ball_polynomial(a), ball_polynomial(b), count, working_bits());
  return coefficients_of(balls, count);
}

Reals difference(Reals a, const Reals& b) {
  a.resize(std::max(a.size(), b.size()));
  for (int k = 0; k < length(b); ++k) a[k] -= b[k];
  return a;
}

Reals squared_modulus(const Reals& p, const Complex& direction) {
  Reals re(p.size());
  Reals im(p.size());
  Complex power{1};
  for (int k = 0; k < length(p); ++k, power = power * direction) {
    re[k] = p[k] * power.re;
    im[k] = p[k] * power.im;
  }
  Reals square = sum(product(re, re), product(im, im));
  square.front() = 1;
  square.back() = p.back() * p.back();
  return square;
}

Reals on_imaginary_axis(const Reals& p) {
  const Reals in_y = squared_modulus(p, {0, 1});
  Reals in_w(p.size());
  for (std::size_t j = 0; j < in_w.size(); ++j) in_w[j] = in_y[2 * j];
  return in_w;
}

Reals characteristic_polynomial(const RealMatrix& a) {
  if (a.is_lower_triangular()) {
    Reals polynomial{1};
    for (const Real& entry : a.diagonal()) polynomial = product(polynomial, {-entry, 1});
    polynomial.back() = 1;
    return polynomial;
  }
  if (is_short(a)) {
    RationalPoly exact;
    fmpq_mat_charpoly(exact, a.rationals());
    return coefficients_of(exact);
  }
  BallPoly balls;
  arb_mat_charpoly(balls, a.balls(), working_bits());
  return coefficients_of(balls, a.rows() + 1);
}

}  // namespace sdckit::detail
