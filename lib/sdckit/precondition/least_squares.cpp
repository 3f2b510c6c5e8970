#include "sdckit/precondition/least_squares.hpp"

#include <ceres/cost_function.h>
#include <ceres/problem.h>
#include <ceres/solver.h>

#include <Eigen/LU>
#include <cmath>
#include <functional>

#include "sdckit/error.hpp"

namespace sdckit::detail {
namespace {

using RowMajorMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Returns residual i, and writes its gradient unless that pointer is null.
using Residual = std::function<double(int i, const double* x, double* gradient)>;

class Residuals final : public ceres::CostFunction {
 public:
  Residuals(int count, int unknowns, Residual residual) : residual_(std::move(residual)) {
    set_num_residuals(count);
    mutable_parameter_block_sizes()->push_back(unknowns);
  }

  bool Evaluate(const double* const* x, double* values, double** jacobians) const override {
    const Eigen::Index unknowns = parameter_block_sizes()[0];
    for (int i = 0; i < num_residuals(); ++i) {
      double* gradient =
          jacobians != nullptr && jacobians[0] != nullptr ? jacobians[0] + i * unknowns : nullptr;
      values[i] = residual_(i, x[0], gradient);
      if (!std::isfinite(values[i])) return false;
      if (gradient != nullptr && !Eigen::Map<Eigen::VectorXd>(gradient, unknowns).allFinite()) {
        return false;
      }
    }
    return true;
  }

 private:
  Residual residual_;
};

std::vector<double> minimise(const std::string& what, int count, std::vector<double> x,
                             Residual residual) {
  Residuals residuals(count, static_cast<int>(x.size()), std::move(residual));
  ceres::Problem::Options ownership;
  ownership.cost_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
  ceres::Problem problem(ownership);
  problem.AddResidualBlock(&residuals, nullptr, x.data());
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_QR;
  options.logging_type = ceres::SILENT;
  options.max_num_iterations = 2000;
  options.function_tolerance = 1e-12;
  options.gradient_tolerance = 0;
  options.parameter_tolerance = 1e-15;
  options.max_trust_region_radius = 1e32;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  if (summary.termination_type != ceres::CONVERGENCE) {
    throw SolverError(what + " did not converge: " + summary.message);
  }
  return x;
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

Parabola fit_parabola(const std::vector<double>& u, const std::vector<double>& y) {
  const auto count = static_cast<int>(u.size());
  Eigen::MatrixXd normal = Eigen::MatrixXd::Identity(3, 3);
  Eigen::MatrixXd right = Eigen::MatrixXd::Zero(3, 1);
  const int terms = std::min(count, 3);
  for (int j = 0; j < terms; ++j) {
    normal(j, j) = 0;
    for (int i = 0; i < count; ++i) {
      for (int k = 0; k < terms; ++k) normal(j, k) += std::pow(u[i], j + k);
      right(j) += std::pow(u[i], j) * y[i];
    }
  }
  const Eigen::MatrixXd fit = Eigen::PartialPivLU<Eigen::MatrixXd>(normal).solve(right);
  return {fit(0), fit(1), fit(2)};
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
