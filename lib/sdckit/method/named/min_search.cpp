#include "sdckit/method/named/classic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sdckit/error.hpp"
#include "sdckit/number/roots/roots.hpp"
#include "sdckit/optimise/optimise.hpp"

namespace sdckit::detail {

Reals searched_diagonal(const Collocation& collocation) {
  const PrecisionScope precision(128);
  const int skip = collocation.explicit_stages();
  const int n = collocation.size() - skip;
  const std::vector<double> Q = approx(collocation.Q().trailing_block(skip).entries());
  // The unknowns are log d, which keeps d positive.
  const Objective radius = [&](const std::vector<double>& log_d) {
    std::vector<std::complex<double>> K(Q.size());
    for (int i = 0; i < n; ++i) {
      const double inverse = std::exp(-log_d[i]);
      for (int j = 0; j < n; ++j) K[i * n + j] = (i == j ? 1 : 0) - inverse * Q[i * n + j];
    }
    return approx_spectral_radius(K, n);
  };
  // The simplex collapses on the ridges of ρ, so restart it until that gains nothing.
  const auto descend = [&](std::vector<double> start) {
    Minimum best{std::move(start), HUGE_VAL};
    for (int restart = 0; restart < 100; ++restart) {
      const Minimum next = approx_minimum(radius, best.point, {0.05, 400 * n, 1e-10});
      if (next.value >= 0.999 * best.value) return best;
      best = next;
    }
    return Minimum{{}, HUGE_VAL};
  };
  // Speck's constant start, and one near MIN-SR-S.
  std::vector<double> graded(n);
  for (int i = 0; i < n; ++i)
    graded[i] = std::log(2 * collocation.nodes()[skip + i].approx() / (n + 1));
  const Minimum best = std::ranges::min(descend(std::vector<double>(n, std::log(0.1))),
                                        descend(graded), {}, &Minimum::value);
  if (!(best.value < 1)) {
    throw SolverError(
        fmt::format("min-search found no diagonal with rho(K_S) < 1 for {}", collocation.label()));
  }
  Reals diagonal(skip);
  for (const double log_d : best.point)
    diagonal.emplace_back(Rational::from_double(std::exp(log_d)));
  return diagonal;
}

}  // namespace sdckit::detail
