// The preconditioners that are older than MIN-SR.
#pragma once

#include <string_view>

#include "sdckit/collocation/collocation.hpp"
#include "sdckit/collocation/sweep.hpp"

namespace sdckit::detail {

Sweep diagonal_of_Q(const SharedCollocation& collocation);
Sweep lower_triangle_of_Q(const SharedCollocation& collocation);

/// factor · Uᵀ, where Qᵀ = LU without pivoting (Weiser 2015).
Sweep lu_factor(const SharedCollocation& collocation, int factor);
/// The diagonal of that U.
Sweep lu_diagonal(const SharedCollocation& collocation);

/// The θ-method: implicit Euler for θ = 1, explicit Euler for 0, the trapezoidal rule for 1/2.
Sweep theta_method(const SharedCollocation& collocation, const Rational& theta);

/// The explicit two-step method of order two on unequal steps; leapfrog on equal ones.
Sweep second_order_explicit(const SharedCollocation& collocation);

/// The diagonal `vdhs`, `min3` or `min`, exactly as printed. Throws NoSuchMethod, listing where it
/// exists, when none was published for these nodes.
Reals published_diagonal(std::string_view name, const Collocation& collocation);

inline constexpr int min_search_node_limit = 12;

/// The diagonal at which a direct search on ρ(K_S) in double precision stalls, in the manner of
/// Speck (2018). It need not be a minimum, and depends on the versions of NLopt and Eigen. Throws
/// SolverError unless ρ(K_S) < 1.
Reals searched_diagonal(const Collocation& collocation);

}  // namespace sdckit::detail
