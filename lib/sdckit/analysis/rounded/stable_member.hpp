#pragma once

#include "sdckit/analysis/rounded/rounded_function.hpp"

namespace sdckit::detail {

/// Whether a search finds a method within rounding whose |R| on the imaginary axis is at most 1,
/// and with `needs_decay` whose R(∞) is 0, both up to largest_excuse(). R must be bounded.
bool finds_stable_member(const RoundedFunction& function, bool needs_decay);

}  // namespace sdckit::detail
