#pragma once

#include <vector>

#include "sdckit/method.hpp"

namespace sdckit::detail {

/// |R(iy)| − 1 at each y, from balls, so that it keeps its digits however small it is.
std::vector<double> approx_axis_excess(const Method& method, const std::vector<double>& points);

}  // namespace sdckit::detail
