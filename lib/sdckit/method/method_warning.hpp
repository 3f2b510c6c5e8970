#pragma once

#include <optional>
#include <string>

#include "sdckit/method/scheme.hpp"

namespace sdckit::detail {

/// For a preconditioner that is less than its name suggests: the outcome of a search that stalled,
/// or a tuned sequence that has lost its stability outside the conditions that it is made for.
std::optional<std::string> method_warning(const Scheme& scheme);

}  // namespace sdckit::detail
