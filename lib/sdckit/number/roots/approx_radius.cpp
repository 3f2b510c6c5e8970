#include "sdckit/number/roots/roots.hpp"

#include <Eigen/Eigenvalues>

namespace sdckit::detail {

double approx_spectral_radius(const std::vector<std::complex<double>>& entries, int size) {
  // Read by columns this is the transpose, which has the same eigenvalues.
  const Eigen::MatrixXcd matrix = Eigen::Map<const Eigen::MatrixXcd>(entries.data(), size, size);
  if (!matrix.allFinite()) return std::nan("");
  // In two steps, since compute() would compile the code for the Schur vectors too, at length.
  const Eigen::MatrixXcd hessenberg =
      Eigen::HessenbergDecomposition<Eigen::MatrixXcd>(matrix).matrixH();
  Eigen::ComplexSchur<Eigen::MatrixXcd> schur(size);
  schur.computeFromHessenberg(hessenberg, hessenberg, false);
  if (schur.info() != Eigen::Success) return std::nan("");
  return schur.matrixT().diagonal().cwiseAbs().maxCoeff();
}

}  // namespace sdckit::detail
