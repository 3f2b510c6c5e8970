// Derivative-free local minimisation in double precision, by NLopt.
#pragma once

#include <functional>
#include <vector>

namespace sdckit::detail {

using Objective = std::function<double(const std::vector<double>&)>;

struct SimplexOptions {
  /// The size of the first simplex in each coordinate.
  double step;
  int most_evaluations;
  /// The search ends when the simplex is this small, relative to the point.
  double tolerance;
  /// Or after this long; 0 for no limit.
  double seconds = 0;
  /// Rowan's Subplex, which runs Nelder–Mead on a few coordinates at a time, and so takes many
  /// more.
  bool in_subspaces = false;
};

struct Minimum {
  std::vector<double> point;
  double value;
};

/// The best point that Nelder–Mead visits. It need not be a minimum: the caller checks.
Minimum approx_minimum(const Objective& objective, std::vector<double> start,
                       const SimplexOptions& options);

}  // namespace sdckit::detail
