// Double-precision least squares for MIN-SR-S: fits for Newton's start, and the paper's solve.
#pragma once

#include <vector>

namespace sdckit::detail {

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

/// Minimises the residuals det[(1−t)I + t·D⁻¹Q] − 1 at the nodes t over the diagonal D.
/// `Q` holds the rows one after another. Throws SolverError.
std::vector<double> approx_determinant_root(const std::vector<double>& Q,
                                            const std::vector<double>& nodes,
                                            const std::vector<double>& start);

}  // namespace sdckit::detail
