#include "sdckit/method/nilpotent/nilpotency_system.hpp"

#include <cmath>
#include <numeric>

namespace sdckit::detail {
namespace {

/// For loops that take `cost` products of such numbers in all.
void in_parallel(int count, long cost, Bits bits, const std::function<void(int)>& work) {
  const PrecisionScope precision(bits);
  precise_parallel_for(count, cost, work);
}

auto dot_product(Arithmetic arithmetic) {
  return arithmetic == Arithmetic::approximate ? arb_approx_dot : arb_dot;
}

/// Entry i of v. On a few nodes, the vector of ones can be an eigenvector of K at a solution.
double krylov_start(int n, int i) { return n <= 16 ? 1 + std::sqrt(i + 2) / 64 : 1; }

/// Row j is K^j v, for j < count.
BallMatrix krylov_sequence(const BallMatrix& C, const BallMatrix& d, int count, Bits bits,
                           Arithmetic arithmetic) {
  const int n = C.rows();
  BallMatrix K(n, n);
  BallMatrix sequence(count, n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      arb_mul(K(i, j), d(i, 0), C(i, j), bits);
      if (i == j) arb_sub_ui(K(i, j), K(i, j), 1, bits);
      arb_neg(K(i, j), K(i, j));
    }
    arb_set_d(sequence(0, i), krylov_start(n, i));
  }
  const auto dot = dot_product(arithmetic);
  for (int j = 1; j < count; ++j) {
    in_parallel(n, 1L * n * n, bits, [&](int i) {
      dot(sequence(j, i), nullptr, 0, K(i, 0), 1, sequence(j - 1, 0), 1, n, bits);
    });
  }
  return sequence;
}

BallMatrix rows_of(const BallMatrix& matrix, int first, int count) {
  BallMatrix rows(count, matrix.cols());
  for (int j = 0; j < count; ++j) _arb_vec_set(rows(j, 0), matrix(first + j, 0), matrix.cols());
  return rows;
}

/// The coefficients of 1, z, …, zⁿ in q, as a row.
BallMatrix determinant(const BallMatrix& basis_inverse, const BallMatrix& tail, Bits bits,
                       Arithmetic arithmetic) {
  const int n = tail.cols();
  BallMatrix q(1, n + 1);
  arb_one(q(0, 0));
  for (int j = 0; j < n; ++j) {
    dot_product(arithmetic)(q(0, n - j), nullptr, 1, tail(0, 0), 1, basis_inverse(0, j), n, n,
                            bits);
  }
  return q;
}

BallMatrix without_constant_term(const BallMatrix& series) {
  BallMatrix column(series.cols() - 1, 1);
  _arb_vec_set(column(0, 0), series(0, 1), column.rows());
  return column;
}

BallMatrix reciprocal_terms(const BallMatrix& q, Bits bits) {
  BallMatrix reciprocal(1, q.cols());
  arb_one(reciprocal(0, 0));
  for (int k = 1; k < q.cols(); ++k)
    arb_approx_dot(reciprocal(0, k), nullptr, 1, q(0, 1), 1, reciprocal(0, k - 1), -1, k, bits);
  return without_constant_term(reciprocal);
}

}  // namespace

BallMatrix balanced_inverse_of_Q(const Collocation& collocation, Bits bits) {
  const PrecisionScope precision(bits + 16);
  const int skip = collocation.explicit_stages();
  const BallMatrix nodes = RealMatrix::from_rows({collocation.nodes()}).balls();
  BallMatrix C(collocation.size() - skip, collocation.size() - skip);
  for (int i = 0; i < C.rows(); ++i) {
    arb_ui_div(C(i, i), skip + 1, nodes(0, skip + i), bits);
    for (int j = 0; j < i; ++j) {
      arb_sub(C(i, j), nodes(0, skip + i), nodes(0, skip + j), bits);
      arb_inv(C(i, j), C(i, j), bits);
      arb_neg(C(j, i), C(i, j));
      arb_add(C(i, i), C(i, i), C(i, j), bits);
      arb_add(C(j, j), C(j, j), C(j, i), bits);
    }
  }
  return C;
}

std::optional<Factors> factorise(const BallMatrix& matrix, Bits bits, Arithmetic arithmetic) {
  const int n = matrix.rows();
  BallMatrix a = rows_of(matrix, 0, n);
  const auto dot = dot_product(arithmetic);
  std::vector<slong> pivots(n);
  std::iota(pivots.begin(), pivots.end(), 0);
  // Doolittle's order, in which each entry is one dot product.
  const auto eliminate = [&](int i, int j) {
    Ball rest;
    dot(rest, a(i, j), 1, a(i, 0), 1, a(0, j), n, std::min(i, j), bits);
    arb_swap(a(i, j), rest);
  };
  for (int k = 0; k < n; ++k) {
    in_parallel(n - k, 1L * k * (n - k), bits, [&](int i) { eliminate(k + i, k); });
    int pivot = k;
    for (int i = k; i < n; ++i) {
      if (arf_cmpabs(arb_midref(a(i, k)), arb_midref(a(pivot, k))) > 0) pivot = i;
    }
    std::swap(pivots[k], pivots[pivot]);
    for (int j = 0; j < n; ++j) arb_swap(a(k, j), a(pivot, j));
    if (arithmetic == Arithmetic::approximate) mag_zero(arb_radref(a(k, k)));
    if (arb_contains_zero(a(k, k))) return std::nullopt;
    in_parallel(n - k - 1, (k + 2L) * (n - k), bits, [&](int offset) {
      const int other = k + 1 + offset;
      eliminate(k, other);
      arb_div(a(other, k), a(other, k), a(k, k), bits);
    });
  }
  return Factors{std::move(a), std::move(pivots)};
}

BallMatrix approx_solve(const Factors& factors, const BallMatrix& column, Bits bits) {
  BallMatrix x(column.rows(), 1);
  arb_mat_approx_solve_lu_precomp(x, factors.pivots.data(), factors.lu, column, bits);
  return x;
}

std::optional<BallMatrix> inverse(const BallMatrix& matrix, Bits bits, Arithmetic arithmetic) {
  const int n = matrix.rows();
  const bool encloses = arithmetic == Arithmetic::enclosing;
  const std::optional<Factors> found = factorise(matrix, bits, arithmetic);
  if (!found) return std::nullopt;
  const BallMatrix& factors = found->lu;
  const std::vector<slong>& pivots = found->pivots;
  BallMatrix result(n, n);
  // Column j of the permuted identity has its 1 in row j, so forward substitution starts there.
  const auto dot = dot_product(arithmetic);
  in_parallel(n, 1L * n * n * n, bits, [&](int j) {
    BallMatrix x(1, n);
    Ball rest;
    arb_one(x(0, j));
    for (int i = j + 1; i < n; ++i)
      dot(x(0, i), nullptr, 1, factors(i, j), 1, x(0, j), 1, i - j, bits);
    for (int i = n - 1; i >= 0; --i) {
      dot(rest, x(0, i), 1, factors(i, i) + 1, 1, x(0, i) + 1, 1, n - 1 - i, bits);
      arb_div(x(0, i), rest, factors(i, i), bits);
      if (!encloses) mag_zero(arb_radref(x(0, i)));
      arb_set(result(i, static_cast<int>(pivots[j])), x(0, i));
    }
  });
  return result;
}

std::optional<Linearisation> linearise(const BallMatrix& C, const BallMatrix& d, Bits bits,
                                       Arithmetic arithmetic) {
  const int n = C.rows();
  BallMatrix sequence = krylov_sequence(C, d, 2 * n, bits, arithmetic);
  auto basis_inverse = inverse(rows_of(sequence, 0, n), bits, arithmetic);
  if (!basis_inverse) return std::nullopt;
  Linearisation result{std::move(*basis_inverse), BallMatrix(n, n), rows_of(sequence, n, 1)};
  const auto dot = dot_product(arithmetic);
  in_parallel(n, 1L * n * n * n, bits, [&](int i) {
    BallMatrix differences(1, 2 * n - 1);
    for (int j = 0; j + 1 < 2 * n; ++j)
      arb_sub(differences(0, j), sequence(j, i), sequence(j + 1, i), bits);
    for (int k = 0; k < n; ++k) {
      dot(result.jacobian(k, i), nullptr, 0, differences(0, k), 1, result.basis_inverse(i, 0), 1, n,
          bits);
    }
  });
  return result;
}

BallMatrix krylov_tail(const BallMatrix& C, const BallMatrix& d, Bits bits, Arithmetic arithmetic) {
  return rows_of(krylov_sequence(C, d, C.rows() + 1, bits, arithmetic), C.rows(), 1);
}

BallMatrix approx_newton_residual(const BallMatrix& basis_inverse, const BallMatrix& tail,
                                  Bits bits) {
  return reciprocal_terms(determinant(basis_inverse, tail, bits, Arithmetic::approximate), bits);
}

std::optional<BallMatrix> approx_newton_residual(const BallMatrix& C, const BallMatrix& d,
                                                 Bits tail_bits, Bits bits) {
  const int n = C.rows();
  const BallMatrix sequence = krylov_sequence(C, d, n + 1, tail_bits, Arithmetic::approximate);
  BallMatrix basis(n, n);
  BallMatrix tail(n, 1);
  arb_mat_transpose(basis, rows_of(sequence, 0, n));
  arb_mat_transpose(tail, rows_of(sequence, n, 1));
  const auto factors = factorise(basis, bits, Arithmetic::approximate);
  if (!factors) return std::nullopt;
  const BallMatrix coordinates = approx_solve(*factors, tail, bits);
  BallMatrix q(1, n + 1);
  arb_one(q(0, 0));
  for (int j = 0; j < n; ++j) arb_neg(q(0, n - j), coordinates(j, 0));
  return reciprocal_terms(q, bits);
}

BallMatrix determinant_residual(const BallMatrix& basis_inverse, const BallMatrix& tail,
                                Bits bits) {
  return without_constant_term(determinant(basis_inverse, tail, bits, Arithmetic::enclosing));
}

}  // namespace sdckit::detail
