#include "sdckit/method/nilpotent/approx_roots.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "sdckit/method/nilpotent/nilpotency_system.hpp"
#include "sdckit/optimise/optimise.hpp"

namespace sdckit::detail {
namespace {

using RowMajorMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// det[(1−t)I + t·X⁻¹A] − 1 at each of the points t, as a Residual of the diagonal X.
class Determinants {
 public:
  Determinants(const std::vector<double>& A, const std::vector<double>& points)
      : n_(length(points)), A_(A.data(), n_, n_), points_(points), system_(n_, n_) {}

  double operator()(int i, const double* x, double* gradient) {
    const double t = points_[i];
    for (int row = 0; row < n_; ++row) system_.row(row) = t / x[row] * A_.row(row);
    system_.diagonal().array() += 1 - t;
    const double determinant = factors_.compute(system_).determinant();
    if (gradient != nullptr) {
      system_ = factors_.inverse();
      for (int j = 0; j < n_; ++j) gradient[j] = determinant * ((1 - t) * system_(j, j) - 1) / x[j];
    }
    return determinant - 1;
  }

 private:
  int n_;
  Eigen::Map<const RowMajorMatrix> A_;
  const std::vector<double>& points_;
  Eigen::MatrixXd system_;
  Eigen::PartialPivLU<Eigen::MatrixXd> factors_;
};

/// As balanced_inverse_of_Q().
std::vector<double> approx_balanced_inverse(const std::vector<double>& nodes, int explicit_stages) {
  const int n = length(nodes);
  std::vector<double> C(nodes.size() * nodes.size());
  for (int i = 0; i < n; ++i) {
    double diagonal = (explicit_stages + 1) / nodes[i];
    for (int j = 0; j < n; ++j) {
      if (j != i) diagonal += C[i * n + j] = 1 / (nodes[i] - nodes[j]);
    }
    C[i * n + i] = diagonal;
  }
  return C;
}

}  // namespace

std::vector<double> approx_determinant_root(const std::vector<double>& Q,
                                            const std::vector<double>& nodes,
                                            const std::vector<double>& start) {
  return approx_best_fit(
      "the double-precision solve for " + std::to_string(nodes.size()) + " unknowns",
      Determinants(Q, nodes), length(nodes), start);
}

std::vector<double> approx_trace_root(const std::vector<double>& Q, std::vector<double> start) {
  const int n = length(start);
  // The residuals are asked for in order, so each takes the next power.
  Eigen::MatrixXd K(n, n);
  Eigen::MatrixXd power;
  const auto trace = [&](int k, const double* logarithms, double* gradient) {
    if (k == 0) {
      K.setIdentity();
      for (int i = 0; i < n * n; ++i) K(i / n, i % n) -= Q[i] * std::exp(-logarithms[i / n]);
      power.setIdentity(n, n);
    }
    const Eigen::VectorXd before = power.diagonal();
    power = (power * K).eval();
    for (int i = 0; i < n && gradient != nullptr; ++i) gradient[i] = before[i] - power(i, i);
    return power.trace() / (k + 1);
  };
  Eigen::Map<Eigen::ArrayXd> entries(start.data(), n);
  entries = entries.log().eval();
  Minimum found = approx_least_squares(
      trace, n, start, {.most_steps = 150, .enough = 1e-24, .least_relative_step = 1e-9});
  constexpr double largest_cost = 1e-10;
  if (!(found.value < largest_cost)) return {};
  for (double& entry : found.point) entry = std::exp(entry);
  return found.point;
}

std::vector<double> approx_quick_root(const std::vector<double>& nodes, int explicit_stages,
                                      std::vector<double> start) {
  const int n = length(nodes);
  // With C for A and D⁻¹ for X, the steps are those of Newton's method in Arb.
  const std::vector<double> C = approx_balanced_inverse(nodes, explicit_stages);
  Determinants determinants(C, nodes);
  Eigen::Map<Eigen::ArrayXd> d(start.data(), n);
  RowMajorMatrix by_x(n, n);
  Eigen::MatrixXd values(n, 1);
  for (int count = 0; count < most_search_steps; ++count) {
    const Eigen::ArrayXd x = d.inverse();
    for (int i = 0; i < n; ++i) values(i) = determinants(i, x.data(), &by_x(i, 0));
    const Eigen::MatrixXd fall_of_x = Eigen::PartialPivLU<Eigen::MatrixXd>(by_x).solve(values);
    const Eigen::ArrayXd changes = fall_of_x.array().col(0) * d;
    if (!(changes.abs() < hopeless_relative_step).all()) return {};
    const double size = changes.abs().maxCoeff();
    d += d * std::min(1.0, largest_relative_step / size) * changes;
    // The next step would be about the square of this one.
    if (2 * std::log2(size) < static_cast<double>(-quick_accuracy(n) - newton_slack)) return start;
  }
  return {};
}

}  // namespace sdckit::detail
