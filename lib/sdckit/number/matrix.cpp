#include "sdckit/number/matrix.hpp"

#include <algorithm>

#include "sdckit/number/decider.hpp"

namespace sdckit::detail {
namespace {

RealMatrix scale_rows(RealMatrix a, const Reals& factors) {
  for (int i = 0; i < a.rows(); ++i) {
    for (int j = 0; j < a.cols(); ++j) a(i, j) *= factors[i];
  }
  return a;
}

}  // namespace

RealMatrix::RealMatrix(const BallMatrix& balls) : RealMatrix(balls.rows(), balls.cols()) {
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < cols_; ++j) (*this)(i, j) = Real::from_ball(balls(i, j));
  }
}

RealMatrix::RealMatrix(const RationalMatrix& rationals)
    : RealMatrix(rationals.rows(), rationals.cols()) {
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < cols_; ++j) {
      Rational entry;
      fmpq_set(entry, rationals(i, j));
      (*this)(i, j) = std::move(entry);
    }
  }
}

RealMatrix RealMatrix::from_diagonal(const Reals& diagonal) {
  RealMatrix result(length(diagonal), length(diagonal));
  for (int i = 0; i < result.rows_; ++i) result(i, i) = diagonal[i];
  return result;
}

RealMatrix RealMatrix::from_rows(const std::vector<Reals>& rows) {
  RealMatrix result(length(rows), rows.empty() ? 0 : length(rows[0]));
  for (int i = 0; i < result.rows_; ++i) std::ranges::copy(rows[i], &result(i, 0));
  return result;
}

RealMatrix RealMatrix::identity(int size) { return from_diagonal(Reals(size, 1)); }

Reals RealMatrix::row(int row) const {
  const auto first = entries_.begin() + static_cast<std::ptrdiff_t>(row) * cols_;
  return {first, first + cols_};
}

Reals RealMatrix::column(int col) const {
  Reals result(rows_);
  for (int i = 0; i < rows_; ++i) result[i] = (*this)(i, col);
  return result;
}

Reals RealMatrix::diagonal() const {
  Reals result(rows_);
  for (int i = 0; i < rows_; ++i) result[i] = (*this)(i, i);
  return result;
}

RealMatrix RealMatrix::trailing_block(int skip) const {
  RealMatrix result(rows_ - skip, cols_ - skip);
  for (int i = 0; i < result.rows_; ++i) {
    for (int j = 0; j < result.cols_; ++j) result(i, j) = (*this)(i + skip, j + skip);
  }
  return result;
}

RealMatrix RealMatrix::transposed() const {
  RealMatrix result(cols_, rows_);
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < cols_; ++j) result(j, i) = (*this)(i, j);
  }
  return result;
}

bool RealMatrix::is_zero() const { return std::ranges::all_of(entries_, &Real::is_zero); }

bool RealMatrix::is_lower_triangular() const {
  for (int i = 0; i < rows_; ++i) {
    for (int j = i + 1; j < cols_; ++j) {
      if (!(*this)(i, j).is_zero()) return false;
    }
  }
  return true;
}

bool RealMatrix::is_upper_triangular() const {
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < std::min(i, cols_); ++j) {
      if (!(*this)(i, j).is_zero()) return false;
    }
  }
  return true;
}

BallMatrix RealMatrix::balls() const {
  BallMatrix result(rows_, cols_);
  Ball scratch;
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < cols_; ++j)
      arb_set_round(result(i, j), (*this)(i, j).ball(scratch), working_bits());
  }
  return result;
}

RationalMatrix RealMatrix::rationals() const {
  RationalMatrix result(rows_, cols_);
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < cols_; ++j) fmpq_set(result(i, j), (*this)(i, j).rational());
  }
  return result;
}

RealMatrix operator+(RealMatrix a, const RealMatrix& b) {
  for (int i = 0; i < length(a.entries_); ++i) a.entries_[i] += b.entries_[i];
  return a;
}

RealMatrix operator-(RealMatrix a, const RealMatrix& b) {
  for (int i = 0; i < length(a.entries_); ++i) a.entries_[i] -= b.entries_[i];
  return a;
}

RealMatrix scaled(RealMatrix a, const Real& factor) {
  a.entries_ = scaled(std::move(a.entries_), factor);
  return a;
}

bool is_strictly_lower(const RealMatrix& a) {
  return a.is_lower_triangular() && std::ranges::all_of(a.diagonal(), &Real::is_zero);
}

bool is_short(const RealMatrix& a) {
  if (!a.is_exact()) return false;
  for (int i = 0; i < a.rows(); ++i) {
    Integer common;
    fmpz_one(common);
    for (int j = 0; j < a.cols(); ++j) {
      fmpz_lcm(common, common, a(i, j).rational().denominator());
      if (static_cast<Bits>(fmpz_bits(common)) > exact_height_limit()) return false;
    }
  }
  return true;
}

namespace {

/// Arb's dot product rounds once, and skips the low half of each product.
Reals product_with_balls(const RealMatrix& a, const Reals& x) {
  Reals result(a.rows());
  std::vector<Ball> scratch(a.cols());
  // Shallow copies, which Arb allows for arguments that it only reads.
  std::vector<arb_struct> row(a.cols());
  std::vector<arb_struct> column(a.cols());
  for (int i = 0; i < a.rows(); ++i) {
    int terms = 0;
    for (int j = 0; j < a.cols(); ++j) {
      if (a(i, j).is_zero() || x[j].is_zero()) continue;
      row[terms] = *a(i, j).ball(scratch[j]);
      column[terms++] = *x[j].ball(scratch[j]);
    }
    if (terms == 0) continue;
    Ball sum;
    arb_dot(sum, nullptr, 0, row.data(), 1, column.data(), 1, terms, working_bits());
    result[i] = Real(std::move(sum));
  }
  return result;
}

}  // namespace

RealMatrix operator*(const RealMatrix& a, const RealMatrix& b) {
  if (a.rows() == a.cols() && a.is_diagonal()) return scale_rows(b, a.diagonal());
  if (is_short(a) && b.is_exact() && is_short(b.transposed())) {
    RationalMatrix product(a.rows(), b.cols());
    fmpq_mat_mul(product, a.rationals(), b.rationals());
    return RealMatrix(product);
  }
  // The classical product keeps exact zeros exact.
  BallMatrix product(a.rows(), b.cols());
  const BallMatrix rows = a.balls();
  const BallMatrix columns = b.transposed().balls();
  const int inner = a.cols();
  precise_parallel_for(inner == 0 ? 0 : a.rows(), 1L * a.rows() * inner * b.cols(), [&](int i) {
    for (int j = 0; j < b.cols(); ++j)
      arb_dot(product(i, j), nullptr, 0, rows(i, 0), 1, columns(j, 0), 1, inner, working_bits());
  });
  return RealMatrix(product);
}

Reals operator*(const RealMatrix& a, const Reals& x) {
  const auto is_ball_or_zero = [](const Real& entry) {
    return !entry.is_exact() || entry.is_zero();
  };
  if (std::ranges::all_of(x, is_ball_or_zero)) return product_with_balls(a, x);
  Reals result(a.rows());
  for (int i = 0; i < a.rows(); ++i) {
    for (int j = 0; j < a.cols(); ++j) {
      if (!a(i, j).is_zero() && !x[j].is_zero()) result[i] += a(i, j) * x[j];
    }
  }
  return result;
}

std::optional<RealMatrix> solve(const RealMatrix& a, const RealMatrix& b) {
  const bool lower = a.is_lower_triangular();
  if (lower && std::ranges::any_of(a.diagonal(), &Real::is_zero)) return std::nullopt;
  if (lower && a.is_upper_triangular()) {
    Reals inverses = a.diagonal();
    for (Real& entry : inverses) entry = 1 / entry;
    return scale_rows(b, inverses);
  }
  if (is_short(a) && is_short(b)) {
    RationalMatrix x(b.rows(), b.cols());
    if (!fmpq_mat_solve(x, a.rationals(), b.rationals())) return std::nullopt;
    return RealMatrix(x);
  }
  BallMatrix x(b.rows(), b.cols());
  if (lower) {
    arb_mat_solve_tril_classical(x, a.balls(), b.balls(), 0, working_bits());
  } else if (!arb_mat_solve(x, a.balls(), b.balls(), working_bits())) {
    throw Unresolved();
  }
  return RealMatrix(x);
}

RealMatrix row_differences(const RealMatrix& a) {
  RealMatrix result = a;
  for (int i = 1; i < a.rows(); ++i) {
    for (int j = 0; j < a.cols(); ++j) {
      if (!a(i - 1, j).is_zero()) result(i, j) -= a(i - 1, j);
    }
  }
  return result;
}

Real infinity_norm(const RealMatrix& a) {
  Real norm;
  for (int i = 0; i < a.rows(); ++i) {
    Real sum;
    for (int j = 0; j < a.cols(); ++j) sum += abs(a(i, j));
    norm = max(norm, sum);
  }
  return norm;
}

}  // namespace sdckit::detail
