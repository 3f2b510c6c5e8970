// Van der Pol's oscillator with step-size control and dense output, round the sweeper.
//   sdckit coeffs -M 4 -p min-rho --with dense,embedded -o step_tables.hpp
//   g++ -std=c++17 -O2 -I SDCKIT/lib -I . step_control.cpp
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <sdckit/sweep/sweeper.hpp>

#include "step_tables.hpp"

using State = std::vector<double>;
using Table = sdc_tables::Table<4, sdc_tables::precond::min_rho>;
constexpr int nodes = 4;

/// y″ = μ(1 − y²)y′ − y, as u = (y, y′).
struct VanDerPol {
  double mu = 5;

  void rhs(double /*t*/, const State& u, State& f) const {
    f[0] = u[1];
    f[1] = mu * (1 - u[0] * u[0]) * u[1] - u[0];
  }

  /// The first equation gives u[0] from u[1], which leaves Newton's method one unknown.
  sdckit::sweep::SolveResult solve(double /*t*/, double alpha, const State& b, State& u) const {
    for (int iterations = 1; iterations <= 20; ++iterations) {
      const double y = b[0] + alpha * u[1];
      const double defect = u[1] - alpha * (mu * (1 - y * y) * u[1] - y) - b[1];
      const double slope = 1 - alpha * (mu * (1 - y * y) - alpha * (2 * mu * y * u[1] + 1));
      u[1] -= defect / slope;
      u[0] = b[0] + alpha * u[1];
      if (std::abs(defect) < 1e-12) return {true, iterations};
    }
    return {false, 20};
  }
};
using Sweeper = sdckit::sweep::Sweeper<VanDerPol>;

/// The largest component of h·(w − ŵ)·F, for the step that was just taken.
double error_estimate(const Sweeper& sweeper, double h) {
  double largest = 0;
  for (int i = 0; i < 2; ++i) {
    double sum = 0;
    for (int m = 0; m < nodes; ++m)
      sum += (Table::weights[m] - Table::weights_embedded[m]) * sweeper.slope(m)[i];
    largest = std::fmax(largest, std::abs(h * sum));
  }
  return largest;
}

/// y at the fraction theta of that step, which began with y = `start`.
double dense_output(const Sweeper& sweeper, double start, double theta) {
  double y = 0;
  for (int j = 0; j <= nodes; ++j) {
    double weight = 0;
    for (int power = nodes; power >= 0; --power)
      weight = weight * theta + Table::dense_stages[j][power];
    y += weight * (j == 0 ? start : sweeper.stage(j - 1)[0]);
  }
  return y;
}

int main() try {
  const double tolerance = 1e-5;
  const double output_time = 10;
  const int most_sweeps = 20;
  sdckit::sweep::Options<double> options;
  options.tolerance = tolerance / 1000;
  Sweeper sweeper({}, 2, sdckit::sweep::Rule<double>::from_header<Table>(most_sweeps), options);

  State u{2, 0};
  double h = 0.1;
  for (double t = 0; h > 1e-10;) {
    State next = u;
    try {
      sweeper.step(t, h, next);
    } catch (const sdckit::sweep::StepFailure&) {
      h /= 2;
      continue;
    }
    const double error = error_estimate(sweeper, h);
    if (error <= tolerance && t + h >= output_time) {
      std::printf("y(10) = %.6f after %lld sweeps\n",
                  dense_output(sweeper, u[0], (output_time - t) / h), sweeper.counters().sweeps);
      return 0;
    }
    if (error <= tolerance) {
      t += h;
      u = next;
    }
    h *= std::clamp(0.9 * std::pow(tolerance / error, 1.0 / (Table::embedded_order + 1)), 0.2, 3.0);
  }
  std::puts("the step size has collapsed");
  return 1;
} catch (const std::exception& failure) {
  std::puts(failure.what());
  return 1;
}
