#include "sdckit/kernel/enclosed.hpp"

namespace sdckit::detail {

EnclosedPoint& EnclosedPoint::operator+=(const EnclosedPoint& other) {
  acb_add(*this, *this, other, working_bits());
  return *this;
}

Point EnclosedPoint::approx() const {
  const Complex z = from_complex_ball(*this);
  return {z.re.approx(), z.im.approx()};
}

EnclosedPoint operator+(EnclosedPoint a, const EnclosedPoint& b) {
  a += b;
  return a;
}

EnclosedPoint operator-(EnclosedPoint a, const EnclosedPoint& b) {
  acb_sub(a, a, b, working_bits());
  return a;
}

EnclosedPoint operator*(const Ball& factor, EnclosedPoint z) {
  acb_mul_arb(z, z, factor, working_bits());
  return z;
}

EnclosedPoint times(const EnclosedPoint& a, const EnclosedPoint& b) {
  EnclosedPoint result;
  acb_mul(result, a, b, working_bits());
  return result;
}

EnclosedPoint reciprocal(EnclosedPoint z) {
  acb_inv(z, z, working_bits());
  return z;
}

void add_dot(EnclosedPoint& sum, const Ball* entries, const EnclosedPoint* values, int count) {
  // So an array of these is one of Arb's real balls, with real and imaginary parts in turn.
  static_assert(sizeof(Ball) == sizeof(arb_struct) && sizeof(EnclosedPoint) == 2 * sizeof(Ball));
  const Bits bits = working_bits();
  arb_dot(acb_realref(sum), acb_realref(sum), 0, *entries, 1, acb_realref(*values), 2, count, bits);
  arb_dot(acb_imagref(sum), acb_imagref(sum), 0, *entries, 1, acb_imagref(*values), 2, count, bits);
}

void solve_dense(const EnclosedPoints& system, int size, std::span<EnclosedPoint> columns) {
  ComplexMatrix matrix = matrix_of(system, size);
  acb_mat_transpose(matrix, matrix);
  ComplexMatrix solution(size, length(columns) / size);
  if (!acb_mat_solve(solution, matrix, matrix_of(columns, size), working_bits()))
    acb_mat_indeterminate(solution);
  for (int i = 0; i < length(columns); ++i) acb_swap(columns[i], solution(i % size, i / size));
}

ComplexMatrix matrix_of(std::span<const EnclosedPoint> columns, int size) {
  ComplexMatrix matrix(size, length(columns) / size);
  for (int i = 0; i < length(columns); ++i) acb_set(matrix(i % size, i / size), columns[i]);
  return matrix;
}

}  // namespace sdckit::detail
