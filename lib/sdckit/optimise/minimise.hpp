// Local minimisation in double precision, by NLopt.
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

/// For SLSQP. Each function fills its gradients, a row for each value, unless that pointer is null.
struct SmoothProblem {
  std::function<double(const double* point, double* gradient)> objective;
  /// Values that must not be above their tolerances.
  std::function<void(const double* point, double* values, double* gradients)> constraints;
  std::vector<double> tolerances;
  std::vector<double> lower;
  std::vector<double> upper;
};

/// Where SLSQP ends. It need not be a minimum, nor feasible: the caller checks.
std::vector<double> approx_constrained_minimum(SmoothProblem problem, std::vector<double> start,
                                               int most_evaluations, double seconds);

}  // namespace sdckit::detail
