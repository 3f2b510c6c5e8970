#pragma once

#include <iosfwd>
#include <vector>

#include "sdckit/region.hpp"

namespace sdckit::detail {

/// NumPy's format 1.0, with the shape (NY, NX) for one grid and (count, NY, NX) for several.
void write_npy(std::ostream& out, const std::vector<GridReport>& grids);

}  // namespace sdckit::detail
