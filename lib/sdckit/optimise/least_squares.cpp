// Double-precision least squares for MIN-SR-S: fits for Newton's start, and the paper's solve.
#include "sdckit/optimise/optimise.hpp"

#include <ceres/tiny_solver.h>

#include <Eigen/LU>
#include <cmath>
#include <functional>

#include "sdckit/error.hpp"

namespace sdckit::detail {
namespace {

using RowMajorMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Returns residual i, and writes its gradient unless that pointer is null.
using Residual = std::function<double(int i, const double* x, double* gradient)>;

/// In the form that Ceres's TinySolver takes, which fixes the names.
struct Residuals {
  using Scalar = double;
  enum { NUM_RESIDUALS = Eigen::Dynamic, NUM_PARAMETERS = Eigen::Dynamic };

  int count;
  int unknowns;
  Residual residual;

  int NumResiduals() const { return count; }
  int NumParameters() const { return unknowns; }

  /// The Jacobian is stored by columns, and null when it is not wanted.
  bool operator()(const double* x, double* values, double* jacobian) const {
    std::vector<double> gradient(unknowns);
    for (int i = 0; i < count; ++i) {
      values[i] = residual(i, x, jacobian != nullptr ? gradient.data() : nullptr);
      for (int j = 0; j < unknowns && jacobian != nullptr; ++j)
        jacobian[j * count + i] = gradient[j];
    }
    return true;
  }
};

/// By Levenberg–Marquardt. It rejects and shortens a step to where a residual is not finite.
std::vector<double> minimise(const std::string& what, int count, const std::vector<double>& start,
                             Residual residual) {
  using Solver = ceres::TinySolver<Residuals>;
  Solver solver;
  solver.options.max_num_iterations = 4000;
  // The determinant system is so ill-conditioned that tiny residuals still leave digits to gain.
  // So the search goes on until its steps are lost in rounding.
  solver.options.gradient_tolerance = 0;
  solver.options.function_tolerance = 0;
  solver.options.cost_threshold = 0;
  solver.options.parameter_tolerance = 1e-15;
  Eigen::VectorXd x = Eigen::Map<const Eigen::VectorXd>(start.data(), std::ssize(start));
  const Solver::Summary& summary =
      solver.Solve({count, static_cast<int>(start.size()), std::move(residual)}, &x);
  if (summary.status == Solver::HIT_MAX_ITERATIONS || !std::isfinite(summary.final_cost))
    throw SolverError(what + " did not converge");
  return {x.begin(), x.end()};
}

}  // namespace

PowerLaw fit_power_law(const std::vector<double>& t, const std::vector<double>& y) {
  if (t.size() == 1) return {y[0] / t[0], 1};
  const auto law = minimise("the power-law fit", static_cast<int>(t.size()), {1, 1},
                            [&](int i, const double* x, double* gradient) {
                              const double power = std::pow(t[i], x[1]);
                              if (gradient != nullptr) {
                                gradient[0] = power;
                                gradient[1] = x[0] * power * std::log(t[i]);
                              }
                              return x[0] * power - y[i];
                            });
  return {law[0], law[1]};
}

std::vector<double> fit_linear(const std::vector<std::vector<double>>& rows,
                               const std::vector<double>& y) {
  const auto terms = std::ssize(rows.at(0));
  Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(terms, terms);
  Eigen::MatrixXd right = Eigen::MatrixXd::Zero(terms, 1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (int j = 0; j < terms; ++j) {
      for (int k = 0; k < terms; ++k) normal(j, k) += rows[i][j] * rows[i][k];
      right(j) += rows[i][j] * y[i];
    }
  }
  const Eigen::MatrixXd fit = Eigen::PartialPivLU<Eigen::MatrixXd>(normal).solve(right);
  return {fit.data(), fit.data() + terms};
}

std::vector<double> approx_trace_root(const std::vector<double>& Q, std::vector<double> start) {
  const auto n = static_cast<int>(start.size());
  // TinySolver asks for the residuals in order, so each takes the next power.
  Eigen::MatrixXd K(n, n);
  Eigen::MatrixXd power;
  const auto residual = [&](int k, const double* logarithms, double* gradient) {
    for (int i = 0; i < n * n && k == 0; ++i)
      K(i / n, i % n) = (i / n == i % n ? 1 : 0) - Q[i] * std::exp(-logarithms[i / n]);
    if (k == 0) power.setIdentity(n, n);
    const Eigen::VectorXd before = power.diagonal();
    power = (power * K).eval();
    for (int i = 0; i < n && gradient != nullptr; ++i) gradient[i] = before[i] - power(i, i);
    return power.trace() / (k + 1);
  };
  ceres::TinySolver<Residuals> solver;
  solver.options.max_num_iterations = 150;
  solver.options.gradient_tolerance = 0;
  solver.options.function_tolerance = 0;
  solver.options.cost_threshold = 1e-24;
  solver.options.parameter_tolerance = 1e-9;
  Eigen::VectorXd x = Eigen::Map<const Eigen::ArrayXd>(start.data(), n).log();
  if (!(solver.Solve({n, n, residual}, &x).final_cost < 1e-10)) return {};
  for (int i = 0; i < n; ++i) start[i] = std::exp(x[i]);
  return start;
}

std::vector<double> approx_determinant_root(const std::vector<double>& Q,
                                            const std::vector<double>& nodes,
                                            const std::vector<double>& start) {
  const auto n = static_cast<int>(nodes.size());
  const Eigen::Map<const RowMajorMatrix> matrix(Q.data(), n, n);
  const auto residual = [&](int i, const double* d, double* gradient) {
    const double t = nodes[i];
    Eigen::MatrixXd system(n, n);
    for (int row = 0; row < n; ++row) system.row(row) = t / d[row] * matrix.row(row);
    system.diagonal().array() += 1 - t;
    const Eigen::PartialPivLU<Eigen::MatrixXd> factors(system);
    const double determinant = factors.determinant();
    if (gradient != nullptr) {
      const Eigen::MatrixXd inverse = factors.inverse();
      for (int j = 0; j < n; ++j) gradient[j] = determinant * ((1 - t) * inverse(j, j) - 1) / d[j];
    }
    return determinant - 1;
  };
  return minimise("the double-precision solve for " + std::to_string(n) + " unknowns", n, start,
                  residual);
}

}  // namespace sdckit::detail
