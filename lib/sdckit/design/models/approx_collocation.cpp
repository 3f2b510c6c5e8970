#include "sdckit/design/models/approx_analysis.hpp"

#include "sdckit/analysis/basis.hpp"
#include "sdckit/kernel/enclosed.hpp"
#include "sdckit/kernel/forward.hpp"
#include "sdckit/kernel/point_sets.hpp"

namespace sdckit::detail {

ApproxCollocation::ApproxCollocation(const Scheme& scheme)
    : explicit_stages(scheme.rule().explicit_stages()),
      limiting_order(detail::limiting_order(scheme)) {
  const PrecisionScope precision(128 + 4L * scheme.size());
  StepRule::operator=(step_rule<double>(scheme));
  nodes = approx(scheme.rule().nodes());
  weights = approx(scheme.rule().weights());
  if (const Scheme* part = scheme.explicit_part()) {
    for (const Sweep& sweep : part->preconditioner().sweeps)
      explicit_parts.push_back(sweep_part<double>(sweep.q_delta(), {}));
  }
}

std::vector<SplitSweep<double>> ApproxCollocation::sweeps_with(const Doubles& diagonals) const {
  std::vector<SplitSweep<double>> sweeps(length(diagonals) / size);
  for (int k = 0; k < length(sweeps); ++k) {
    const auto first = diagonals.begin() + k * size;
    sweeps[k].implicit_part = {size, SweepShape::diagonal, {first, first + size}};
    if (!explicit_parts.empty())
      sweeps[k].explicit_part = explicit_parts[std::min(k, length(explicit_parts) - 1)];
  }
  return sweeps;
}

int ApproxCollocation::guaranteed_order(const Sequence& sequence) const {
  return std::min(limiting_order, order_of_sweeps(kinds_of(sequence), size, integrates));
}

std::vector<CollocationAt> collocation_on_ray(const Scheme& scheme, double degrees,
                                              const Doubles& radii) {
  const PrecisionScope precision(1024);
  const StepRule<Ball> rule = step_rule<Ball>(scheme);
  std::vector<CollocationAt> samples;
  for (const double radius : radii) {
    const Point point = radius * ray_direction(degrees);
    const EnclosedPoint z(point);
    Points errors;
    EnclosedPoints stages;
    for (const EnclosedPoint& error : first_error(rule, z)) {
      errors.push_back(error.approx());
      stages.push_back(EnclosedPoint(1) - error);
    }
    const EnclosedPoint value = result_of(rule, {z}, stages.data());
    samples.push_back(
        {point, value.approx(), (norm(from_complex_ball(value)) - 1).approx(), errors});
  }
  return samples;
}

}  // namespace sdckit::detail
