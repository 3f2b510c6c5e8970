// Continuous optimisation of a candidate, and the way back to short exact numbers.
#pragma once

#include "sdckit/design/screen/effort.hpp"
#include "sdckit/design/screen/screen.hpp"

namespace sdckit::detail {

enum class Freedom { divisors, diagonals };

/// Varies the sweeps on which no equality depends, and rounds them to the fewest digits beyond
/// which the rank falls by less than `least_gain`.
Candidate refine(const Candidate& start, Freedom freedom, const Screen& screen,
                 const Deadline& deadline, double least_gain = worthwhile_gain);

}  // namespace sdckit::detail
