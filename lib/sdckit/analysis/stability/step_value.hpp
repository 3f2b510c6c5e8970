#pragma once

#include <optional>

#include "sdckit/analysis/sweep_at.hpp"

namespace sdckit::detail {

/// An enclosure of R, found by running the sweeps and so without any assumption. Nothing when
/// the point may be a pole of a stage.
std::optional<Complex> step_value(const Scheme& scheme, const SplitPoint& at);

}  // namespace sdckit::detail
