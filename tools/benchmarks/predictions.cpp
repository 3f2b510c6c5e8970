// Prints the table of docs/convergence.md: the sweeps that the sweeper takes on some problems, each
// beside what convergence() predicts from the Jacobian at the start.
#include <Eigen/LU>
#include <cstdio>
#include <sdckit/convergence.hpp>
#include <sdckit/design.hpp>
#include <sdckit/sweep/sweeper.hpp>
#include <sdckit/table.hpp>

#include "prediction_problems.hpp"

namespace predictions {
namespace {

using State = std::vector<double>;
constexpr const char* tolerance = "1e-9";
constexpr int steps = 5;
constexpr int most_sweeps = 200;

Matrix jacobian(const Field& f, const Vector& u) {
  constexpr double shift = 1.0 / 4096;
  Matrix result(points, points);
  for (int j = 0; j < points; ++j) {
    const Vector change = shift * Vector::Unit(points, j);
    result.col(j) = (f(u + change) - f(u - change)) / (2 * shift);
  }
  return result;
}

sdckit::SpectrumShape range_of(const Field& f, const Vector& u) {
  const Matrix dense = jacobian(f, u);
  sdckit::OperatorMatrix matrix{.size = points};
  for (int i = 0; i < points * points; ++i)
    matrix.entries.push_back({i / points, i % points, dense(i / points, i % points)});
  return sdckit::numerical_range(matrix, 1);
}

Eigen::Map<const Vector> view(const State& u) { return {u.data(), points}; }
Eigen::Map<Vector> view(State& u) { return {u.data(), points}; }

struct Implicit {
  const Equation* equation;

  void rhs(double /*t*/, const State& u, State& f) const { view(f) = equation->implicit(view(u)); }

  /// Newton's method, with the Jacobian of the first iterate.
  sdckit::sweep::SolveResult solve(double /*t*/, double alpha, const State& b, State& u) const {
    const Eigen::PartialPivLU<Matrix> solver(Matrix::Identity(points, points) -
                                             alpha * jacobian(equation->implicit, view(u)));
    for (int iterations = 1; iterations <= 50; ++iterations) {
      const Vector change = solver.solve(view(b) - view(u) + alpha * equation->implicit(view(u)));
      view(u) += change;
      if (change.lpNorm<Eigen::Infinity>() < 1e-13) return {true, iterations};
    }
    return {false, 50};
  }
};

struct Split : Implicit {
  void rhs_explicit(double /*t*/, const State& u, State& f) const {
    view(f) = equation->explicit_part(view(u));
  }
};

/// The most that any step takes, or `nullopt` when one fails.
template <class Problem>
std::optional<int> sweeps_taken(const Problem& problem, sdckit::Method method) try {
  method.sweeps = most_sweeps;
  sdckit::sweep::Sweeper<Problem> sweeper(
      problem, points, sdckit::sweep::Rule<double>::from_library(sdckit::coefficient_table(method)),
      {.tolerance = std::stod(tolerance)});
  State u(problem.equation->start.begin(), problem.equation->start.end());
  int most = 0;
  for (int n = 0; n < steps; ++n) {
    sweeper.step(n, 1, u);
    most = std::max(most, sweeper.sweeps_used());
  }
  return most;
} catch (const sdckit::sweep::StepFailure&) {
  return std::nullopt;
}

std::string text_of(std::optional<int> count) { return count ? std::to_string(*count) : "none"; }

void print_row(const Equation& equation, int nodes) {
  sdckit::Method method{.nodes = nodes};
  sdckit::ConvergenceOptions question{.spectrum = range_of(equation.implicit, equation.start),
                                      .tolerance = tolerance,
                                      .measure = sdckit::ConvergenceMeasure::residual,
                                      .most_sweeps = most_sweeps};
  if (equation.explicit_part) {
    method.explicit_precond = "pic";
    question.explicit_spectrum = range_of(equation.explicit_part, equation.start);
  }
  const sdckit::Design found =
      sdckit::design(method, {.minimize = sdckit::DesignObjective::sweeps,
                              .spectrum = question.spectrum,
                              .explicit_spectrum = question.explicit_spectrum,
                              .tolerance = question.tolerance,
                              .measure = question.measure})
          .best.value();
  std::printf("| %s | %.1f | %d |", equation.name.c_str(), found.sweeps->convergence.largest_z,
              nodes);
  for (const char* precond : {found.precond.c_str(), "min-rho", "min-sr-s", "min-sr-ns", "lu"}) {
    method.precond = precond;
    const std::optional<int> taken = equation.explicit_part
                                         ? sweeps_taken(Split{{&equation}}, method)
                                         : sweeps_taken(Implicit{&equation}, method);
    std::printf(" %s (%s) |", text_of(taken).c_str(),
                text_of(sdckit::convergence(method, question).sweeps_needed).c_str());
  }
  std::puts("");
}

}  // namespace
}  // namespace predictions

int main() try {
  for (const int nodes : {3, 5}) {
    for (const predictions::Equation& equation : predictions::equations())
      predictions::print_row(equation, nodes);
  }
} catch (const std::exception& failure) {
  std::puts(failure.what());
  return 1;
}
