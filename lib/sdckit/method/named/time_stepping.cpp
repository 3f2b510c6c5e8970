// Lower-triangular preconditioners that step from node to node.
#include "sdckit/method/named/classic.hpp"

namespace sdckit::detail {
namespace {

/// τ_m − τ_(m−1), with τ_0 = 0.
Reals node_spacing(const Collocation& collocation) {
  return row_differences(RealMatrix::from_rows({collocation.nodes()}).transposed()).column(0);
}

/// The share of the first step, from 0 to τ₁, that takes its slope at 0.
std::function<Reals()> first_step(const SharedCollocation& collocation, const Rational& share) {
  return [=] { return Reals(collocation->size(), collocation->nodes()[0] * share); };
}

}  // namespace

Sweep theta_method(const SharedCollocation& collocation, const Rational& theta) {
  const auto s_delta = [=] {
    const Reals h = node_spacing(*collocation);
    RealMatrix steps = RealMatrix::from_diagonal(scaled(h, theta));
    for (int m = 1; m < steps.rows(); ++m) steps(m, m - 1) = h[m] * (1 - theta);
    return steps;
  };
  const auto q_delta = [=] {
    RealMatrix sums = s_delta();
    for (int i = 1; i < sums.rows(); ++i) {
      for (int j = 0; j < i; ++j) sums(i, j) += sums(i - 1, j);
    }
    return sums;
  };
  return {.q_delta = q_delta,
          .s_delta = s_delta,
          .dtau = theta == Rational(1) ? nullptr : first_step(collocation, 1 - theta),
          .integrates_constants = theta == Rational(1) || collocation->explicit_stages() == 1};
}

Sweep second_order_explicit(const SharedCollocation& collocation) {
  // The parabola through three values has the slope f at the middle one. With r = h_m / h_(m−1):
  // u_m − u_(m−1) = h_m·(1 + r)·f − r²·(u_(m−1) − u_(m−2)). After a node at 0, r is taken as 0.
  const auto q_delta = [=] {
    const Reals h = node_spacing(*collocation);
    const int size = length(h);
    const int centre = collocation->is_symmetric() && size % 2 == 1 ? size / 2 : -1;
    RealMatrix rows(size, size);
    for (int m = 1; m < size; ++m) {
      const Real ratio = h[m - 1].is_zero() ? 0 : (m - 1 == centre ? 1 : h[m] / h[m - 1]);
      rows(m, m - 1) = h[m] * (1 + ratio);
      for (int j = 0; j + 1 < m; ++j)
        rows(m, j) = (1 - ratio * ratio) * rows(m - 1, j) + ratio * ratio * rows(m - 2, j);
    }
    return rows;
  };
  return {.q_delta = q_delta, .dtau = first_step(collocation, 1)};
}

}  // namespace sdckit::detail
