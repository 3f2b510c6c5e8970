// Plane geometry on the curves of a contour.
#pragma once

#include <complex>
#include <vector>

#include "sdckit/region.hpp"

namespace sdckit::detail {

using Polyline = std::vector<std::complex<double>>;

/// The window becomes the unit square.
std::complex<double> normalised(std::complex<double> z, const Window& window);

/// Requires at least one point.
Window bounding_box(const Polyline& points);

/// The indices that the shape needs (Douglas and Peucker), so that spacing follows curvature.
std::vector<int> needed_points(const Polyline& points, const Window& window);

}  // namespace sdckit::detail
