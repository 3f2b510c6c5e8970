// Least squares in double precision, by Ceres Solver and Eigen.
#include "sdckit/optimise/optimise.hpp"

#include <ceres/tiny_solver.h>

#include <Eigen/LU>
#include <cmath>

#include "sdckit/error.hpp"
#include "sdckit/support/length.hpp"

namespace sdckit::detail {
namespace {

/// In the form that Ceres's TinySolver takes, which fixes the names.
struct Residuals {
  using Scalar = double;
  enum { NUM_RESIDUALS = Eigen::Dynamic, NUM_PARAMETERS = Eigen::Dynamic };

  int count;
  int unknowns;
  const Residual& residual;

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

}  // namespace

Minimum approx_least_squares(const Residual& residual, int count, const std::vector<double>& start,
                             const LeastSquaresOptions& options) {
  using Solver = ceres::TinySolver<Residuals>;
  Solver solver;
  solver.options.max_num_iterations = options.most_steps;
  solver.options.gradient_tolerance = 0;
  solver.options.function_tolerance = 0;
  solver.options.cost_threshold = options.enough;
  solver.options.parameter_tolerance = options.least_relative_step;
  Eigen::VectorXd x = Eigen::Map<const Eigen::VectorXd>(start.data(), std::ssize(start));
  const Solver::Summary& summary = solver.Solve({count, length(start), residual}, &x);
  return {{x.begin(), x.end()}, summary.final_cost, summary.status == Solver::HIT_MAX_ITERATIONS};
}

std::vector<double> approx_best_fit(const std::string& what, const Residual& residual, int count,
                                    const std::vector<double>& start) {
  const Minimum found = approx_least_squares(
      residual, count, start, {.most_steps = 4000, .enough = 0, .least_relative_step = 1e-15});
  if (found.is_cut_short || !std::isfinite(found.value))
    throw SolverError(what + " did not converge");
  return found.point;
}

PowerLaw fit_power_law(const std::vector<double>& t, const std::vector<double>& y) {
  if (t.size() == 1) return {y[0] / t[0], 1};
  const auto miss = [&](int i, const double* law, double* gradient) {
    const double power = std::pow(t[i], law[1]);
    if (gradient != nullptr) {
      gradient[0] = power;
      gradient[1] = law[0] * power * std::log(t[i]);
    }
    return law[0] * power - y[i];
  };
  const auto law = approx_best_fit("the power-law fit", miss, length(t), {1, 1});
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

}  // namespace sdckit::detail
