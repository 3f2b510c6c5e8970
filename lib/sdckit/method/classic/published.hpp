#pragma once

#include <string_view>

#include "sdckit/collocation/collocation.hpp"

namespace sdckit::detail {

/// The diagonal `vdhs`, `min3` or `min`, exactly as printed. Throws NoSuchMethod, listing where it
/// exists, when none was published for these nodes.
Reals published_diagonal(std::string_view name, const Collocation& collocation);

}  // namespace sdckit::detail
