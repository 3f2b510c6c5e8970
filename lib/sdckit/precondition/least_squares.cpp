#include "sdckit/precondition/least_squares.hpp"

#include <Eigen/LU>
#include <cmath>
#include <functional>
#include <unsupported/Eigen/NonLinearOptimization>

#include "sdckit/error.hpp"

namespace sdckit::detail {
namespace {

using RowMajorMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Returns residual i, and writes its gradient unless that pointer is null.
using Residual = std::function<double(int i, const double* x, double* gradient)>;

/// In the form that Eigen's port of MINPACK takes. A negative return value ends the search.
struct Residuals {
  int count;
  Residual residual;

  int values() const { return count; }

  int operator()(const Eigen::VectorXd& x, Eigen::VectorXd& values) const {
    for (int i = 0; i < count; ++i) values[i] = residual(i, x.data(), nullptr);
    // So that a step into a pole is rejected and shortened.
    if (!values.allFinite()) values.fill(1e100);
    return 0;
  }

  int df(const Eigen::VectorXd& x, Eigen::MatrixXd& jacobian) const {
    RowMajorMatrix rows(count, x.size());
    for (int i = 0; i < count; ++i) residual(i, x.data(), &rows(i, 0));
    jacobian = rows;
    return jacobian.allFinite() ? 0 : -1;
  }
};

std::vector<double> minimise(const std::string& what, int count, const std::vector<double>& start,
                             Residual residual) {
  namespace lm = Eigen::LevenbergMarquardtSpace;
  Residuals residuals{count, std::move(residual)};
  Eigen::LevenbergMarquardt<Residuals> solver(residuals);
  solver.parameters.maxfev = 4000;
  solver.parameters.ftol = 1e-12;
  solver.parameters.xtol = 1e-15;
  Eigen::VectorXd x = Eigen::Map<const Eigen::VectorXd>(start.data(), std::ssize(start));
  const lm::Status status = solver.minimize(x);
  if (status <= lm::ImproperInputParameters || status == lm::TooManyFunctionEvaluation ||
      status == lm::UserAsked)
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
