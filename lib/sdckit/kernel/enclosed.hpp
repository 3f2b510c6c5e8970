// Complex balls as a number type of the kernel; see `points.hpp`. Their matrices hold real balls.
// Exact zeros stay exact, and a division by a ball that may be 0 gives one that is not finite.
#pragma once

#include "sdckit/kernel/points.hpp"
#include "sdckit/number/complex.hpp"

namespace sdckit::detail {

struct EnclosedPoint : ComplexBall {
  EnclosedPoint() = default;
  explicit EnclosedPoint(Point z) { acb_set_d_d(*this, z.real(), z.imag()); }
  explicit EnclosedPoint(const Complex& z) : ComplexBall(complex_ball(z)) {}

  EnclosedPoint& operator+=(const EnclosedPoint& other);
  /// The midpoint.
  Point approx() const;
};

using EnclosedPoints = std::vector<EnclosedPoint>;

EnclosedPoint operator+(EnclosedPoint a, const EnclosedPoint& b);
EnclosedPoint operator-(EnclosedPoint a, const EnclosedPoint& b);
EnclosedPoint operator*(const Ball& factor, EnclosedPoint z);
EnclosedPoint times(const EnclosedPoint& a, const EnclosedPoint& b);
EnclosedPoint reciprocal(EnclosedPoint z);
inline bool is_zero(const EnclosedPoint& z) { return acb_is_zero(z) != 0; }
inline bool is_finite(const EnclosedPoint& z) { return acb_is_finite(z) != 0; }
void add_dot(EnclosedPoint& sum, const Ball* entries, const EnclosedPoint* values, int count);
void solve_dense(const EnclosedPoints& system, int size, std::span<EnclosedPoint> columns);

/// The matrix whose columns, of `size` entries each, follow one another in the list.
ComplexMatrix matrix_of(std::span<const EnclosedPoint> columns, int size);

}  // namespace sdckit::detail
