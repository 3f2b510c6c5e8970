// The paper's determinant system: det[(1−t)I + t·D⁻¹Q] = 1 for all t. It says that D⁻¹Q has only
// the eigenvalue 1, and so does D·C for any C that is diagonally similar to Q⁻¹. We solve it in the
// form q(z) = det(I − zK) = 1 with K = I − D·C, which is linear in each entry of the diagonal d.
//
// One Krylov sequence v, Kv, K²v, … gives both q and its Jacobian in O(n³). If the rows of V are
// its first n vectors, then Kⁿv in that basis holds the coefficients of q. A relative change ε of d
// changes log q by Σ_k z^k (Jε)_k, where row k of J is the diagonal of K^(k−1) − K^k; and the
// diagonal of K^k follows from the sequence shifted by k, and V⁻¹.
//
// That form serves any n and any precision. approx_roots.hpp has what can be done in double, and
// minor_system.hpp writes out the 2ⁿ terms, for all solutions of a small system.
#pragma once

#include <optional>

#include "sdckit/collocation/collocation.hpp"
#include "sdckit/number/flint.hpp"
#include "sdckit/number/precision.hpp"

namespace sdckit::detail {

/// Limits of Newton's search for a solution.
inline constexpr double largest_relative_step = 0.2;
inline constexpr double hopeless_relative_step = 256;
inline constexpr int most_search_steps = 24;
/// Near a well-conditioned solution, a step takes b correct bits to about 2b less this.
inline constexpr Bits newton_slack = 4;

/// Q⁻¹ differentiates the polynomials that vanish at 0 (twice, when 0 is a node). Up to a diagonal
/// similarity that is a Cauchy matrix, which has no cancellation and costs O(n²).
BallMatrix balanced_inverse_of_Q(const Collocation& collocation, Bits bits);

enum class Arithmetic { approximate, enclosing };

/// Row i of L·U is row pivots[i] of the matrix.
struct Factors {
  BallMatrix lu;
  std::vector<slong> pivots;
};

/// `nullopt` when it is singular, or balls cannot tell. Unlike Arb's, these two use threads.
std::optional<Factors> factorise(const BallMatrix& matrix, Bits bits, Arithmetic arithmetic);
std::optional<BallMatrix> inverse(const BallMatrix& matrix, Bits bits, Arithmetic arithmetic);

BallMatrix approx_solve(const Factors& factors, const BallMatrix& column, Bits bits);

struct Linearisation {
  BallMatrix basis_inverse;
  BallMatrix jacobian;
  /// Kⁿv, as a row.
  BallMatrix tail;
};

/// `d` is a column. `nullopt` when V cannot be inverted.
std::optional<Linearisation> linearise(const BallMatrix& C, const BallMatrix& d, Bits bits,
                                       Arithmetic arithmetic);

/// Kⁿv alone, for a quarter of the work. Near a solution it is small, so V⁻¹ may be less precise.
BallMatrix krylov_tail(const BallMatrix& C, const BallMatrix& d, Bits bits, Arithmetic arithmetic);

/// The coefficients of z, …, zⁿ in 1/q, as a column. J⁻¹ times this is Newton's step for q = 1.
BallMatrix approx_newton_residual(const BallMatrix& basis_inverse, const BallMatrix& tail,
                                  Bits bits);

/// The same away from the point of a Linearisation, whose V⁻¹ would be too far off. `nullopt` when
/// V is singular.
std::optional<BallMatrix> approx_newton_residual(const BallMatrix& C, const BallMatrix& d,
                                                 Bits tail_bits, Bits bits);

/// An enclosure of the coefficients of z, …, zⁿ in q, as a column.
BallMatrix determinant_residual(const BallMatrix& basis_inverse, const BallMatrix& tail, Bits bits);

/// Encloses the solution in the box d·(1 ± 2^−box_bits) about the exact column `d`. A result proves
/// that the box holds exactly one, for every matrix in the balls of C. The other two are working
/// precisions.
std::optional<BallMatrix> enclose_solution(const BallMatrix& C, const BallMatrix& d, Bits box_bits,
                                           Bits jacobian_bits, Bits residual_bits);

}  // namespace sdckit::detail
