#pragma once

#include "io/read/grammar/arrays.hpp"

namespace sdckit::detail {

/// Replaces entries such as "a[2,1] = 1/2" and "b3 = 1/6" by whole arrays, with zeros for those
/// that are not listed. Indices count from 0 when one of them is 0, and else from 1.
void gather_listing(Arrays& arrays);

}  // namespace sdckit::detail
