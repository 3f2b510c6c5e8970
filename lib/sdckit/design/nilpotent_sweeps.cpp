#include "sdckit/design/searches.hpp"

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
  constexpr int most_for_paths = 7;
  constexpr double seconds_for_most = 3;
  constexpr int starts = 2000;
  const int unknowns = scheme.size() - skip;
  const bool has_time = unknowns < most_for_paths || deadline.seconds_left() > seconds_for_most;
  const SolutionList list =
      unknowns <= most_for_paths && has_time
          ? all_solutions(scheme.collocation())
          : searched_solutions(nodes, starts, [&] { return deadline.has_passed(); });
  for (const ProvedDiagonal& solution : list.real) {
    if (deadline.has_passed()) break;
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
