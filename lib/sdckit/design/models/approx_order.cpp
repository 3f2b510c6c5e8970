// The order and the principal error norm in double precision, with no error bound.
#include "sdckit/design/models/approx_analysis.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/kernel/series.hpp"

namespace sdckit::detail {
namespace {

constexpr int largest_screened_tree = 9;

/// Relative to the exact weight 1/γ.
bool is_met(double defect, double density) { return std::abs(defect) * density < 1e-10; }

/// One term of the result.
double output_term(const StepRule<double>& rule, const double* slopes, const double* stages) {
  return row_product(rule.output, rule.size, 0, rule.integrates ? slopes : stages);
}

}  // namespace

ApproxOrder::ApproxOrder() { forest_.grow_to(largest_screened_tree); }

ApproxAccuracy ApproxOrder::linear(const Step<double>& step, int guaranteed) {
  // No sweep gains more than two orders, and M nodes give at most 2M. The rest is to spare.
  const int degree = 2 * std::min(step.sweeps, step.size) + 3;
  StageSeries series(Doubles(step.size, 1), degree);
  for (const SplitSweep<double>& sweep : step.listed) series.sweep(sweep);
  double factorial = 1;
  for (int n = 1;; ++n) {
    factorial *= n;
    const double defect =
        output_term(step, series.term(n - 1).data(), series.term(n).data()) - 1 / factorial;
    if (n == degree || (n > guaranteed && !is_met(defect, factorial)))
      return {n - 1, std::abs(defect)};
  }
}

ApproxAccuracy ApproxOrder::nonlinear(const Step<double>& step, int guaranteed,
                                      const ApproxAccuracy& linear) const {
  if (linear.order >= largest_screened_tree) return linear;
  const int size = step.size;
  const int trees = forest_.first(linear.order + 2);
  Doubles old_slopes(static_cast<std::size_t>(trees) * size);
  std::fill_n(old_slopes.begin(), size, 1);
  Doubles slopes = old_slopes;
  Doubles stages(slopes.size());
  for (const SplitSweep<double>& sweep : step.listed) {
    old_slopes.swap(slopes);
    for (int t = 0; t < trees; ++t) {
      const Tree& tree = forest_[t];
      const double* old = &old_slopes[t * size];
      double* own = &slopes[t * size];
      for (int m = 0; t > 0 && m < size; ++m)
        own[m] = slopes[tree.stem * size + m] * stages[tree.branch * size + m];
      for (int m = 0; m < size; ++m)
        stages[t * size + m] = stage_term(sweep.implicit_part, m, old, own);
    }
  }
  for (int n = guaranteed + 1;; ++n) {
    double squares = 0;
    bool fails = n > linear.order;
    for (int t = forest_.first(n); t < forest_.first(n + 1); ++t) {
      const auto density = static_cast<double>(forest_[t].density);
      const double defect = output_term(step, &slopes[t * size], &stages[t * size]) - 1 / density;
      fails = fails || !is_met(defect, density);
      squares += std::pow(defect / static_cast<double>(forest_[t].symmetry), 2);
    }
    if (fails) return {n - 1, std::sqrt(squares)};
  }
}

}  // namespace sdckit::detail
