// Integrates u′ = −λ(u − cos t) − sin t for 1000 values of λ up to 10⁶. The solution is cos t.
//   sdckit coeffs -M 4 -p min-sr-s -o sdc_tables.hpp
//   g++ -std=c++17 -O2 -fopenmp -I SDCKIT/lib -I . relaxation.cpp
#include <cmath>
#include <cstdio>
#include <sdckit/sweep/sweeper.hpp>

#include "sdc_tables.hpp"

using State = std::vector<double>;

struct Relaxation {
  static double rate(std::size_t i) { return 1.0 + static_cast<double>(i * i); }

  void rhs(double t, const State& u, State& f) const {
    for (std::size_t i = 0; i < u.size(); ++i) f[i] = -rate(i) * (u[i] - std::cos(t)) - std::sin(t);
  }

  /// u − alpha·f(t, u) = b is linear here. A nonlinear problem would run Newton's method from u.
  sdckit::sweep::SolveResult solve(double t, double alpha, const State& b, State& u) const {
    for (std::size_t i = 0; i < u.size(); ++i)
      u[i] = (b[i] + alpha * (rate(i) * std::cos(t) - std::sin(t))) / (1 + alpha * rate(i));
    return {true, 1};
  }
};

int main() try {
  using Table = sdc_tables::Table<4, sdc_tables::precond::min_sr_s>;
  const int sweeps = 4;
  const int steps = 20;
  State u(1000, 1.0);
  sdckit::sweep::Sweeper<Relaxation> sweeper(
      {}, u.size(), sdckit::sweep::Rule<double>::from_header<Table>(sweeps));
  for (int n = 0; n < steps; ++n) sweeper.step(n * 1.0 / steps, 1.0 / steps, u);

  double error = 0;
  for (const double value : u) error = std::fmax(error, std::abs(value - std::cos(1.0)));
  std::printf("error %.0e after %lld solves\n", error, sweeper.counters().solves);
} catch (const std::exception& failure) {
  std::puts(failure.what());
  return 1;
}
