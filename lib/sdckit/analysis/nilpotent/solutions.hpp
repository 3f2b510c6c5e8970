// The solutions of the system of MIN-SR-S for one set of nodes.
#pragma once

#include <functional>

#include "sdckit/analysis/nilpotent/solution_box.hpp"
#include "sdckit/method.hpp"
#include "sdckit/method/nilpotent/nilpotent_diagonal.hpp"

namespace sdckit::detail {

/// A box for each of the different solutions that the paths lead to, in the order of the paths. A
/// path that is lost, or ends with another, is followed again with more care.
std::vector<SolutionBox> solution_boxes(const MinorSystem& system);

/// A real solution that is proved to exist: its entries without a node at 0, in narrow balls.
using ProvedDiagonal = Reals;

struct SolutionList {
  /// Complex ones included.
  int count = 0;
  /// In the order of their entries.
  std::vector<ProvedDiagonal> real;
  /// Why there may be others. Empty when it is proved that there are none.
  std::string why_incomplete;
};

/// MIN-SR-S on the nodes of the method.
Method nodes_of(const Method& method);

/// For at most `most_unknowns` nodes that are not 0.
SolutionList all_solutions(const SharedCollocation& collocation);

/// Positive solutions, from `starts` runs of Ceres Solver. It ends early once `should_stop`.
SolutionList searched_solutions(const Method& nodes, int starts,
                                const std::function<bool()>& should_stop = {});

/// The solution at the working precision, with all M entries. Throws SolverError.
Reals refined(const SharedCollocation& collocation, const ProvedDiagonal& solution);

/// Whether a solution with all M entries is this one, as far as balls can tell.
bool is_same_solution(const Reals& diagonal, const ProvedDiagonal& solution);

/// "nilpotent:…", with five digits or as many more as lead to this solution.
std::string precond_for(const SharedCollocation& collocation, const ProvedDiagonal& solution);

}  // namespace sdckit::detail
