// The sweep for z → ∞, where it solves Q_Δ·U′ = −(Q − Q_Δ)·U. An explicit first stage keeps its
// value, so `skip` is 1 with such a stage, and the limit is that of the block of the others.
#pragma once

#include <optional>

#include "sdckit/collocation/sweep.hpp"
#include "sdckit/error.hpp"

namespace sdckit::detail {

/// −Q_Δ⁻¹·old_terms, where `old_terms` has the rows of the block. `nullopt` when Q_Δ is singular
/// there. Throws NoSuchMethod if the first stage depends on others, and so does not keep its value.
inline std::optional<RealMatrix> stiff_sweep(const RealMatrix& q_delta, const RealMatrix& old_terms,
                                             int skip) {
  if (skip > 0 && couples_first_stage(q_delta))
    throw NoSuchMethod("for the stiff limit, a sweep must not couple a node at 0 to the others");
  return solve(q_delta.trailing_block(skip), scaled(old_terms, -1));
}

/// K_S = I − Q_Δ⁻¹Q on the block. As −Q_Δ⁻¹·rest it keeps the exact zeros of rest = Q − Q_Δ.
inline std::optional<RealMatrix> stiff_matrix(const RealMatrix& q_delta, const RealMatrix& rest,
                                              int skip) {
  return stiff_sweep(q_delta, rest.trailing_block(skip), skip);
}

/// Multiplies the errors by K_S, for the blocks of Q and Q_Δ. It works on midpoints, for sizes at
/// which the radii of balls would outgrow them. Throws SolverError for a full Q_Δ that is singular.
inline void approx_stiff_sweep(const BallMatrix& Q, const BallMatrix& q_delta, BallMatrix& errors,
                               Bits bits) {
  BallMatrix image(errors.rows(), errors.cols());
  arb_mat_approx_mul(image, Q, errors, bits);
  if (arb_mat_is_tril(q_delta) != 0) {
    arb_mat_approx_solve_tril(image, q_delta, image, 0, bits);
  } else if (arb_mat_approx_solve(image, q_delta, image, bits) == 0) {
    throw SolverError("a sweep has no stiff limit");
  }
  arb_mat_sub(errors, errors, image, bits);
}

}  // namespace sdckit::detail
