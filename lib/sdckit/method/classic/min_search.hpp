#pragma once

#include "sdckit/collocation/collocation.hpp"

namespace sdckit::detail {

inline constexpr int min_search_node_limit = 12;

/// The diagonal at which a direct search on ρ(K_S) in double precision stalls, in the manner of
/// Speck (2018). It need not be a minimum, and depends on the versions of NLopt and Eigen. Throws
/// SolverError unless ρ(K_S) < 1.
Reals searched_diagonal(const Collocation& collocation);

}  // namespace sdckit::detail
