// Preconditioners taken from Q or from its factors.
#pragma once

#include "sdckit/collocation/sweep.hpp"

namespace sdckit::detail {

Sweep diagonal_of_Q(const SharedCollocation& collocation);
Sweep lower_triangle_of_Q(const SharedCollocation& collocation);

/// factor · Uᵀ, where Qᵀ = LU without pivoting (Weiser 2015).
Sweep lu_factor(const SharedCollocation& collocation, int factor);
/// The diagonal of that U.
Sweep lu_diagonal(const SharedCollocation& collocation);

}  // namespace sdckit::detail
