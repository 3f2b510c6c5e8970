#include "sdckit/design/discrete/discrete_search.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/method/nilpotent/nilpotent_diagonal.hpp"
#include "sdckit/support/parallel.hpp"

namespace sdckit::detail {
namespace {

/// Empty when it finds none. Some solutions grow with the nodes, and others jump about.
Doubles solution_from_random_start(const Method& method, Random random) {
  const PrecisionScope precision(96);
  const SharedCollocation collocation = Scheme(method).collocation();
  const int skip = collocation->explicit_stages();
  Doubles start = approx(collocation->nodes());
  start.erase(start.begin(), start.begin() + skip);
  const double spread = 2.0 * collocation->size();
  const bool follows_nodes = random.below(2) == 0;
  for (double& entry : start)
    entry = (follows_nodes ? entry : 0.5) * std::pow(spread, -random.share());
  auto root = NilpotentDiagonal::search(collocation, start);
  if (!root) return {};
  try {
    Doubles diagonal = approx(root->enclose());
    diagonal.insert(diagonal.begin(), skip, 0);
    return diagonal;
  } catch (const SolverError&) {
    return {};
  }
}

}  // namespace

std::vector<DiagonalSweep> nilpotent_sweeps(Method method, std::uint64_t seed,
                                            const Deadline& deadline) {
  method.precond = "min-sr-s";
  method.custom_precond.clear();
  const int size = Scheme(method).size();
  std::vector<DiagonalSweep> choices;
  try {
    choices.push_back(min_sr_s_sweep(method));
  } catch (const SolverError&) {
    // A user's nodes may have no increasing solution, and yet others.
  }
  std::vector<Doubles> found(std::min(10 << size, 640));
  parallel_for(length(found), [&](int i) {
    if (!deadline.has_passed()) found[i] = solution_from_random_start(method, Random(seed, i));
  });
  for (const Doubles& diagonal : found) {
    const auto is_same = [&](const DiagonalSweep& known) {
      return std::ranges::equal(known.entries, diagonal,
                                [](double a, double b) { return std::abs(a - b) <= 1e-9 * b; });
    };
    if (diagonal.empty() || std::ranges::min(diagonal) < 0 || std::ranges::any_of(choices, is_same))
      continue;
    choices.push_back({replaced(diagonal_sweep(diagonal, 5).text, "diag:", "nilpotent:"),
                       diagonal,
                       {.nilpotent_solution = NilpotentSolution()}});
  }
  return choices;
}

}  // namespace sdckit::detail
