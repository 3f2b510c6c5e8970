// Rounded decimals cannot meet an equation. So L-stability, nilpotency and extra orders come from
// sweeps of an exact form, and a search with gradients varies the others.
#pragma once

#include <optional>

#include "sdckit/design/screen/screen.hpp"

namespace sdckit::detail {

/// For each sweep its letter, or nothing when it is free.
using Skeleton = std::vector<std::optional<Letter>>;

/// Those with the most free sweeps that meet the equalities which the screen requires. They start
/// with the divisors 1, 3, 5, … or 2, 4, 6, …, and may have a run of the letter `nilpotent`, or of
/// the divisors up to M. A quadrature update is bounded only after the divisor 1. When none meets
/// them, the one without a fixed sweep.
std::vector<Skeleton> freest_skeletons(const Screen& screen, int sweeps, const Letter& nilpotent,
                                       const DesignOptions& options);

}  // namespace sdckit::detail
