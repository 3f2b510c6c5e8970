#pragma once

#include "sdckit/collocation/collocation.hpp"

namespace sdckit::detail {

inline constexpr int min_search_node_limit = 12;

/// A diagonal at which a direct search on ρ(K_S) in double precision comes to rest, in the manner
/// of Speck (2018). The doubles found define the method. Throws SolverError unless ρ(K_S) < 1.
Reals searched_diagonal(const Collocation& collocation);

}  // namespace sdckit::detail
