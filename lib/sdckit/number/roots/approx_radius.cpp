#include "sdckit/number/roots/roots.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <span>

namespace sdckit::detail {

double approx_spectral_radius(const std::vector<std::complex<double>>& entries, int size) {
  // Read by columns this is the transpose, which has the same eigenvalues.
  Eigen::MatrixXcd matrix = Eigen::Map<const Eigen::MatrixXcd>(entries.data(), size, size);
  if (!matrix.allFinite()) return std::nan("");
  // Eigen squares the entries. A power of 2 brings them near 1, and changes no digit.
  const std::span parts(reinterpret_cast<double*>(matrix.data()), 2 * entries.size());
  int exponent = 0;
  std::frexp(std::ranges::max(parts, {}, [](double part) { return std::abs(part); }), &exponent);
  for (double& part : parts) part = std::ldexp(part, -exponent);
  // In two steps, since compute() would compile the code for the Schur vectors too, at length.
  const Eigen::MatrixXcd hessenberg =
      Eigen::HessenbergDecomposition<Eigen::MatrixXcd>(matrix).matrixH();
  Eigen::ComplexSchur<Eigen::MatrixXcd> schur(size);
  schur.computeFromHessenberg(hessenberg, hessenberg, false);
  if (schur.info() != Eigen::Success) return std::nan("");
  return std::ldexp(schur.matrixT().diagonal().cwiseAbs().maxCoeff(), exponent);
}

}  // namespace sdckit::detail
