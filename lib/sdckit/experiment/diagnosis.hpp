// Why a method cannot run, or why its runs failed.
#pragma once

#include "sdckit/experiment/settings.hpp"
#include "sdckit/precondition/scheme.hpp"

namespace sdckit::detail {

/// Throws InputError for a tableau that the sweeper would take for one on another interval.
void require_consistency(const CoefficientTable& table);

/// Adds to the reason of each failed run where the method is unstable, if it is: on the imaginary
/// axis for a problem of waves, and else on the negative real axis.
void explain_failures(SolveReport& report, const Scheme& scheme, const RunSettings& settings);

}  // namespace sdckit::detail
