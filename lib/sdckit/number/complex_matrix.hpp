// Matrices of complex balls.
#pragma once

#include <optional>

#include "sdckit/number/complex.hpp"
#include "sdckit/number/matrix.hpp"

namespace sdckit::detail {

ComplexMatrix times(const RealMatrix& matrix, const Complex& z);
/// Exact zeros stay exact.
ComplexMatrix operator*(const ComplexMatrix& a, const ComplexMatrix& b);

/// (I − a)⁻¹b, or `nullopt` when balls cannot show that I − a is regular.
std::optional<ComplexMatrix> solve_shifted(const ComplexMatrix& a, const ComplexMatrix& b);

}  // namespace sdckit::detail
