// Plane geometry on the curves of a contour.
#pragma once

#include <complex>
#include <vector>

#include "sdckit/region.hpp"

namespace sdckit::detail {

using Polyline = std::vector<std::complex<double>>;

/// Requires at least one point.
Window bounding_box(const Polyline& points);

/// Keeps the points that the shape needs (Douglas and Peucker), so that spacing follows curvature.
Polyline thinned(const Polyline& points, const Window& window);

/// One polygon that winds once round the area above the level. Its parts and holes are joined by
/// cuts of no width. Empty when there is no such area.
Polyline area_above(const ContourReport& contour);

}  // namespace sdckit::detail
