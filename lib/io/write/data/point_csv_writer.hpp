// CSV with a row per point of the complex plane.
#pragma once

#include <iosfwd>
#include <vector>

#include "sdckit/region.hpp"

namespace sdckit::detail {

/// The method, then curve (counted from 1), closed, re and im.
void write_csv_points(std::ostream& out, const std::vector<ContourReport>& contours);

/// re, im and value, with re running fastest. The method comes first when there are several.
void write_csv_points(std::ostream& out, const std::vector<GridReport>& grids);

}  // namespace sdckit::detail
