// The three orders of a scheme, by its order conditions.
#pragma once

#include <optional>

#include "sdckit/number/decider.hpp"
#include "sdckit/precondition/scheme.hpp"

namespace sdckit::detail {

inline constexpr int order_node_limit = 32;

/// Throws LimitError past that limit.
void require_order_size(const MethodInfo& method);

struct Orders {
  int nonlinear = 0;
  bool is_lower_bound = false;
  int linear = 0;
  int stage = 0;
  std::optional<Real> error_norm;
};

/// A condition that is met within the tolerance only makes the evidence `numerical`.
Orders find_orders(const Scheme& scheme, const Rational& tolerance, Decider& decider);

/// What OrderOptions::tolerance defaults to.
Rational default_tolerance(const Method& method);

}  // namespace sdckit::detail
