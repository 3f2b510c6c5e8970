// Ways to show on which side of a contour the values are above its level.
#pragma once

#include "sdckit/analysis/region/polyline.hpp"

namespace sdckit::detail {

/// A polygon for each part of that area. Cuts that stay inside it join the holes to the outline.
std::vector<Polyline> areas_above(const ContourReport& contour);

/// Short strokes from the curves to that side, evenly spaced.
std::vector<Polyline> hatches_above(const ContourReport& contour);

}  // namespace sdckit::detail
