// |R| of a rounded method along one ray from the origin.
// Two facts decide. A point is unstable within rounding when |R| − 1 exceeds its allowance there.
// And the centre's |R| may exceed 1 by rounding_slack() at most. A ray with neither an unstable
// point nor such an excess is stable. One with the excess alone is undecided.
#include "sdckit/analysis/stability/rounded_function.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/roots/roots.hpp"

namespace sdckit::detail {
namespace {

Samples values_at(const std::vector<Reals>& polynomials, const Real& x) {
  Samples values;
  for (const Reals& polynomial : polynomials) values.push_back(evaluate(polynomial, x));
  return values;
}

/// 0, followed by the positive roots.
Reals approx_roots_from_zero(const Reals& polynomial) {
  Reals roots = approx_decide(
      working_bits(), [&](Decider& decider) { return positive_roots(polynomial, decider); });
  for (Real& root : roots) root = root.midpoint();
  roots.insert(roots.begin(), 0);
  return roots;
}

Rational last_root_up_to(const Reals& roots, const Rational& x) {
  return std::prev(std::ranges::upper_bound(roots, x, std::less(), &Real::rational))->rational();
}

}  // namespace

RoundedRay::RoundedRay(const RoundedFunction& function, const Complex& direction)
    : input_(function.input()), is_imaginary_(direction.re.is_zero()) {
  const auto square = [&](const Reals& p) {
    return is_imaginary_ ? on_imaginary_axis(p) : squared_modulus(p, direction);
  };
  for (int i = 0; i < length(function.numerators()); ++i) {
    tops_.push_back(square(function.numerators()[i]));
    bottoms_.push_back(square(function.denominators()[i]));
    margins_.push_back(difference(bottoms_[i], tops_[i]));
  }
}

bool RoundedRay::is_unstable_at(const Rational& x) const {
  const Real place(Real(x).ball());
  if (evaluate(margins_[0], place).sign() != -1) return false;
  Samples excess;
  for (int i = 0; i < length(tops_); ++i)
    excess.push_back(sqrt(evaluate(tops_[i], place) / evaluate(bottoms_[i], place)) - 1);
  return !input_.may_vanish(excess);
}

std::optional<Rational> RoundedRay::first_unstable(std::vector<Rational> places) const {
  const auto add = [&](const Rational& size) {
    places.push_back(is_imaginary_ ? size * size : size);
  };
  for (int step = -50; step < 150; ++step) add(Rational::from_double(std::pow(1.07, step)));
  // Further out R is near its limit, which can exceed 1 by as little as the last digit.
  for (long power = 5; power < input_.digits() + 8; power += 1 + power / 16)
    add(Rational::power(10, power));
  std::ranges::sort(places, std::less());
  const auto found =
      std::ranges::find_if(places, [&](const Rational& x) { return is_unstable_at(x); });
  return found == places.end() ? std::nullopt : std::optional(*found);
}

RoundedSize RoundedRay::interval() const {
  // The order makes the first coefficients of the margin zero. Without the noise in their place,
  // its roots are nearer to those that were meant.
  Reals cleaned = approx_polynomial(margins_[0]);
  int zeros = 0;
  while (zeros < length(cleaned) && input_.may_vanish(samples_at(margins_, zeros))) ++zeros;
  cleaned.erase(cleaned.begin(), cleaned.begin() + zeros);
  const Reals roots = approx_roots_from_zero(cleaned);

  // The grid may step over a short stretch between two roots.
  std::vector<Rational> places;
  for (int i = 0; i + 1 < length(roots); ++i) {
    for (const long eighths : {2, 4, 6})
      places.push_back((roots[i] + (roots[i + 1] - roots[i]) * Rational(eighths, 8)).midpoint());
  }
  const std::optional<Rational> unstable = first_unstable(std::move(places));
  const std::optional<Real> beyond_slack = approx_decide(working_bits(), [&](Decider& decider) {
    return first_descent(lenient_margin(tops_[0], bottoms_[0]), decider);
  });
  if (!unstable) return {std::nullopt, beyond_slack.has_value()};
  const Rational x = beyond_slack ? std::min(*unstable, beyond_slack->midpoint()) : *unstable;
  const Real end = distance(start_of_stretch(x, cleaned, roots));
  // Rounding allows any end up to the unstable point. Near the origin |R| is always within rounding
  // of 1, and a first coefficient that stands well clear of the noise shows more than the values.
  const Real bound = distance(*unstable);
  const Samples first = samples_at(margins_, zeros);
  const bool is_clear = end.is_zero() && (first[0] + 5 * input_.allowance(first)).sign() == -1;
  const double reach = is_clear ? distance(x).approx() : end.approx();
  return bound.approx() > 1.25 * reach + 1 ? RoundedSize{bound, true} : RoundedSize{end};
}

Real RoundedRay::start_of_stretch(const Rational& x, const Reals& cleaned,
                                  const Reals& cleaned_roots) const {
  Rational start = last_root_up_to(cleaned_roots, x);
  // With few digits, a coefficient can be mistaken for zero. The value of |R| shows that mistake.
  const bool is_misled = evaluate(cleaned, Real(x)).sign() != -1 ||
                         !input_.may_vanish(values_at(margins_, start)) ||
                         !(input_.may_vanish(values_at(margins_, (start + x) / 2)) ||
                           evaluate(margins_[0], Real((start + x) / 2)).sign() == -1);
  if (is_misled) start = last_root_up_to(approx_roots_from_zero(approx_polynomial(margins_[0])), x);
  if (start.sign() == 0) return {};
  const Real slope = abs(evaluate(derivative(margins_[0]), Real(start)));
  const Real shift = slope.sign() == 1 ? input_.allowance(values_at(margins_, start)) / slope : 0;
  return widened(start, std::min(shift.midpoint(), start / 10));
}

Real RoundedRay::distance(const Real& x) const {
  if (!is_imaginary_ || x.is_zero()) return x;
  const Real middle = sqrt(Real(x.midpoint()));
  return widened(middle, sqrt(x) - middle);
}

}  // namespace sdckit::detail
