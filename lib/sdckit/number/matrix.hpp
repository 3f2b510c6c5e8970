// Dense matrices of Real. Products and solves run in FLINT when all entries are exact, else in Arb.
#pragma once

#include "sdckit/number/real.hpp"

namespace sdckit::detail {

class RealMatrix {
 public:
  RealMatrix() = default;
  RealMatrix(int rows, int cols)
      : rows_(rows), cols_(cols), entries_(static_cast<std::size_t>(rows) * cols) {}
  explicit RealMatrix(const BallMatrix& balls);
  explicit RealMatrix(const RationalMatrix& rationals);
  static RealMatrix from_diagonal(const Reals& diagonal);
  static RealMatrix from_rows(const std::vector<Reals>& rows);
  static RealMatrix identity(int size);

  int rows() const { return rows_; }
  int cols() const { return cols_; }
  Real& operator()(int row, int col) { return entries_[row * cols_ + col]; }
  const Real& operator()(int row, int col) const { return entries_[row * cols_ + col]; }
  const Reals& entries() const { return entries_; }
  Reals row(int row) const;
  Reals column(int col) const;
  Reals diagonal() const;
  /// Without the first `skip` rows and columns.
  RealMatrix trailing_block(int skip) const;
  RealMatrix transposed() const;

  // These are true only when the zeros are exact.
  bool is_zero() const;
  bool is_lower_triangular() const;
  bool is_upper_triangular() const;
  bool is_diagonal() const { return is_lower_triangular() && is_upper_triangular(); }

  bool is_exact() const { return all_exact(entries_); }
  BallMatrix balls() const;
  /// Requires is_exact().
  RationalMatrix rationals() const;

  friend RealMatrix operator+(RealMatrix a, const RealMatrix& b);
  friend RealMatrix operator-(RealMatrix a, const RealMatrix& b);
  friend RealMatrix scaled(RealMatrix a, const Real& factor);

 private:
  int rows_ = 0;
  int cols_ = 0;
  Reals entries_;
};

/// True only when the zeros are exact.
bool is_strictly_lower(const RealMatrix& a);

/// Whether exact arithmetic on `a` is affordable: FLINT brings a row to one denominator.
bool is_short(const RealMatrix& a);

/// Adds Σ entries[j]·values[j] to the sum.
void add_dot(Real& sum, const Real* entries, const Real* values, int count);

RealMatrix operator*(const RealMatrix& a, const RealMatrix& b);
Reals operator*(const RealMatrix& a, const Reals& x);

/// a⁻¹b, or `nullopt` when `a` is exactly singular. Throws Unresolved when balls cannot tell.
std::optional<RealMatrix> solve(const RealMatrix& a, const RealMatrix& b);

/// Row i minus row i − 1; the first row stays. This turns zero-to-node into node-to-node form.
RealMatrix row_differences(const RealMatrix& a);

/// The largest row sum of moduli.
Real infinity_norm(const RealMatrix& a);

}  // namespace sdckit::detail
