#pragma once

#include <complex>

#include "sdckit/number/real.hpp"

namespace sdckit::detail {

/// Each part is exact or a ball, as for Real.
struct Complex {
  Real re;
  Real im{};
};

inline Complex operator+(const Complex& a, const Complex& b) { return {a.re + b.re, a.im + b.im}; }

inline Complex operator*(const Complex& a, const Complex& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/// |z|²
inline Real norm(const Complex& z) { return z.re * z.re + z.im * z.im; }

inline Real abs(const Complex& z) { return z.im.is_zero() ? abs(z.re) : sqrt(norm(z)); }

inline Complex operator/(const Complex& a, const Complex& b) {
  const Real size = norm(b);
  return a * Complex{b.re / size, -b.im / size};
}

inline Complex exact_complex(std::complex<double> z) {
  return {Rational::from_double(z.real()), Rational::from_double(z.imag())};
}

inline ComplexBall complex_ball(const Complex& z) {
  ComplexBall ball;
  acb_set_arb_arb(ball, z.re.ball(), z.im.ball());
  return ball;
}

inline Complex from_complex_ball(const acb_struct* ball) {
  return {Real::from_ball(acb_realref(ball)), Real::from_ball(acb_imagref(ball))};
}

using Complexes = std::vector<Complex>;

}  // namespace sdckit::detail
