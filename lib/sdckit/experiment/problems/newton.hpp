#pragma once

#include <cmath>
#include <limits>

#include "sdckit/experiment/problems/settings.hpp"
#include "sdckit/sweep/sweeper.hpp"

namespace sdckit::detail {

/// The option if it was given. Otherwise the paper's value for double, in proportion to the
/// precision of the type, but at most `loosest`.
template <class Real>
Real newton_tolerance(const RunSettings& settings, double in_double, double loosest) {
  if (settings.options.parameters.contains("newton-tolerance"))
    return settings.parameter<Real>("newton-tolerance");
  const Real scaled = std::numeric_limits<Real>::epsilon() *
                      Real(in_double / std::numeric_limits<double>::epsilon());
  return std::min(scaled, Real(loosest));
}

/// Undamped Newton. residual() returns the maximum norm of u − α·f − b, and update() corrects u.
/// A residual that stalls below `noise`, the rounding error of computing it, has converged too.
template <class Real, class Residual, class Update>
sweep::SolveResult newton(const Real& tolerance, const Real& noise, Residual residual,
                          Update update) {
  using std::isfinite;
  constexpr int most_updates = 300;
  Real previous = std::numeric_limits<Real>::infinity();
  for (int updates = 0;; ++updates) {
    const Real size = residual();
    if (size <= tolerance || (size <= noise && 2 * size > previous)) return {true, updates};
    if (updates == most_updates || !isfinite(size)) return {false, updates};
    update();
    previous = size;
  }
}

}  // namespace sdckit::detail
