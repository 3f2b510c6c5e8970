// Why a method cannot run, or why its runs failed.
#pragma once

#include "sdckit/experiment/problems/settings.hpp"
#include "sdckit/method/scheme.hpp"

namespace sdckit::detail {

/// Throws InputError for a tableau whose weights do not sum to 1. The sweeper would refuse it too,
/// but cannot tell it from a table for another interval.
void require_consistency(const CoefficientTable& table);

/// Whether why_residual_remains() has blamed Newton's tolerance.
bool has_stalled_on_newton(const SolveRun& run);

/// Adds to the reason of each failed run where the method is unstable, if it is: on the imaginary
/// axis for a problem of waves, and else on the negative real axis.
void explain_failures(SolveReport& report, const Scheme& scheme, const RunSettings& settings);

}  // namespace sdckit::detail
