// The three orders of a scheme, by its order conditions.
#pragma once

#include <optional>

#include "sdckit/analysis/basis.hpp"
#include "sdckit/number/decider.hpp"

namespace sdckit::detail {

inline constexpr int order_node_limit = 32;

/// Throws LimitError past that limit.
void require_order_size(const MethodInfo& method);

struct Failure {
  /// As condition_text() writes it.
  std::string condition;
  Real residual;
  /// What rounding could have explained.
  Real allowance{};
};

struct Orders {
  int nonlinear = 0;
  bool is_lower_bound = false;
  int linear = 0;
  int stage = 0;
  std::optional<Real> error_norm;
  std::optional<Failure> failure;
  /// The largest residual that was let pass.
  Real tolerated;
  /// Those of each part of an IMEX method alone.
  std::vector<Orders> parts;
};

/// A condition that is met within the tolerance only makes the evidence `numerical`.
Orders find_orders(const Scheme& scheme, const Rational& tolerance, Decider& decider);

/// Lowers the linear and the stage order of a pair to those of its parts.
void set_parts(Orders& pair, std::vector<Orders> parts);

/// All zero when Butcher's C(q + 1) holds, given C(q).
Reals stage_defects(const Scheme& scheme, const Basis& basis, int q);

}  // namespace sdckit::detail
