#include "sdckit/number/matrix.hpp"

#include <boost/container/small_vector.hpp>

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

void add_dot(Real& sum, const Real* entries, const Real* values, int count) {
  const auto is_ball_or_zero = [](const Real& x) { return !x.is_exact() || x.is_zero(); };
  if (!std::all_of(values, values + count, is_ball_or_zero)) {
    for (int j = 0; j < count; ++j) {
      if (!entries[j].is_zero() && !values[j].is_zero()) sum += entries[j] * values[j];
    }
    return;
  }
  // Arb's dot product rounds once, and skips the low half of each product. It only reads its
  // factors, so shallow copies do: an entry and its value in turn.
  boost::container::small_vector<arb_struct, 64> factors;
  std::vector<Ball> kept_alive;
  for (int j = 0; j < count; ++j) {
    if (entries[j].is_zero() || values[j].is_zero()) continue;
    Ball converted;
    factors.push_back(*entries[j].ball(converted));
    factors.push_back(*values[j].ball(converted));
    if (entries[j].is_exact()) kept_alive.push_back(std::move(converted));
  }
  if (factors.empty()) return;
  Ball result;
  arb_dot(result, sum.ball(result), 0, factors.data(), 2, factors.data() + 1, 2,
          length(factors) / 2, working_bits());
  sum = Real(std::move(result));
}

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
  Reals result(a.rows());
  for (int i = 0; i < a.rows(); ++i)
    add_dot(result[i], a.entries().data() + i * a.cols(), x.data(), a.cols());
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
