#include "sdckit/analysis/order/order_conditions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sdckit/analysis/order/elementary_weights.hpp"
#include "sdckit/analysis/stability/stability_function.hpp"
#include "sdckit/support/report_progress.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

/// Conditions are checked in an exact basis where there is one, and else in balls.
class OrderFinder {
 public:
  OrderFinder(const Scheme& scheme, Rational tolerance, Decider& decider)
      : scheme_(scheme),
        tolerance_(std::move(tolerance)),
        decider_(decider),
        guaranteed_(guaranteed_order(scheme)) {
    const PrecisionScope unbounded(working_bits(), Exactness::unbounded);
    if (tolerance_.sign() == 0) exact_ = exact_basis(scheme);
  }

  Orders find() {
    const Basis nodal = nodal_basis(scheme_);
    {
      const PrecisionScope scope(working_bits(), exactness());
      orders_.linear = linear_order(exact_ ? *exact_ : nodal);
      orders_.stage = stage_order(exact_ ? *exact_ : nodal);
    }
    // The stage order is a lower bound that may pass the largest tree.
    if (tolerance_.sign() == 0) guaranteed_ = std::max(guaranteed_, orders_.stage);
    find_nonlinear(nodal);
    if (!orders_.is_lower_bound) orders_.stage = std::min(orders_.stage, orders_.nonlinear);
    return orders_;
  }

 private:
  Exactness exactness() const { return exact_ ? Exactness::unbounded : Exactness::bounded; }

  /// The tolerance never hides more than a thousandth of the `expected` value.
  Real excess(const Real& defect, const Rational& expected) const {
    return abs(defect) - std::min(tolerance_, expected / 1000);
  }

  bool fails_clearly(const Real& defect, const Rational& expected) const {
    return excess(defect, expected).sign() == 1;
  }

  bool holds(const Real& defect, const Rational& expected) {
    if (defect.is_zero()) return true;
    if (decider_.sign(excess(defect, expected) / expected) > 0) return false;
    if (tolerance_.sign() > 0) decider_.rely_on(Evidence::numerical);
    return true;
  }

  int linear_order(const Basis& basis) {
    // A rational function differs from exp sooner or later, so this ends.
    for (int count = guaranteed_ + 4;; count *= 2) {
      const Reals series = stability_series(basis, scheme_.sweeps(), count);
      Rational expected = 1;
      for (int n = 1; n < count; ++n) {
        expected = expected / n;
        if (n > guaranteed_ && !holds(series[n] - expected, expected)) return n - 1;
      }
    }
  }

  void find_nonlinear(const Basis& nodal) {
    ElementaryWeights enclosed(nodal, scheme_.sweeps(), forest_);
    std::optional<ElementaryWeights> exact;
    for (int n = guaranteed_ + 1; n <= largest_tree; ++n) {
      report_progress(fmt::format("the order conditions of order {}", n));
      forest_.grow_to(n);
      const int first = forest_.first(n);
      const Reals defects = enclosed.defects(n);
      const auto expected = [&](int t) { return Rational(1, forest_[t].density); };
      int t = first;
      while (t < forest_.first(n + 1) && !fails_clearly(defects[t - first], expected(t))) ++t;
      const PrecisionScope scope(working_bits(), exactness());
      const bool is_clear = t < forest_.first(n + 1);
      for (t = is_clear ? t : first; t < forest_.first(n + 1); ++t) {
        Real defect = defects[t - first];
        if (!is_clear && exact_ && !defect.is_exact()) {
          if (!exact) exact.emplace(*exact_, scheme_.sweeps(), forest_);
          defect = exact->defect(t);
        }
        if (holds(defect, expected(t))) continue;
        orders_.failure = {condition_text(forest_, t), defect};
        break;
      }
      if (orders_.failure || n > orders_.linear) {
        orders_.nonlinear = n - 1;
        orders_.error_norm = enclosed.error_norm(n, defects);
        return;
      }
    }
    orders_.nonlinear = std::max(guaranteed_, largest_tree);
    orders_.is_lower_bound = orders_.nonlinear < orders_.linear;
  }

  /// Butcher's C(q) and B(q). Given C(q), the linear condition of order q is B(q).
  int stage_order(const Basis& basis) {
    int q = 1;
    for (; q < orders_.linear; ++q) {
      const Reals defects = stage_defects(scheme_, basis, q);
      const Rational size(1, q + 1);
      if (std::ranges::any_of(defects, [&](const Real& d) { return fails_clearly(d, size); }) ||
          !std::ranges::all_of(defects, [&](const Real& d) { return holds(d, size); })) {
        break;
      }
    }
    return std::min(q, orders_.linear);
  }

  const Scheme& scheme_;
  Rational tolerance_;
  Decider& decider_;
  int guaranteed_;
  std::optional<Basis> exact_;
  Forest forest_;
  Orders orders_;
};

}  // namespace

void require_order_size(const MethodInfo& method) {
  if (method.rk.empty())
    require_range("for order conditions, M", method.nodes, 1, order_node_limit);
}

Orders find_orders(const Scheme& scheme, const Rational& tolerance, Decider& decider) {
  return OrderFinder(scheme, tolerance, decider).find();
}

// The first sweep sees slopes from the start of the step, where t^q is 0; later ones integrate with
// Q.
Reals stage_defects(const Scheme& scheme, const Basis& basis, int q) {
  const Reals nodes = basis.Q * basis.ones;
  Reals power = nodes;
  for (int k = 1; k < q; ++k) power = basis.multiply(power, nodes);
  const Reals next = basis.multiply(power, nodes);
  const Reals integral = scaled(next, Rational(-1, q + 1));
  const std::optional<Rational> factor = scheme.sweep(1).node_factor;
  Reals defects =
      factor ? scaled(next, *factor - Rational(1, q + 1)) : sum(basis.q_delta(1) * power, integral);
  if (scheme.sweeps() > 1 && q >= scheme.size())
    std::ranges::copy(sum(basis.Q * power, integral), std::back_inserter(defects));
  return defects;
}

}  // namespace sdckit::detail
