#pragma once

#include <complex>
#include <vector>

namespace sdckit::detail {

/// The spectral radius of a square matrix, given row by row, from double-precision eigenvalues.
/// Near a defective eigenvalue this is noise. NaN when the QR algorithm fails.
double approx_spectral_radius(const std::vector<std::complex<double>>& entries, int size);

}  // namespace sdckit::detail
