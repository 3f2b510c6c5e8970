// The nilpotency of the method that rounded numbers stand for.
#pragma once

#include "sdckit/analysis/rounded/rounded_input.hpp"
#include "sdckit/analysis/spectrum/iteration_matrix.hpp"

namespace sdckit::detail {

struct MeantSpectrum {
  Real radius;
  /// Nothing when it is not nilpotent.
  std::optional<int> index;
};

/// Of the product over all sweeps. Nothing when a K_S does not exist.
std::optional<MeantSpectrum> meant_spectrum(const RoundedInput& input, Limit limit);

}  // namespace sdckit::detail
