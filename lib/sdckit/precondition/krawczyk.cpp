#include "sdckit/precondition/krawczyk.hpp"

#include "sdckit/precondition/nilpotency_system.hpp"

namespace sdckit::detail {

std::optional<BallMatrix> krawczyk_test(const BallMatrix& C, const BallMatrix& d, Bits box_bits,
                                        Bits residual_bits) {
  const int n = d.rows();
  const Bits bits = box_bits + 16;
  // The unknown is e in d·(1 + e). It ranges over `offset` in each component.
  Ball offset;
  mag_set_ui_2exp_si(arb_radref(offset), 1, -box_bits);
  Ball factor;
  arb_add_ui(factor, offset, 1, bits);
  BallMatrix box(n, 1);
  arb_mat_scalar_mul_arb(box, d, factor, bits);

  auto system = linearise(C, box, bits, Arithmetic::enclosing);
  if (!system) return std::nullopt;
  arb_mat_scalar_div_arb(system->jacobian, system->jacobian, factor, bits);
  // Any Y gives a valid test, and the balls of J have lost over half their bits.
  const Bits inverse_bits = bits / 2 + 64;
  const auto approx_inverse = inverse(system->jacobian, inverse_bits, Arithmetic::approximate);
  if (!approx_inverse) return std::nullopt;
  const BallMatrix& Y = *approx_inverse;

  // The box contains d, so its V⁻¹ encloses that of d.
  BallMatrix step(n, 1);
  const BallMatrix tail = krylov_tail(C, d, residual_bits, Arithmetic::enclosing);
  arb_mat_mul_classical(step, Y, log_determinant(system->basis_inverse, tail, bits), bits);
  const PrecisionScope precision(inverse_bits);
  BallMatrix defect = (RealMatrix(Y) * RealMatrix(system->jacobian)).balls();

  // With s = |Y·F(d)| and κ = |I − Y·J| in the maximum norm, s + κ·r < r is the test. The solution
  // then lies within s / (1 − κ) of d.
  Magnitude step_size;
  Magnitude contraction;
  for (int i = 0; i < n; ++i) {
    arb_sub_ui(defect(i, i), defect(i, i), 1, bits);
    Magnitude entry;
    Magnitude row_sum;
    for (int j = 0; j < n; ++j) {
      arb_get_mag(entry, defect(i, j));
      mag_add(row_sum, row_sum, entry);
    }
    mag_max(contraction, contraction, row_sum);
    arb_get_mag(entry, step(i, 0));
    mag_max(step_size, step_size, entry);
  }
  if (mag_cmp_2exp_si(contraction, -1) >= 0 || mag_cmp_2exp_si(step_size, -box_bits - 1) >= 0) {
    return std::nullopt;
  }
  arb_one(factor);
  mag_mul_2exp_si(arb_radref(factor), step_size, 1);
  arb_mat_scalar_mul_arb(box, d, factor, residual_bits);
  return box;
}

}  // namespace sdckit::detail
