// What the search with gradients can minimise. Each objective has a file of its own.
#pragma once

#include <functional>

#include "sdckit/design/gradient/models.hpp"

namespace sdckit::detail {

/// An error of the diagonals of all K sweeps, with no error bound. Threads may share it.
struct SmoothObjective {
  /// The logarithm of what is minimised. Adds its gradient, if there is one.
  std::function<double(const Doubles& diagonals, Doubles* gradient)> log_error;
  /// The logarithm of what is reported.
  std::function<double(const Doubles& diagonals)> log_reported;
};

/// `baseline` holds the diagonals against which errors are measured. `rule` must outlive the
/// result.
SmoothObjective stiff_error_objective(const ApproxCollocation& rule, const SpectrumShape& spectrum,
                                      const Doubles& baseline);
SmoothObjective imex_error_objective(const ApproxCollocation& rule, const SpectrumShape& spectrum,
                                     const Doubles& baseline);

}  // namespace sdckit::detail
