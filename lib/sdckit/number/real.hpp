#pragma once

#include <optional>
#include <vector>

#include "sdckit/number/precision.hpp"
#include "sdckit/number/rational.hpp"
#include "sdckit/support/length.hpp"

namespace sdckit::detail {

/// A real number known exactly as a rational, or enclosed in a ball. Arithmetic stays exact while
/// it can (see exact_height_limit), and otherwise encloses the result at the working precision.
class Real {
 public:
  Real() = default;
  Real(long value) : rational_(value) {}
  Real(Rational value) : rational_(std::move(value)) {}
  explicit Real(Ball value);
  static Real from_ball(const arb_struct* value);

  bool is_exact() const { return exact_; }
  /// Requires is_exact().
  const Rational& rational() const { return rational_; }
  /// The enclosure. An exact value is converted into `scratch`.
  const arb_struct* ball(Ball& scratch) const;
  Ball ball() const;

  /// True only for an exact zero.
  bool is_zero() const { return exact_ && rational_.sign() == 0; }
  /// `nullopt` when the ball contains zero.
  std::optional<int> sign() const;
  /// The midpoint, with no error bound.
  double approx() const;
  Rational midpoint() const;

  Real& operator+=(const Real& other);
  Real& operator-=(const Real& other);
  Real& operator*=(const Real& other);
  Real& operator/=(const Real& other);

 private:
  Rational rational_;
  Ball ball_;
  bool exact_ = true;
};

Real operator+(const Real& a, const Real& b);
Real operator-(const Real& a, const Real& b);
Real operator*(const Real& a, const Real& b);
Real operator/(const Real& a, const Real& b);
Real operator-(const Real& a);
Real abs(const Real& a);
Real max(const Real& a, const Real& b);
/// The root of the non-negative part of `a`. Exact for the square of a rational.
Real sqrt(const Real& a);
/// With the largest modulus of `radius` added to its own radius. The midpoint stays.
Real widened(const Real& a, const Real& radius);

using Reals = std::vector<Real>;

bool all_exact(const Reals& values);
Reals scaled(Reals values, const Real& factor);
Reals sum(Reals a, const Reals& b);
Real dot(const Reals& a, const Reals& b);
/// The midpoints, with no error bound.
std::vector<double> approx(const Reals& values);

}  // namespace sdckit::detail
