// Bisection isolates the roots: the sign changes of the polynomial, mapped from an interval to (0,
// ∞), bound the number of roots in it, and are that number when it is 0 or 1.
// The positive real roots of a polynomial, by Descartes' rule of signs.
#include "sdckit/number/roots/roots.hpp"

#include <functional>

#include "sdckit/number/polynomial.hpp"

namespace sdckit::detail {
namespace {

/// Holds one simple root, or at the cap a cluster that balls cannot split, taken as one root. The
/// ends are exact floats, and are not roots.
struct Bracket {
  Ball low;
  Ball high;
};

/// Divided by its lowest power, and with a leading coefficient that is not zero.
Reals without_zero_ends(Reals polynomial, Decider& decider) {
  while (!polynomial.empty() && decider.is_zero(polynomial.back())) polynomial.pop_back();
  const auto first =
      std::ranges::find_if(polynomial, [&](const Real& c) { return !decider.is_zero(c); });
  return {first, polynomial.end()};
}

struct SquareFree {
  BallPoly balls;
  /// False for inexact coefficients, from which multiple roots cannot be removed.
  bool has_simple_roots = false;
};

SquareFree square_free(const Reals& polynomial) {
  if (!all_exact(polynomial)) return {ball_polynomial(polynomial), false};
  RationalPoly whole = rational_polynomial(polynomial);
  RationalPoly common;
  fmpq_poly_derivative(common, whole);
  fmpq_poly_gcd(common, whole, common);
  fmpq_poly_div(whole, whole, common);
  return {ball_polynomial(coefficients_of(whole)), true};
}

int sign_at(const BallPoly& polynomial, const Ball& x) {
  Ball value;
  arb_poly_evaluate_horner(value, polynomial, x, working_bits());
  return arb_sgn_nonzero(value);
}

struct Split {
  Ball point;
  /// The sign of the polynomial there; 0 when it is not known.
  int sign = 0;
};

/// Near the geometric mean, with a short mantissa, and not on a root.
Split split_point(const BallPoly& polynomial, const Bracket& bracket) {
  Split split;
  for (int share = 123; share < 150 && split.sign == 0; share += 8) {
    Ball gap;
    arb_sub(gap, bracket.high, bracket.low, ARF_PREC_EXACT);
    const slong spread = arf_abs_bound_lt_2exp_si(arb_midref(gap)) -
                         arf_abs_bound_lt_2exp_si(arb_midref(bracket.low));
    arb_mul_ui(gap, gap, share, 12);
    arb_mul_2exp_si(gap, gap, -8 - std::max<slong>(spread / 2, 0));
    arb_get_mid_arb(gap, gap);
    arb_add(split.point, bracket.low, gap, ARF_PREC_EXACT);
    split.sign = sign_at(polynomial, split.point);
  }
  return split;
}

void scale_argument(BallPoly& polynomial, const Ball& factor) {
  Ball power;
  arb_one(power);
  for (slong k = 1; k < polynomial->length; ++k) {
    arb_mul(power, power, factor, working_bits());
    arb_mul(polynomial->coeffs + k, polynomial->coeffs + k, power, working_bits());
  }
}

/// p(x + 1) by Horner's rule. Arb's faster ways lose the small coefficients beside large ones, and
/// FLINT 3 has no name for this one.
void shift_by_one(BallPoly& p) {
  const Bits bits = working_bits();
  for (slong i = p->length - 2; i >= 0; --i) {
    for (slong k = i; k + 1 < p->length; ++k)
      arb_add(p->coeffs + k, p->coeffs + k, p->coeffs + k + 1, bits);
  }
}

/// Descartes' bound on the number of roots in the bracket, which is exact when it is 0 or 1.
/// `nullopt` when a sign is not known.
std::optional<int> root_bound(BallPoly p, const Bracket& bracket) {
  const Bits bits = working_bits();
  // x = low·(1 + width·t) maps [0, 1] to the bracket, and t = 1/(1 + s) maps (0, ∞) to that.
  Ball width;
  arb_sub(width, bracket.high, bracket.low, bits);
  arb_div(width, width, bracket.low, bits);
  scale_argument(p, bracket.low);
  shift_by_one(p);
  scale_argument(p, width);
  _arb_poly_reverse(p->coeffs, p->coeffs, p->length, p->length);
  shift_by_one(p);
  int changes = 0;
  for (slong k = 0; k < p->length; ++k) {
    if (arb_contains_zero(p->coeffs + k)) return std::nullopt;
    if (k > 0 && arb_is_positive(p->coeffs + k) != arb_is_positive(p->coeffs + k - 1)) ++changes;
  }
  return changes;
}

Real hull(const Bracket& bracket) {
  Ball ball;
  arb_union(ball, bracket.low, bracket.high, working_bits());
  return Real(ball);
}

/// A bracket of all positive roots, by Fujiwara's bound on the polynomial and on its reverse.
Bracket outer_bracket(const BallPoly& polynomial) {
  const auto bound = [](const BallPoly& p) {
    Magnitude size;
    _arb_poly_root_bound_fujiwara(size, p->coeffs, p->length);
    if (!mag_is_finite(size)) throw Unresolved();
    Ball twice;
    arf_set_mag(arb_midref(twice), size);
    arb_mul_2exp_si(twice, twice, 1);
    return twice;
  };
  BallPoly reversed = polynomial;
  _arb_poly_reverse(reversed->coeffs, reversed->coeffs, reversed->length, reversed->length);
  Bracket bracket{bound(reversed), bound(polynomial)};
  arb_inv(bracket.low, bracket.low, 20);
  arb_get_mid_arb(bracket.low, bracket.low);
  return bracket;
}

/// Calls `visit` for the brackets in increasing order, until it returns false.
void isolate(const SquareFree& reduced, Decider& decider,
             const std::function<bool(const Bracket&)>& visit) {
  const BallPoly& polynomial = reduced.balls;
  if (arb_poly_degree(polynomial) < 1) return;
  std::vector<Bracket> pending{outer_bracket(polynomial)};
  while (!pending.empty()) {
    const Bracket bracket = std::move(pending.back());
    pending.pop_back();
    const std::optional<int> count = root_bound(polynomial, bracket);
    if (count == 0) continue;
    const Real whole = hull(bracket);
    const bool is_tight = arb_rel_accuracy_bits(whole.ball()) > working_bits() / 4 + 4;
    // At the cap, go on for as long as signs are known: close roots need not be equal.
    if (count != 1 && (!is_tight || (count && decider.at_cap()))) {
      if (const auto [middle, sign] = split_point(polynomial, bracket); sign != 0) {
        pending.push_back({middle, bracket.high});
        pending.push_back({bracket.low, middle});
        continue;
      }
    }
    if (count != 1 && reduced.has_simple_roots) throw Unresolved();
    if (count != 1) decider.assume_zero(whole / Real(bracket.low) - 1);
    if (!visit(bracket)) return;
  }
}

/// Interval Newton, with bisection wherever that makes no progress.
Real refine(const BallPoly& polynomial, Bracket bracket) {
  const Bits bits = working_bits();
  const int low_sign = sign_at(polynomial, bracket.low);
  if (low_sign * sign_at(polynomial, bracket.high) != -1) return hull(bracket);
  BallPoly slope_polynomial;
  arb_poly_derivative(slope_polynomial, polynomial, bits);
  Ball root = hull(bracket).ball();
  Ball slope;
  for (;; root = hull(bracket).ball()) {
    arb_poly_evaluate_horner(slope, slope_polynomial, root, bits);
    if (arb_rel_accuracy_bits(slope) > 6 && arb_rel_accuracy_bits(root) > 6) break;
    const auto [middle, sign] = split_point(polynomial, bracket);
    if (sign == 0 || arb_rel_accuracy_bits(root) > bits - 8) return Real(root);
    (sign == low_sign ? bracket.low : bracket.high) = middle;
  }
  for (Bits accuracy = -1; arb_rel_accuracy_bits(root) > accuracy && !arb_is_exact(root);) {
    accuracy = arb_rel_accuracy_bits(root);
    Ball centre;
    Ball step;
    arb_get_mid_arb(centre, root);
    arb_poly_evaluate_horner(step, polynomial, centre, bits);
    arb_poly_evaluate_horner(slope, slope_polynomial, root, bits);
    arb_div(step, step, slope, bits);
    arb_sub(step, centre, step, bits);
    if (arb_rel_accuracy_bits(step) > accuracy) root = step;
  }
  return Real(root);
}

/// The bracket of the first root after which the trimmed polynomial, positive at 0, is negative.
std::optional<Bracket> descent_bracket(const Reals& polynomial, const SquareFree& simple,
                                       Decider& decider) {
  const BallPoly balls = ball_polynomial(polynomial);
  std::optional<Bracket> found;
  isolate(simple, decider, [&](const Bracket& bracket) {
    const int sign = sign_at(balls, bracket.high);
    if (sign == 0) throw Unresolved();
    if (sign < 0) found = bracket;
    return sign > 0;
  });
  return found;
}

}  // namespace

Reals positive_roots(const Reals& polynomial, Decider& decider) {
  const Reals core = without_zero_ends(polynomial, decider);
  if (core.empty()) return {};
  const SquareFree simple = square_free(core);
  Reals roots;
  isolate(simple, decider, [&](const Bracket& bracket) {
    roots.push_back(refine(simple.balls, bracket));
    return true;
  });
  return roots;
}

std::optional<Real> first_descent(const Reals& polynomial, Decider& decider) {
  const Reals core = without_zero_ends(polynomial, decider);
  if (core.empty()) return std::nullopt;
  if (decider.sign(core[0]) < 0) return Real();
  const SquareFree simple = square_free(core);
  const auto bracket = descent_bracket(core, simple, decider);
  return bracket ? std::optional(refine(simple.balls, *bracket)) : std::nullopt;
}

bool is_never_negative(const Reals& polynomial, Decider& decider) {
  const Reals core = without_zero_ends(polynomial, decider);
  if (core.empty()) return true;
  return decider.sign(core.front()) > 0 && decider.sign(core.back()) > 0 &&
         !descent_bracket(core, square_free(core), decider);
}

}  // namespace sdckit::detail
