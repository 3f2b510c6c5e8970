// Rounded decimals cannot meet an equation. So L-stability, nilpotency and extra orders come from
// sweeps of an exact form, and a search with gradients varies the others.
#include "sdckit/design/searches.hpp"

#include <algorithm>
#include <cmath>

namespace sdckit::detail {
namespace {

int shortfall_of(const Skeleton& skeleton, const Screen& screen) {
  Sequence sequence;
  for (const std::optional<DiagonalSweep>& sweep : skeleton) {
    Doubles generic = screen.rule().nodes;
    for (double& entry : generic) entry *= 0.3 + 0.1 * std::sin(7 * entry + length(sequence));
    sequence.push_back(sweep.value_or(diagonal_sweep(generic, 8)));
  }
  return screen.score(sequence).shortfall;
}

std::vector<Skeleton> all_skeletons(const ApproxCollocation& rule, int sweeps,
                                    const std::vector<Sequence>& runs) {
  std::vector<Skeleton> all;
  for (int prefix = 0; prefix <= sweeps; ++prefix) {
    for (int first = 1; first <= (prefix > 0 ? 2 : 1); ++first) {
      Skeleton skeleton(sweeps);
      for (int k = 0; k < prefix; ++k) skeleton[k] = divisor_sweep(rule.nodes, first + 2 * k);
      all.push_back(skeleton);
      for (const Sequence& run : runs) {
        for (int place = prefix; place + length(run) <= sweeps; ++place)
          std::ranges::copy(run, all.emplace_back(skeleton).begin() + place);
      }
    }
  }
  return all;
}

}  // namespace

std::vector<Skeleton> freest_skeletons(const Screen& screen, int sweeps,
                                       const DiagonalSweep& nilpotent,
                                       const DesignOptions& options) {
  const ApproxCollocation& rule = screen.rule();
  std::vector<Sequence> runs(1);
  for (int divisor = rule.explicit_stages + 1; divisor <= rule.size; ++divisor)
    runs[0].push_back(divisor_sweep(rule.nodes, divisor));
  if (!options.divisors_only) runs.emplace_back(runs[0].size(), nilpotent);
  const std::vector<Skeleton> all = all_skeletons(rule, sweeps, runs);
  const Requirements& require = options.require;
  const bool opens_with_one =
      rule.integrates &&
      (require.a_stable || require.l_stable || require.alpha_degrees || require.r_infinity ||
       require.real_interval == Number("inf") || require.imaginary_interval == Number("inf"));
  std::vector<Skeleton> found;
  for (int free = sweeps; free >= 0 && found.empty(); --free) {
    std::ranges::copy_if(all, std::back_inserter(found), [&](const Skeleton& skeleton) {
      return std::ranges::count_if(skeleton, std::logical_not()) == free &&
             (!opens_with_one || (skeleton[0] && skeleton[0]->kind.whole_divisor == 1)) &&
             shortfall_of(skeleton, screen) == 0;
    });
  }
  return found.empty() ? std::vector(1, all[0]) : found;
}

}  // namespace sdckit::detail
