// Krawczyk's test for a zero of F(ε) near ε = 0, real or complex, in the maximum norm.
//
// Let J be the Jacobian of F, and Y any matrix. If ‖Y·F(0)‖ ≤ r/2, and ‖I − Y·J(ε)‖ < 1/2 for all
// ‖ε‖ ≤ r, then ε − Y·F(ε) contracts that box into itself. So F has exactly one zero in the box,
// which is simple, and lies within 2·‖Y·F(0)‖ of 0. Y is chosen close to the inverse of J(0).
#pragma once

#include <vector>

#include "sdckit/number/flint.hpp"

namespace sdckit::detail {

/// `step` bounds ‖Y·F(0)‖, and `defect` encloses Y·J(0) − I. On the box of the radius r, drifts[k]
/// bounds the sum of the moduli of row k of J(ε) − J(0).
template <class Matrix>
bool passes_krawczyk_test(const Matrix& Y, const Magnitude& step, const Matrix& defect,
                          const Magnitude& r, const std::vector<Magnitude>& drifts) {
  const auto modulus = [](const auto* entry) {
    Magnitude bound;
    if constexpr (std::is_same_v<Matrix, ComplexMatrix>) {
      acb_get_mag(bound, entry);
    } else {
      arb_get_mag(bound, entry);
    }
    return bound;
  };
  for (int i = 0; i < Y.rows(); ++i) {
    Magnitude row;
    for (int k = 0; k < Y.rows(); ++k) {
      mag_add(row, row, modulus(defect(i, k)));
      mag_addmul(row, modulus(Y(i, k)), drifts[k]);
    }
    if (mag_cmp_2exp_si(row, -1) >= 0) return false;
  }
  Magnitude twice_step;
  mag_mul_2exp_si(twice_step, step, 1);
  return mag_cmp(twice_step, r) <= 0;
}

}  // namespace sdckit::detail
