// The contents of --eigenvalue-file and --matrix-file. These may hold millions of numbers, which
// are read as doubles. Each function takes raw bytes, and throws InputError or LimitError with the
// cause.
#pragma once

#include <complex>
#include <string_view>

#include "sdckit/convergence.hpp"

namespace sdckit::detail {

using Values = std::vector<std::complex<double>>;

/// From .npy, Matrix Market or text. An infinite eigenvalue, of any sign, is −∞.
Values read_eigenvalues(std::string_view bytes);

/// From the same, where text has a row on each line or in each bracket, or an entry on each line.
OperatorMatrix read_matrix(std::string_view bytes);

}  // namespace sdckit::detail
