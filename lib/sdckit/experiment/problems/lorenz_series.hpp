#pragma once

#include <array>

#include "sdckit/experiment/problems/settings.hpp"

namespace sdckit::detail {

/// Taylor polynomials of the three components, in powers of (t − start)/length.
struct TaylorPiece {
  Number start;
  Number length;
  std::array<Numbers, 3> coefficients;
};

/// The solution from (5, −5, 20) up to the end time, by Taylor's method with many more digits than
/// `format` has.
std::vector<TaylorPiece> lorenz_series(const RunSettings& settings, const NumberFormat& format);

}  // namespace sdckit::detail
