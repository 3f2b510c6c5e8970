#include "sdckit/analysis/order/order_conditions.hpp"

namespace sdckit::detail {
namespace {

int key(int tree, int sweep) { return tree * (largest_tree + 2) + sweep; }

/// The row that gives basis.output(matrix·x).
RealMatrix output_row(const Basis& basis, const RealMatrix& matrix) {
  RealMatrix row(1, matrix.cols());
  for (int j = 0; j < matrix.cols(); ++j) row(0, j) = basis.output(matrix.column(j));
  return row;
}

}  // namespace

ElementaryWeights::ElementaryWeights(Bases bases, int sweeps, const Forest& forest)
    : bases_(std::move(bases)),
      sweeps_(sweeps),
      forest_(forest),
      q_deltas_(bases_.size()),
      rests_(bases_.size()) {
  for (int colour = 0; colour < length(bases_); ++colour) {
    for (int k = 1; k <= std::min(sweeps, forest.largest_order() + 1); ++k) {
      q_deltas_[colour].push_back(bases_[colour].q_delta(k));
      rests_[colour].push_back(bases_[colour].nonstiff_matrix(k));
    }
    const Basis& basis = bases_[colour];
    outputs_.push_back({output_row(basis, basis.Q), output_row(basis, q_deltas_[colour].back()),
                        output_row(basis, rests_[colour].back())});
  }
}

Real ElementaryWeights::defect(int tree) {
  const Tree& t = forest_[tree];
  const int sweep = effective(tree, sweeps_);
  const Basis& basis = bases_[t.colour];
  const Rational expected(1, t.density);
  if (basis.integrates) return basis.output(slopes(tree, sweep)) - expected;
  const OutputRows& rows = outputs_[t.colour];
  // Exact stages with an irrational output cancel exactly only before it is taken.
  if (basis.Q.is_exact() && !rows.Q.is_exact()) return basis.output(stages(tree, sweep)) - expected;
  if (sweep == last_sweep(tree)) return (rows.Q * slopes(tree, sweep))[0] - expected;
  const Real own = (rows.q_delta * slopes(tree, sweep))[0] - expected;
  return rows.rest.is_zero() ? own : own + (rows.rest * slopes(tree, sweep - 1))[0];
}

Reals ElementaryWeights::defects(int order) {
  Reals all;
  for (int t = forest_.first(order); t < forest_.first(order + 1); ++t) all.push_back(defect(t));
  return all;
}

Real ElementaryWeights::error_norm(int order, const Reals& defects) const {
  Real squares;
  for (int i = 0; i < length(defects); ++i) {
    const Real term = defects[i] / forest_[forest_.first(order) + i].symmetry;
    squares += term * term;
  }
  return sqrt(squares);
}

Reals ElementaryWeights::slopes(int tree, int sweep) {
  const Tree& t = forest_[tree];
  const Basis& basis = bases_[0];
  if (t.order == 1) return basis.ones;
  if (sweep == 0) return Reals(basis.ones.size());
  const Reals& branch = kept_stages(t.branch, sweep);
  return forest_[t.stem].order == 1 ? branch : basis.multiply(kept_slopes(t.stem, sweep), branch);
}

Reals ElementaryWeights::stages(int tree, int sweep) {
  const int colour = forest_[tree].colour;
  if (sweep == last_sweep(tree)) return bases_[colour].Q * slopes(tree, sweep);
  const Reals own = q_deltas_[colour][sweep - 1] * slopes(tree, sweep);
  const RealMatrix& rest = rests_[colour][sweep - 1];
  return rest.is_zero() ? own : sum(own, rest * slopes(tree, sweep - 1));
}

const Reals& ElementaryWeights::kept_slopes(int tree, int sweep) {
  sweep = effective(tree, sweep);
  Reals& kept = slopes_[key(tree, sweep)];
  if (kept.empty()) kept = slopes(tree, sweep);
  return kept;
}

const Reals& ElementaryWeights::kept_stages(int tree, int sweep) {
  sweep = effective(tree, sweep);
  Reals& kept = stages_[key(tree, sweep)];
  if (kept.empty()) kept = stages(tree, sweep);
  return kept;
}

}  // namespace sdckit::detail
