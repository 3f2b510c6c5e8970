#include "sdckit/kernel/points.hpp"

#include <Eigen/LU>

namespace sdckit::detail {

void solve_dense(Points system, int size, std::span<Point> columns) {
  using ByRows = Eigen::Matrix<Point, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  Eigen::Map<ByRows> matrix(system.data(), size, size);
  const Eigen::PartialPivLU<Eigen::Ref<ByRows>> factors(matrix);
  for (int first = 0; first < length(columns); first += size) {
    Eigen::Map<Eigen::VectorXcd> column(&columns[first], size);
    column = factors.solve(column);
  }
}

}  // namespace sdckit::detail
