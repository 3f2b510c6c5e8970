#pragma once

#include "sdckit/analysis/region/landscape.hpp"

namespace sdckit::detail {

/// The curves on which the landscape has the height `level`, with higher ground to their left.
std::vector<Curve> level_curves(const Landscape& landscape, double level, const Window& window);

}  // namespace sdckit::detail
