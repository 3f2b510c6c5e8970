// The picture of each report.
#pragma once

#include "io/write/plot/figure.hpp"
#include "sdckit/convergence.hpp"
#include "sdckit/nilpotent.hpp"
#include "sdckit/region.hpp"
#include "sdckit/solve.hpp"
#include "sdckit/spectrum.hpp"
#include "sdckit/stability.hpp"

namespace sdckit::detail {

/// The colour of the area where a method is unstable, or its sweeps diverge.
inline constexpr const char* shade_colour = "#DEDEDE";
inline constexpr const char* guide_colour = "#777777";

/// Radii and norms against M; against the sweep when all methods have the same M.
Figure spectrum_figure(const std::vector<SpectrumReport>& reports, const NumberFormat& format);

/// Methods with the same key share a panel: they differ in the preconditioner or tableau alone.
std::string panel_key(const MethodInfo& method);
/// Contours that share a panel must have the same window. The area above the level is shaded.
Figure contour_figure(const std::vector<ContourReport>& reports);
/// A heat map for each. They need two points or more each way.
Figure grid_figure(const std::vector<GridReport>& reports);

/// |R(iy)| − 1, for methods and their reports.
Figure stability_figure(const std::vector<Method>& methods,
                        const std::vector<StabilityReport>& reports);

/// The histories, and for the first few methods the sweeps that each point of the plane needs.
Figure convergence_figure(const std::vector<Method>& methods,
                          const std::vector<ConvergenceReport>& reports,
                          const ConvergenceOptions& options);

/// For each report, the entries of its real solutions, and their largest radii.
Figure nilpotent_figure(const std::vector<NilpotentReport>& reports);

enum class Abscissa { step_size, cost, seconds };

struct ErrorPanel {
  std::vector<SolveReport> reports;
  Abscissa abscissa;
};

/// The error of the runs that converged.
Figure error_figure(const std::vector<ErrorPanel>& panels);

}  // namespace sdckit::detail
