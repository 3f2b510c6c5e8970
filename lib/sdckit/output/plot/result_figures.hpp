// The picture of each report.
#pragma once

#include "sdckit/experiment/paper.hpp"
#include "sdckit/output/plot/figure.hpp"
#include "sdckit/solve.hpp"
#include "sdckit/spectrum.hpp"

namespace sdckit::detail {

/// Radii and norms against M; against the sweep when all methods have the same M.
Figure spectrum_figure(const std::vector<SpectrumReport>& reports, const NumberFormat& format);

/// Contours with the same key share a panel: they differ in the preconditioner or tableau alone.
std::string panel_key(const MethodInfo& method);
/// Contours that share a panel must have the same window. The area above the level is shaded.
Figure contour_figure(const std::vector<ContourReport>& reports);

/// The error of the runs that converged.
Panel error_panel(const std::vector<SolveReport>& reports, Abscissa abscissa);

}  // namespace sdckit::detail
