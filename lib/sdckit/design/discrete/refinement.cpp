// Continuous optimisation of a candidate, and the way back to short exact numbers.
#include "sdckit/design/discrete/discrete_search.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/optimise/optimise.hpp"

namespace sdckit::detail {
namespace {

/// The unknowns are logarithms of factors on the start's entries, which keeps those positive.
class Variation {
 public:
  Variation(const Candidate& start, Freedom freedom, const Screen& screen)
      : start_(start.sequence),
        rule_(screen.rule()),
        width_(freedom == Freedom::divisors ? 1 : rule_.size - rule_.explicit_stages) {
    // A sweep is free when a small change costs no equality, given the others that are free. The
    // last ones come first: they do not interrupt a run of divisors.
    for (int k = length(start_) - 1; k >= 0; --k) {
      if (freedom == Freedom::divisors && !start_[k].kind.scales_nodes) continue;
      free_.push_back(k);
      Doubles probe(size());
      for (int i = 0; i < size(); ++i) probe[i] = 1e-3 * std::sqrt(i + 2.0);
      const Score changed = screen.score(at(probe));
      const bool loses_order = changed.is_feasible() && changed.rank() > start.score.rank() + 20;
      if (changed.shortfall > start.score.shortfall || loses_order) free_.pop_back();
    }
  }

  int size() const { return length(free_) * width_; }

  /// Its entries are set, but its texts are not.
  Sequence at(const Doubles& point) const {
    Sequence sequence = start_;
    for (int f = 0; f < length(free_); ++f) {
      DiagonalSweep& sweep = sequence[free_[f]];
      sweep.kind = {.scales_nodes = width_ == 1 && sweep.kind.scales_nodes};
      for (int m = rule_.explicit_stages; m < rule_.size; ++m) {
        const double moved =
            sweep.entries[m] * std::exp(point[f * width_ + (m - rule_.explicit_stages) % width_]);
        // Beyond this a sweep does nothing, or is explicit in all but name.
        sweep.entries[m] = std::clamp(moved, rule_.nodes[m] / 1000, rule_.nodes[m] * 20);
      }
    }
    return sequence;
  }

  Sequence rounded(const Doubles& point, int digits) const {
    Sequence sequence = at(point);
    for (const int k : free_) {
      DiagonalSweep& sweep = sequence[k];
      sweep = sweep.kind.scales_nodes ? rounded_divisor_sweep(rule_.nodes, sweep.entries, digits)
                                      : diagonal_sweep(sweep.entries, digits);
    }
    return sequence;
  }

 private:
  const Sequence& start_;
  const ApproxCollocation& rule_;
  int width_;
  std::vector<int> free_;
};

}  // namespace

Candidate refine(const Candidate& start, Freedom freedom, const Screen& screen,
                 const Deadline& deadline, double least_gain) {
  const Variation variation(start, freedom, screen);
  const int size = variation.size();
  if (size == 0) return start;
  constexpr double safety = 0.01;
  Doubles point(size);
  // A simplex that has collapsed against a constraint gets a new start.
  for (const double step : {0.3, 0.1}) {
    const double seconds = deadline.seconds_left();
    if (seconds <= 0) break;
    point =
        approx_minimum(
            [&](const Doubles& x) { return screen.score(variation.at(x), safety).rank(); }, point,
            {.step = step,
             .most_evaluations = 100 * size,
             .tolerance = 1e-5,
             .seconds = seconds,
             .in_subspaces = size > 12})
            .point;
  }
  Candidate best = start;
  for (int digits = 1; digits <= 5; ++digits) {
    Candidate next = screen.candidate(variation.rounded(point, digits));
    if (next.score.rank() < best.score.rank() - least_gain) best = std::move(next);
  }
  return best;
}

}  // namespace sdckit::detail
