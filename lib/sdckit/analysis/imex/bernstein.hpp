// Proofs that a polynomial is positive on the unit square, by subdivision in Bernstein's basis.
#pragma once

#include <array>

#include "sdckit/number/complex_matrix.hpp"

namespace sdckit::detail {

struct Positivity {
  enum class Answer { yes, no, unknown };
  Answer answer = Answer::yes;
  /// For `no`: a point (s, t) at which the polynomial seems negative. That is not proved.
  std::array<double, 2> at{};
};

/// Whether |bound|² − |value|² > 0 on the square. Entry (j, k) of `value` multiplies
/// s^j (1 − s)^(m − j) · t^k (1 − t)^(n − k). `bound` is the product of a column and a row in that
/// form.
Positivity exceeds(const ComplexMatrix& bound_in_s, const ComplexMatrix& bound_in_t,
                   const ComplexMatrix& value);

}  // namespace sdckit::detail
