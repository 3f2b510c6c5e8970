// Newton's method for the system of nilpotency_system.hpp in pairs of doubles. For a few nodes
// their 106 bits outlast the cancellation, and the search takes a fraction of its time in Arb.
#pragma once

#include <optional>
#include <vector>

namespace sdckit::detail {

inline constexpr int most_quick_unknowns = 17;

/// The solution that is reached from `start`, with about twelve right digits but no error bound.
/// `nodes` lacks a node at 0, and `skip` is 1 if there is one. `nullopt` when it does not converge.
std::optional<std::vector<double>> approx_quick_root(const std::vector<double>& nodes, int skip,
                                                     const std::vector<double>& start);

}  // namespace sdckit::detail
