#include "sdckit/analysis/stability/stability_verdict.hpp"

#include <algorithm>

#include "sdckit/analysis/stability/approx_modulus.hpp"
#include "sdckit/analysis/sweep_at.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/roots/roots.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// |D|² − |N|². When the degrees are equal, its leading coefficient is zero for |R(∞)| = 1; the
/// ratio keeps that test meaningful, since the coefficients are tiny.
Reals margin(const Reals& squared_denominator, const Reals& squared_numerator, bool has_unit_limit,
             Decider& decider) {
  Reals result = difference(squared_denominator, squared_numerator);
  if (has_unit_limit || (squared_denominator.size() == squared_numerator.size() &&
                         decider.is_zero(result.back() / squared_denominator.back()))) {
    result.back() = 0;
  }
  result.front() = 0;
  return result;
}

Reals margin_on_ray(const StabilityFunction& function, const Complex& direction, Decider& decider) {
  return margin(squared_modulus(function.denominator, direction),
                squared_modulus(function.numerator, direction), function.has_unit_limit, decider);
}

/// E as a polynomial in w = y². An order q makes it O(y^(q+1)).
Reals e_polynomial(const StabilityFunction& function, Decider& decider) {
  Reals e = margin(on_imaginary_axis(function.denominator), on_imaginary_axis(function.numerator),
                   function.has_unit_limit, decider);
  for (int j = 0; 2 * j <= function.order && j < length(e); ++j) e[j] = 0;
  return e;
}

/// A pole that is proved to lie in the open left half-plane comes before one on the axis.
std::optional<Complex> left_pole(const StabilityFunction& function, Decider& decider) {
  for (const Complex& pole : function.poles) {
    if (pole.re.sign() == -1) return pole;
  }
  for (const Complex& pole : function.poles) {
    if (decider.is_zero(pole.re)) return Complex{0, pole.im};
  }
  return std::nullopt;
}

bool is_proved_unstable_at(const Scheme& scheme, const StabilityFunction& function,
                           const ComplexNumber& point) {
  const Complex z = parse_complex(point);
  // The function is the cheaper test, but it may rest on assumed zeros.
  const Real bottom = norm(evaluate(function.denominator, z));
  if (bottom.sign() != 1 || (norm(evaluate(function.numerator, z)) - bottom).sign() != 1)
    return false;
  const std::optional<Complex> value = step_value(scheme, {z});
  return value && (norm(*value) - 1).sign() == 1;
}

/// By the maximum principle, a sector without a pole is stable when its edge is. One point of the
/// edge, at the `suspect` distance, may save the search.
bool is_stable_sector(const StabilityFunction& function, const Rational& degrees, double suspect,
                      Decider& decider) {
  const Complex direction = ray_direction(degrees);
  const Complex z = direction * Complex{Rational::from_double(suspect)};
  if ((norm(evaluate(function.numerator, z)) - norm(evaluate(function.denominator, z))).sign() == 1)
    return false;
  for (const Complex& pole : function.poles) {
    if (decider.sign(side_of_sector(pole, direction)) <= 0) return false;
  }
  return is_never_negative(margin_on_ray(function, direction, decider), decider);
}

}  // namespace

Complex ray_direction(const Rational& degrees) {
  Ball sine;
  Ball cosine;
  arb_sin_cos_pi_fmpq(sine, cosine, degrees / 180, working_bits());
  return {-Real(cosine), Real(sine)};
}

Real side_of_sector(const Complex& point, const Complex& edge) {
  return point.re * edge.im - abs(point.im) * edge.re;
}

bool is_a_stable(const StabilityFunction& function, Decider& decider) {
  const Phase phase("deciding A-stability");
  const KeepExact exact(function);
  const auto is_left = [](const Complex& pole) { return pole.re.sign() == -1; };
  if (std::ranges::any_of(function.poles, is_left)) return false;
  return is_never_negative(e_polynomial(function, decider), decider) &&
         !left_pole(function, decider);
}

AxisMaximum imaginary_axis_maximum(const StabilityFunction& function, Decider& decider, Ties ties) {
  const Phase phase("the maximum on the imaginary axis");
  const KeepExact exact(function);
  const std::optional<Real> at_infinity = modulus_at_infinity(function);
  std::vector<std::optional<Real>> unbounded(at_infinity ? 0 : 1);
  for (const Complex& pole : function.poles) {
    if ((unbounded.empty() || ties == Ties::all) && decider.is_zero(pole.re))
      unbounded.emplace_back(abs(pole.im));
  }
  if (!unbounded.empty())
    return {std::nullopt, unbounded[0], {unbounded.begin() + 1, unbounded.end()}};
  // |R|² = 1 − E/B, so look for the most negative E/B.
  const Reals e = e_polynomial(function, decider);
  if (is_never_negative(e, decider)) {
    AxisMaximum one{Real(1), Real()};
    if (ties == Ties::ignore) return one;
    one.is_constant = std::ranges::all_of(e, [&](const Real& c) { return decider.is_zero(c); });
    for (const Real& w : positive_roots(e, decider)) one.ties.emplace_back(sqrt(w));
    if (e.back().is_zero()) one.ties.emplace_back();
    return one;
  }
  const Reals b = on_imaginary_axis(function.denominator);
  Reals slope = difference(product(derivative(e), b), product(e, derivative(b)));
  slope.pop_back();  // E and B have the same degree, so the leading terms cancel.
  AxisMaximum best{*at_infinity, std::nullopt};
  for (const Real& w : positive_roots(slope, decider)) {
    const Real value = sqrt(1 - evaluate(e, w) / evaluate(b, w));
    const int side = decider.sign(value - *best.value);
    if (side > 0) best = {value, sqrt(w)};
    if (side == 0) best.ties.emplace_back(sqrt(w));
  }
  return best;
}

ComplexNumber instability_witness(const Scheme& scheme, const StabilityFunction& function,
                                  Decider& decider, const AxisMaximum* known) {
  const std::optional<Complex> pole = left_pole(function, decider);
  std::optional<Real> peak;
  if (!pole) peak = known != nullptr ? known->at : imaginary_axis_maximum(function, decider).at;
  for (int digits = 4; digits < working_bits() / 4; digits += 1 + digits / 16) {
    const auto shortened = [&](const Real& x) {
      return to_number(x.midpoint(), NumberFormat::decimal(digits));
    };
    // With more digits, the point comes nearer to the pole, to the peak, or to infinity.
    ComplexNumber point{0, shortened(peak ? *peak : Rational::power(10, digits - 3))};
    if (pole)
      point = {shortened(pole->re - abs(*pole) * Rational::power(10, 2 - digits)),
               shortened(pole->im)};
    if (is_proved_unstable_at(scheme, function, point)) return point;
    // A stage that does not reach the result may have a pole just there.
    const Real re = parse_rational(point.re.text());
    point.re = shortened(re - abs(parse_complex(point)) * Rational::power(10, -digits));
    if (is_proved_unstable_at(scheme, function, point)) return point;
  }
  throw Unresolved();
}

std::optional<Real> real_stability_interval(const StabilityFunction& function, Decider& decider) {
  const Phase phase("the stable part of the real axis");
  const KeepExact exact(function);
  return first_descent(margin_on_ray(function, {-1}, decider), decider);
}

std::optional<Real> imaginary_stability_interval(const StabilityFunction& function,
                                                 Decider& decider) {
  const Phase phase("the stable part of the imaginary axis");
  const KeepExact exact(function);
  const std::optional<Real> w = first_descent(e_polynomial(function, decider), decider);
  return w ? std::optional(sqrt(*w)) : std::nullopt;
}

Real stability_angle(const StabilityFunction& function, Decider& decider, Bits accuracy) {
  if (is_a_stable(function, decider)) return 90;
  if (real_stability_interval(function, decider)) return 0;
  const Phase phase("the angle of stability");
  Rational stable = 0;
  Rational unstable = 90;
  const std::optional<AngleGuess> guess = approx_stability_angle(function);
  const auto probe = [&](const Rational& degrees) {
    if (degrees <= stable || degrees >= unstable) return;
    const bool is_stable =
        is_stable_sector(function, degrees, guess ? guess->distance : 1, decider);
    (is_stable ? stable : unstable) = degrees;
  };
  // A probe may cost a root isolation, so the first ones bracket the guess.
  for (const Bits bits : {std::min<Bits>(accuracy + 2, 42), 30L, 16L}) {
    if (!guess) break;
    for (const int side : {1, -1})
      probe(Rational::from_double(guess->degrees) *
            (Rational(1) + Rational(side) * Rational::power(2, -bits)));
  }
  while (unstable - stable > stable * Rational::power(2, -accuracy)) {
    if (unstable < Rational::power(2, -working_bits() / 4 - 1)) {
      decider.assume_zero(unstable);  // The negative axis is stable, but touches the boundary.
      return 0;
    }
    // An uneven split avoids the simple angles at which a boundary may run to infinity.
    probe(stable + (unstable - stable) * Rational(31, 64));
  }
  Ball angle;
  arb_union(angle, Real(stable).ball(), Real(unstable).ball(), working_bits());
  return Real(angle);
}

}  // namespace sdckit::detail
