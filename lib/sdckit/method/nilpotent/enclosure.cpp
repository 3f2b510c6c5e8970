// Krawczyk's test for the system of nilpotency_system.hpp. The unknown is e in d·(1 + e), and G(e)
// holds the coefficients of z, …, zⁿ in q.
//
// G′ is enclosed at 0 alone, and a bound on G″ covers the rest. Running the Krylov sequence on the
// whole box would need one that is narrower by thousands of bits, and a d as precise.
#include "sdckit/method/nilpotent/krawczyk.hpp"
#include "sdckit/method/nilpotent/nilpotency_system.hpp"

namespace sdckit::detail {
namespace {

Magnitude norm_of(const BallMatrix& matrix) {
  Magnitude norm;
  arb_mat_bound_inf_norm(norm, matrix);
  return norm;
}

/// A bound on |G′(e) − G′(0)| for |e| ≤ r. Now q = det((1 − z)·I + z·D·C) is linear in each e_i,
/// and a derivative replaces its row by that of z·D·C. For |z| = 1, Hadamard's inequality bounds
/// all these determinants by the product of 2 + |row of D·C|, and Cauchy's their coefficients.
Magnitude jacobian_drift(const BallMatrix& C, const BallMatrix& d, const Magnitude& r) {
  const int n = d.rows();
  Magnitude drift;
  mag_mul_ui(drift, r, static_cast<ulong>(n) * n);
  for (int i = 0; i < n; ++i) {
    Magnitude row;
    Magnitude entry;
    for (int j = 0; j < n; ++j) {
      arb_get_mag(entry, C(i, j));
      mag_addmul(row, entry, entry);
    }
    mag_sqrt(row, row);
    arb_get_mag(entry, d(i, 0));
    mag_mul(row, row, entry);
    mag_addmul(row, row, r);
    mag_add_ui(row, row, 2);
    mag_mul(drift, drift, row);
  }
  return drift;
}

}  // namespace

std::optional<BallMatrix> enclose_solution(const BallMatrix& C, const BallMatrix& d, Bits box_bits,
                                           Bits jacobian_bits, Bits residual_bits) {
  const int n = d.rows();
  const auto system = linearise(C, d, jacobian_bits, Arithmetic::enclosing);
  if (!system) return std::nullopt;
  // Any Y gives a valid test, and the balls of J have lost over half their bits.
  const Bits inverse_bits = jacobian_bits / 2 + 64;
  const auto approx_inverse = inverse(system->jacobian, inverse_bits, Arithmetic::approximate);
  if (!approx_inverse) return std::nullopt;
  const BallMatrix& Y = *approx_inverse;

  const auto residual_of = [&](const BallMatrix& tail) {
    return determinant_residual(system->basis_inverse, tail, jacobian_bits);
  };
  const BallMatrix residual =
      residual_bits <= jacobian_bits
          ? residual_of(system->tail)
          : residual_of(krylov_tail(C, d, residual_bits, Arithmetic::enclosing));
  BallMatrix step(n, 1);
  arb_mat_mul_classical(step, Y, residual, jacobian_bits);

  const PrecisionScope precision(inverse_bits);
  BallMatrix defect = (RealMatrix(Y) * RealMatrix(system->jacobian)).balls();
  for (int i = 0; i < n; ++i) arb_sub_ui(defect(i, i), defect(i, i), 1, inverse_bits);
  Magnitude r;
  mag_set_ui_2exp_si(r, 1, -box_bits);
  // J belongs to log q, so G′(0) is J times the series q, which is 1 but for G(0).
  Magnitude difference;
  mag_mul(difference, norm_of(residual), norm_of(system->jacobian));
  mag_mul_ui(difference, difference, n);
  mag_add(difference, difference, jacobian_drift(C, d, r));

  const Magnitude step_size = norm_of(step);
  if (!passes_krawczyk_test(Y, step_size, defect, r, std::vector(n, difference)))
    return std::nullopt;
  Ball factor;
  arb_one(factor);
  mag_mul_2exp_si(arb_radref(factor), step_size, 1);
  BallMatrix enclosure(n, 1);
  arb_mat_scalar_mul_arb(enclosure, d, factor, residual_bits);
  return enclosure;
}

}  // namespace sdckit::detail
