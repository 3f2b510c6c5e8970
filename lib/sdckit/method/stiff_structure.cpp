#include "sdckit/method/stiff_structure.hpp"

#include <algorithm>
#include <bitset>

#include "sdckit/limits.hpp"

namespace sdckit::detail {

SweepKind kind_of(const Sweep& sweep) {
  SweepKind kind{.scales_nodes = sweep.node_factor && sweep.node_factor->sign() != 0,
                 .nilpotent_solution = sweep.nilpotent_solution};
  if (sweep.node_factor && fmpz_is_one(sweep.node_factor->numerator()) != 0 &&
      fmpz_fits_si(sweep.node_factor->denominator()) != 0) {
    kind.whole_divisor = fmpz_get_si(sweep.node_factor->denominator());
  }
  return kind;
}

bool has_singular_error(const Sweep& sweep, int nodes, int skip) {
  if (sweep.stiff_matrix) return sweep.stiff_matrix()(0, 0).is_zero();  // It is triangular.
  const long divisor = kind_of(sweep).whole_divisor;
  return sweep.nilpotent_solution.has_value() || (sweep.integrates_constants && skip == 0) ||
         (divisor > skip && divisor <= nodes);
}

bool is_one_nilpotent_solution(const std::vector<SweepKind>& sweeps) {
  const auto& solution = sweeps[0].nilpotent_solution;
  return solution &&
         std::ranges::count(sweeps, solution, &SweepKind::nilpotent_solution) == length(sweeps);
}

int longest_nilpotent_run(const std::vector<SweepKind>& sweeps) {
  std::optional<NilpotentSolution> solution;
  int repeats = 0;
  int longest = 0;
  for (const SweepKind& sweep : sweeps) {
    if (sweep.nilpotent_solution != solution) repeats = 0;
    solution = sweep.nilpotent_solution;
    if (solution) longest = std::max(longest, ++repeats);
  }
  return longest;
}

bool cancels_stiff_error(const std::vector<SweepKind>& sweeps, int nodes, int skip) {
  std::bitset<limits::nodes + 1> divisors;
  for (const SweepKind& sweep : sweeps) {
    if (!sweep.scales_nodes) divisors.reset();
    if (sweep.whole_divisor > skip && sweep.whole_divisor <= nodes)
      divisors.set(sweep.whole_divisor);
    if (static_cast<int>(divisors.count()) == nodes - skip) return true;
  }
  return longest_nilpotent_run(sweeps) >= nodes - skip;
}

bool cancels_constants(const std::vector<SweepKind>& sweeps, int nodes) {
  const auto opening_end = std::ranges::find(sweeps, false, &SweepKind::scales_nodes);
  return std::ranges::count(sweeps.begin(), opening_end, 1, &SweepKind::whole_divisor) > 0 ||
         cancels_stiff_error(sweeps, nodes, 0);
}

}  // namespace sdckit::detail
