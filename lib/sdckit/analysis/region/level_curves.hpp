#pragma once

#include "sdckit/analysis/region/surface_function.hpp"

namespace sdckit::detail {

/// A sketch has only the curves that are large in the window, to a few digits.
enum class Detail { sketch, full };

/// The curves on which the landscape has the height `level`, with higher ground to their left.
std::vector<Curve> level_curves(const Landscape& landscape, double level, const Window& window,
                                Detail detail = Detail::full);

}  // namespace sdckit::detail
