// Lower-triangular preconditioners that step from node to node.
#pragma once

#include "sdckit/collocation/sweep.hpp"

namespace sdckit::detail {

/// The θ-method: implicit Euler for θ = 1, explicit Euler for 0, the trapezoidal rule for 1/2.
Sweep theta_method(const SharedCollocation& collocation, const Rational& theta);

/// The explicit two-step method of order two on unequal steps; leapfrog on equal ones.
Sweep second_order_explicit(const SharedCollocation& collocation);

}  // namespace sdckit::detail
