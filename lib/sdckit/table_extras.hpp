// What a real code needs beside a coefficient table. All values are correctly rounded, and scale
// with the interval of the options as Q does. Where a node lies at 0, "the block" is Q without its
// first row and column; otherwise it is Q.
#pragma once

#include "sdckit/table.hpp"

namespace sdckit {

/// θ runs from 0 to 1 over the step, and coefficients are in ascending powers of it.
struct DenseOutput {
  /// M × (M + 1). Row j is the integral of ℓ_j up to θ: u(θ) = u₀ + h·Σ row_j(θ)·F_j.
  NumberMatrix from_slopes;
  /// (M + 1) × (M + 1): u(θ) = row_0(θ)·u₀ + Σ row_j(θ)·U_j. With a node at 0, row 0 is zero and
  /// the degree is one less.
  NumberMatrix from_stages;
  /// M × (M + 1). Row m holds the values of those rows at 1 + τ_m, a node of an equal next step.
  NumberMatrix extrapolation;
  Evidence evidence = Evidence::undecided;
};

DenseOutput dense_output(const Method& method, const TableOptions& options = {});

struct InverseOfQ {
  /// Of the block.
  NumberMatrix inverse;
  /// wᵀ times that.
  Numbers weights;
  Evidence evidence = Evidence::undecided;
};

InverseOfQ inverse_of_Q(const Method& method, const TableOptions& options = {});

/// The interpolatory rule without the node nearest to the middle whose weight is not zero.
struct EmbeddedWeights {
  Numbers weights;
  int order = 0;
  Evidence evidence = Evidence::undecided;
};

EmbeddedWeights embedded_weights(const Method& method, const TableOptions& options = {});

using ComplexNumberRows = std::vector<std::vector<ComplexNumber>>;

/// A = V·diag(values)·V⁻¹. A triangular matrix keeps the order of its diagonal. Otherwise real
/// values come first, decreasing, and then the pairs by increasing |Im|, each with Im > 0 first.
/// The columns of V have length 1, and their last entry that is not zero is positive.
struct Diagonalisation {
  std::vector<ComplexNumber> values;
  ComplexNumberRows vectors;
  ComplexNumberRows vectors_inverse;
  /// ‖V‖₂·‖V⁻¹‖₂
  Number condition;
};

struct EigenDecomposition {
  /// Of the blocks of Q, and of Q_Δ in each of the K sweeps.
  Diagonalisation Q;
  std::vector<Diagonalisation> QDelta;
  /// T holds Re v and Im v in place of each pair of columns of Q's V. Then T⁻¹QT and T⁻¹Q⁻¹T are
  /// real, with blocks of size 1 and 2.
  NumberMatrix real_basis;
  NumberMatrix real_basis_inverse;
  NumberMatrix real_blocks;
  NumberMatrix inverse_real_blocks;
  Evidence evidence = Evidence::undecided;
  /// For a condition number that takes more than half of the format's digits.
  std::vector<std::string> warnings;
};

/// Needs M ≤ 48. Throws NoSuchMethod for a defective matrix, and InputError when no number type is
/// named and double would keep fewer than six digits of V·Λ·V⁻¹.
EigenDecomposition eigen_decomposition(const Method& method, const TableOptions& options = {});

}  // namespace sdckit
