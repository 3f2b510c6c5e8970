// How large |z_E| may be before |R| exceeds 1 + G. A search finds it, and two proofs enclose it.
#pragma once

#include "sdckit/analysis/imex/approx_crossing.hpp"
#include "sdckit/stability.hpp"

namespace sdckit::detail {

/// Throws InputError or LimitError.
Rational parse_growth(const Number& growth);

/// For an IMEX scheme, to `digits` digits.
std::vector<StepLimit> step_limits(const Scheme& scheme, const std::vector<LimitKind>& kinds,
                                   const Rational& growth, int digits);

}  // namespace sdckit::detail
