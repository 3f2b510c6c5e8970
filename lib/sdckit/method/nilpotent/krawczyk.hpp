#pragma once

#include <optional>

#include "sdckit/number/flint.hpp"
#include "sdckit/number/precision.hpp"

namespace sdckit::detail {

/// Krawczyk's test for the system of nilpotency_system.hpp, on the box d·(1 ± 2^−box_bits) about
/// the exact column `d`. A result proves that the box holds exactly one solution, for every matrix
/// in the balls of C, and encloses it. The other two are working precisions.
std::optional<BallMatrix> krawczyk_test(const BallMatrix& C, const BallMatrix& d, Bits box_bits,
                                        Bits jacobian_bits, Bits residual_bits);

}  // namespace sdckit::detail
