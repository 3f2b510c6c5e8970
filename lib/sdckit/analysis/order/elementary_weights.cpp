#include "sdckit/analysis/order/elementary_weights.hpp"

namespace sdckit::detail {
namespace {

int key(int tree, int sweep) { return tree * (largest_tree + 1) + sweep; }

}  // namespace

ElementaryWeights::ElementaryWeights(Basis basis, int sweeps, const Forest& forest)
    : basis_(std::move(basis)), sweeps_(sweeps), forest_(forest) {
  for (int k = 1; k <= std::min(sweeps, largest_tree); ++k) {
    q_deltas_.push_back(basis_.q_delta(k));
    rests_.push_back(basis_.nonstiff_matrix(k));
  }
}

Real ElementaryWeights::defect(int tree) {
  const int sweep = effective(tree, sweeps_);
  return basis_.output(basis_.integrates ? slopes(tree, sweep) : stages(tree, sweep)) -
         Rational(1, forest_[tree].density);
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
  if (t.order == 1) return basis_.ones;
  if (sweep == 0) return Reals(basis_.ones.size());
  const Reals& branch = kept_stages(t.branch, sweep);
  return t.stem == 0 ? branch : basis_.multiply(kept_slopes(t.stem, sweep), branch);
}

Reals ElementaryWeights::stages(int tree, int sweep) {
  if (sweep == forest_[tree].order) return basis_.Q * slopes(tree, sweep);
  const Reals own = q_deltas_[sweep - 1] * slopes(tree, sweep);
  return rests_[sweep - 1].is_zero() ? own : sum(own, rests_[sweep - 1] * slopes(tree, sweep - 1));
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
