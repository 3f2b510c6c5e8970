// Level curves in a window.
#pragma once

#include <complex>
#include <vector>

#include "sdckit/analysis/region/surface_function.hpp"
#include "sdckit/region.hpp"

namespace sdckit::detail {

/// A sketch has only the curves that are large in the window, to a few digits.
enum class Detail { sketch, full };

/// The curves on which the function has the height `level`, with higher values to their left.
std::vector<Curve> level_curves(const SurfaceFunction& function, double level, const Window& window,
                                Detail detail = Detail::full);

struct DefaultWindow {
  Window shown;
  /// The window of all curves. It is set when that would shrink the region at the origin to a dot.
  std::optional<Window> whole{};
};

DefaultWindow default_window(const SurfaceFunction& function, double level, Surface surface,
                             Plane plane);

using Polyline = std::vector<std::complex<double>>;

/// The window becomes the unit square.
std::complex<double> normalised(std::complex<double> z, const Window& window);

/// Requires at least one point.
Window bounding_box(const Polyline& points);

/// The indices that the shape needs (Douglas and Peucker), so that spacing follows curvature.
std::vector<int> needed_points(const Polyline& points, const Window& window);

}  // namespace sdckit::detail
