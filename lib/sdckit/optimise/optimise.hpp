// NLopt and Ceres, behind small functions. Nothing here has an error bound.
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
  /// Rowan's Subplex: Nelder–Mead on a few coordinates at a time, which suits many unknowns.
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
  /// The search ends when a step lowers the objective by less.
  double least_gain = 1e-6;
};

/// Where SLSQP ends. It need not be a minimum, nor feasible: the caller checks.
std::vector<double> approx_constrained_minimum(SmoothProblem problem, std::vector<double> start,
                                               int most_evaluations, double seconds);

/// scale · t^exponent
struct PowerLaw {
  double scale = 1;
  double exponent = 1;
};

/// The power law nearest to the points (t, y) in the 2-norm. Throws SolverError.
PowerLaw fit_power_law(const std::vector<double>& t, const std::vector<double>& y);

/// The c that brings the products of the rows with c nearest to y, in the 2-norm.
std::vector<double> fit_linear(const std::vector<std::vector<double>>& rows,
                               const std::vector<double>& y);

/// Levenberg–Marquardt on the traces of the powers of I − D⁻¹Q, over the logarithms of the
/// diagonal. Empty unless it comes near to making them 0.
std::vector<double> approx_trace_root(const std::vector<double>& Q, std::vector<double> start);

/// Minimises the residuals det[(1−t)I + t·D⁻¹Q] − 1 at the nodes t over the diagonal D.
/// `Q` holds the rows one after another. Throws SolverError.
std::vector<double> approx_determinant_root(const std::vector<double>& Q,
                                            const std::vector<double>& nodes,
                                            const std::vector<double>& start);

}  // namespace sdckit::detail
