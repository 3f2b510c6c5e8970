// Proofs that a complex polynomial has no zero on a square.
#pragma once

#include <optional>

#include "sdckit/number/complex_matrix.hpp"

namespace sdckit::detail {

/// Entry (j, k) multiplies s^j·t^k, for real s and t in [−1, 1]. Returns nothing when there is
/// proved to be no zero, and otherwise an s at which one could not be excluded with bounded work.
/// About `digits` decimal places separate a near miss from a zero. `is_mirrored` says that −t gives
/// the conjugate.
std::optional<double> possible_zero(const ComplexMatrix& polynomial, int digits, bool is_mirrored);

}  // namespace sdckit::detail
