// The spectra of the method that rounded numbers stand for.
#pragma once

#include "sdckit/analysis/iteration_matrix.hpp"
#include "sdckit/analysis/rounded_input.hpp"

namespace sdckit::detail {

struct IntendedSpectrum {
  Real radius;
  /// `nullopt` when it is not nilpotent.
  std::optional<int> index;
};

/// Of the product over all sweeps. `nullopt` when a K_S does not exist.
std::optional<IntendedSpectrum> spectrum_within_rounding(const RoundedInput& input, Limit limit);

}  // namespace sdckit::detail
