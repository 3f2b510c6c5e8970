#include "sdckit/design/discrete/discrete_search.hpp"

#include <algorithm>

#include "sdckit/analysis/nilpotent/solutions.hpp"

namespace sdckit::detail {

std::vector<DiagonalSweep> nilpotent_sweeps(const Method& method, const Deadline& deadline) {
  const PrecisionScope precision(minor_bits);
  const Method nodes = nodes_of(method);
  const Scheme scheme(nodes);
  const int skip = scheme.rule().explicit_stages();
  std::vector<DiagonalSweep> choices;
  Reals min_sr_s;
  try {
    choices.push_back(min_sr_s_sweep(nodes));
    min_sr_s = scheme.sweep(1).q_delta().diagonal();
  } catch (const SolverError&) {
    // A user's nodes may have no increasing solution, and yet others.
  }
  // The paths of seven nodes take about a second, and those of eight a third of the usual limit.
  const int unknowns = scheme.size() - skip;
  const SolutionList list =
      unknowns <= 6 || (unknowns == 7 && deadline.seconds_left() > 3)
          ? all_solutions(scheme.collocation())
          : searched_solutions(nodes, 2000, [&] { return deadline.has_passed(); });
  for (const ProvedDiagonal& solution : list.real) {
    Doubles diagonal = approx(solution);
    if (std::ranges::min(diagonal) < 0 ||
        (!min_sr_s.empty() && is_same_solution(min_sr_s, solution)))
      continue;
    diagonal.insert(diagonal.begin(), skip, 0);
    choices.push_back({precond_for(scheme.collocation(), solution),
                       diagonal,
                       {.nilpotent_solution = NilpotentSolution()}});
  }
  return choices;
}

}  // namespace sdckit::detail
