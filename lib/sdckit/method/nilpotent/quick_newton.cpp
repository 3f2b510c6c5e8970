#include "sdckit/method/nilpotent/quick_newton.hpp"

#include <algorithm>

#include "sdckit/method/nilpotent/nilpotency_system.hpp"
#include "sdckit/number/double_pair.hpp"
#include "sdckit/support/length.hpp"

namespace sdckit::detail {
namespace {

using Pairs = std::vector<DoublePair>;
using PairRows = std::vector<Pairs>;

/// target += factor·source, for as many entries as `target` has.
void add_multiple(Pairs& target, DoublePair factor, const DoublePair* source, int first = 0) {
  for (int j = first; j < length(target); ++j) target[j] = target[j] + factor * source[j];
}

/// The transpose of balanced_inverse_of_Q().
PairRows cauchy_columns(const std::vector<double>& nodes, int skip) {
  PairRows columns(nodes.size(), Pairs(nodes.size()));
  for (int i = 0; i < length(nodes); ++i) {
    columns[i][i] = DoublePair{skip + 1.0} / DoublePair{nodes[i]};
    for (int j = 0; j < length(nodes); ++j) {
      if (j == i) continue;
      columns[j][i] = DoublePair{1} / DoublePair::sum(nodes[i], -nodes[j]);
      columns[i][i] = columns[i][i] + columns[j][i];
    }
  }
  return columns;
}

/// Gauss and Jordan's elimination: (A, B) becomes (…, A⁻¹B). A singular A leaves NaNs.
void eliminate_leading_square(PairRows& rows) {
  for (int k = 0; k < length(rows); ++k) {
    rows[k].swap(*std::ranges::max_element(
        rows.begin() + k, rows.end(), {}, [&](const Pairs& row) { return std::abs(row[k].high); }));
    const DoublePair reciprocal = DoublePair{1} / rows[k][k];
    for (DoublePair& entry : rows[k]) entry = entry * reciprocal;
    for (int i = 0; i < length(rows); ++i) {
      if (i != k) add_multiple(rows[i], -rows[i][k], rows[k].data(), k + 1);
    }
  }
}

/// The relative changes of d. The steps are those of linearise() and approx_newton_residual().
Pairs newton_changes(const PairRows& columns, const std::vector<double>& d) {
  const int n = length(d);
  PairRows sequence(2 * d.size(), Pairs(n));
  for (int i = 0; i < n; ++i) sequence[0][i] = {krylov_start(n, i)};
  for (int k = 1; k < 2 * n; ++k) {
    for (int j = 0; j < n; ++j) add_multiple(sequence[k], sequence[k - 1][j], columns[j].data());
    for (int i = 0; i < n; ++i)
      sequence[k][i] = sequence[k - 1][i] - DoublePair{d[i]} * sequence[k][i];
  }
  PairRows basis(sequence.begin(), sequence.begin() + n);
  for (int i = 0; i < n; ++i) {
    basis[i].resize(2 * d.size());
    basis[i][n + i] = {1};
  }
  eliminate_leading_square(basis);

  // Kⁿv in that basis holds the coefficients of q, from which those of 1/q follow.
  Pairs minus_q(n);
  for (int i = 0; i < n; ++i) add_multiple(minus_q, sequence[n][i], &basis[i][n]);
  Pairs reciprocal(n + 1);
  reciprocal[0] = {1};
  for (int k = 1; k <= n; ++k) {
    for (int j = 1; j <= k; ++j) reciprocal[k] = reciprocal[k] + minus_q[n - j] * reciprocal[k - j];
  }

  PairRows system(n, Pairs(n + 1));
  Pairs differences(2 * d.size() - 1);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j + 1 < 2 * n; ++j) differences[j] = sequence[j][i] - sequence[j + 1][i];
    Pairs column(n);
    for (int j = 0; j < n; ++j) add_multiple(column, basis[i][n + j], &differences[j]);
    for (int k = 0; k < n; ++k) system[k][i] = column[k];
    system[i][n] = reciprocal[i + 1];
  }
  eliminate_leading_square(system);
  Pairs changes;
  for (const Pairs& row : system) changes.push_back(row[n]);
  return changes;
}

}  // namespace

std::optional<std::vector<double>> approx_quick_root(const std::vector<double>& nodes, int skip,
                                                     const std::vector<double>& start) {
  const PairRows columns = cauchy_columns(nodes, skip);
  std::vector<double> d = start;
  for (int count = 0; count < most_search_steps; ++count) {
    const Pairs changes = newton_changes(columns, d);
    double size = 0;
    for (const DoublePair& change : changes) {
      if (!(std::abs(change.high) < 256)) return std::nullopt;
      size = std::max(size, std::abs(change.high));
    }
    const double damping = std::min(1.0, largest_relative_step / size);
    for (int i = 0; i < length(d); ++i) d[i] += d[i] * damping * changes[i].high;
    // The next step would be about the square of this one.
    if (size < 0x1p-26) return d;
  }
  return std::nullopt;
}

}  // namespace sdckit::detail
