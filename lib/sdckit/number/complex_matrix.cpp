#include "sdckit/number/complex_matrix.hpp"

namespace sdckit::detail {

ComplexMatrix times(const RealMatrix& matrix, const Complex& z) {
  ComplexMatrix result(matrix.rows(), matrix.cols());
  acb_mat_set_arb_mat(result, matrix.balls());
  acb_mat_scalar_mul_acb(result, result, complex_ball(z), working_bits());
  return result;
}

ComplexMatrix operator*(const ComplexMatrix& a, const ComplexMatrix& b) {
  ComplexMatrix result(a.rows(), b.cols());
  acb_mat_mul_classical(result, a, b, working_bits());
  return result;
}

std::optional<ComplexMatrix> solve_shifted(const ComplexMatrix& a, const ComplexMatrix& b) {
  ComplexMatrix system(a.rows(), a.cols());
  acb_mat_one(system);
  acb_mat_sub(system, system, a, working_bits());
  ComplexMatrix x(b.rows(), b.cols());
  if (!acb_mat_is_tril(system)) {
    if (!acb_mat_solve(x, system, b, working_bits())) return std::nullopt;
    return x;
  }
  for (int i = 0; i < system.rows(); ++i) {
    if (acb_contains_zero(system(i, i))) return std::nullopt;
  }
  acb_mat_solve_tril_classical(x, system, b, 0, working_bits());
  return x;
}

}  // namespace sdckit::detail
