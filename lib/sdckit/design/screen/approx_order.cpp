// The order and the principal error norm in double precision, with no error bound.
#include "sdckit/design/screen/approx_analysis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sdckit::detail {
namespace {

constexpr int largest_screened_tree = 9;

/// Relative to the exact weight 1/γ.
bool is_met(double defect, double density) { return std::abs(defect) * density < 1e-10; }

}  // namespace

ApproxOrder::ApproxOrder(ApproxCollocation rule) : rule_(std::move(rule)) {
  forest_.grow_to(largest_screened_tree);
}

void ApproxOrder::integrate(const DiagonalSweep& sweep, const double* old_slopes,
                            const double* slopes, double* stages) const {
  const double* row = rule_.Q.data();
  for (int m = 0; m < rule_.size; ++m, row += rule_.size) {
    stages[m] = std::inner_product(row, row + rule_.size, old_slopes,
                                   sweep.entries[m] * (slopes[m] - old_slopes[m]));
  }
}

double ApproxOrder::output(const double* slopes, const double* stages) const {
  return std::inner_product(rule_.output.begin(), rule_.output.end(),
                            rule_.integrates ? slopes : stages, 0.0);
}

ApproxAccuracy ApproxOrder::linear(const Sequence& sequence) const {
  const std::size_t size = rule_.size;
  // Row n multiplies z^n in the stages, and is the slope of row n + 1.
  const int count = std::min(2 * length(sequence), 2 * rule_.size) + 4;
  Doubles old_terms(count * size);
  std::fill_n(old_terms.begin(), size, 1);
  Doubles terms = old_terms;
  for (const DiagonalSweep& sweep : sequence) {
    old_terms.swap(terms);
    for (int n = 1; n < count; ++n)
      integrate(sweep, &old_terms[(n - 1) * size], &terms[(n - 1) * size], &terms[n * size]);
  }
  const int guaranteed = rule_.guaranteed_order(sequence);
  double factorial = 1;
  for (int n = 1;; ++n) {
    factorial *= n;
    const double defect = output(&terms[(n - 1) * size], &terms[n * size]) - 1 / factorial;
    if (n == count - 1 || (n > guaranteed && !is_met(defect, factorial)))
      return {n - 1, std::abs(defect)};
  }
}

ApproxAccuracy ApproxOrder::nonlinear(const Sequence& sequence,
                                      const ApproxAccuracy& linear) const {
  if (linear.order >= largest_screened_tree) return linear;
  const std::size_t size = rule_.size;
  const int trees = forest_.first(linear.order + 2);
  Doubles old_slopes(trees * size);
  std::fill_n(old_slopes.begin(), size, 1);
  Doubles slopes = old_slopes;
  Doubles stages(slopes.size());
  for (const DiagonalSweep& sweep : sequence) {
    old_slopes.swap(slopes);
    for (int t = 0; t < trees; ++t) {
      const Tree& tree = forest_[t];
      for (std::size_t m = 0; t > 0 && m < size; ++m)
        slopes[t * size + m] = slopes[tree.stem * size + m] * stages[tree.branch * size + m];
      integrate(sweep, &old_slopes[t * size], &slopes[t * size], &stages[t * size]);
    }
  }
  for (int n = rule_.guaranteed_order(sequence) + 1;; ++n) {
    double squares = 0;
    bool fails = n > linear.order;
    for (int t = forest_.first(n); t < forest_.first(n + 1); ++t) {
      const auto density = static_cast<double>(forest_[t].density);
      const double defect = output(&slopes[t * size], &stages[t * size]) - 1 / density;
      fails = fails || !is_met(defect, density);
      squares += std::pow(defect / static_cast<double>(forest_[t].symmetry), 2);
    }
    if (fails) return {n - 1, std::sqrt(squares)};
  }
}

}  // namespace sdckit::detail
