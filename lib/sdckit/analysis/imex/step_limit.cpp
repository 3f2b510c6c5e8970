// How large |z_E| may be before |R| exceeds 1 + G. A search finds it, and two proofs enclose it.
// R is a polynomial in z_E, and has no pole for Re z_I ≤ 0. So by the maximum principle, the
// product of a half-plane and a half-disc is stable when the product of their edges is. R has real
// coefficients, so half of the imaginary axis of z_I is enough.
#include "sdckit/analysis/imex/step_limit.hpp"

#include "sdckit/analysis/imex/split_proof.hpp"
#include "sdckit/analysis/stability_function.hpp"
#include "sdckit/analysis/sweep_at.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/roots/roots.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// How often a proof is tried, and how many half units of the last digit it may give away.
constexpr int most_proofs = 24;
constexpr int most_halves = 4;
/// A search in double finds a radius to this relative accuracy.
constexpr double search_accuracy = 1e-9;
/// A witness has this many digits, unless it must be pulled into a disc.
constexpr int witness_digits = 12;
constexpr int pulled_digits = 24;

Complex direction_of(LimitKind kind) {
  return kind == LimitKind::explicit_radius ? Complex{0, 1} : Complex{-1};
}

/// Whether |R(z_I, 0)| ≤ bound for all z_I that this kind of limit covers.
bool holds_without_explicit(const Scheme& scheme, LimitKind kind, const Rational& bound,
                            Decider& decider) {
  const StabilityFunction function = stability_function(scheme, decider);
  const auto is_in_the_way = [&](const Complex& pole) {
    return decider.sign(pole.re) <= 0 &&
           (kind == LimitKind::explicit_radius || decider.is_zero(pole.im));
  };
  if (function.numerator.size() > function.denominator.size() ||
      std::ranges::any_of(function.poles, is_in_the_way))
    return false;
  const KeepExact exact(function);
  const auto square = [&](const Reals& p) {
    return kind == LimitKind::explicit_radius ? on_imaginary_axis(p) : squared_modulus(p, {-1});
  };
  return is_never_negative(
      difference(scaled(square(function.denominator), bound * bound), square(function.numerator)),
      decider);
}

/// A part that is only the noise of the search becomes 0, so that a point on an axis stays there.
ComplexNumber shortened(Point z) {
  constexpr double least_part = 1e-15;
  const auto part = [&](double x) {
    const bool is_noise = std::abs(x) < search_accuracy * std::abs(z) + least_part;
    return to_number(Rational::from_double(is_noise ? 0 : x),
                     NumberFormat::decimal(witness_digits));
  };
  return {part(z.real()), part(z.imag())};
}

/// The point itself, or where its ray leaves the disc: exactly on an axis, and else just inside.
ComplexNumber pulled_into(const ComplexNumber& point, const Rational& radius) {
  const Complex z = parse_complex(point);
  if ((radius - abs(z)).sign() == 1) return point;
  Real factor = radius / abs(z);
  if (!z.re.is_zero() && !z.im.is_zero())
    factor *= Rational(1) - Rational::power(10, 2 - pulled_digits);
  const NumberFormat format = NumberFormat::decimal(pulled_digits);
  return {to_number((z.re * factor).midpoint(), format),
          to_number((z.im * factor).midpoint(), format)};
}

class LimitFinder {
 public:
  LimitFinder(const Scheme& scheme, const SplitFunction& function, LimitKind kind, Rational bound,
              int digits)
      : scheme_(scheme),
        function_(function),
        kind_(kind),
        bound_(std::move(bound)),
        format_(NumberFormat::decimal(digits)) {}

  /// Lowers the evidence where a proof fails.
  void find(StepLimit& limit) const {
    if (!function_.is_bounded()) {
      limit.value = limit.stable = Number();
      return;
    }
    if (function_.numerator.cols() == 1) {
      limit.value = limit.stable = "inf";
      return;
    }
    std::optional<PointPair> crossing = approx_first_crossing(function_, kind_, bound_.approx());
    if (!crossing) throw SolverError("found no z_E up to 1e7 at which the method is unstable");
    const Phase phase("proving a limit on z_E");
    const SplitCover cover(function_, direction_of(kind_), bound_);
    Rounded value = nearest(*crossing);
    // The value's digits are right if the method is stable half a unit below it.
    for (int attempt = 0, halves = 1; attempt < most_proofs && halves <= most_halves; ++attempt) {
      const Rational stable = below(value, halves);
      const SplitCover::Result result = cover.stays_below(
          kind_ == LimitKind::explicit_radius ? half_disc_edge(stable) : imaginary_segment(stable));
      if (result.answer == Positivity::Answer::yes) {
        limit.stable = to_number(stable, NumberFormat::decimal(format_.digits() + 2));
        break;
      }
      const PointPair nearer = result.answer == Positivity::Answer::no
                                   ? approx_crossing_near(function_, kind_, bound_.approx(),
                                                          {result.z, result.z_explicit})
                                   : *crossing;
      if (std::abs(nearer.z_explicit) < stable.approx() * (1 - search_accuracy)) {
        // The proof failed at a crossing that the search had missed.
        crossing = nearer;
        value = nearest(nearer);
      } else if (halves == 1 && witness_within(*crossing, stable)) {
        // The limit lies almost half way between two rounded values, and the search rounded it up.
        // Balls show that it is below the middle, so take the lower value.
        value = round_exact(stable - Rational::power(10, value.exponent - 2), format_);
      } else {
        // |R| comes too close to the bound for a proof, so claim a smaller radius.
        halves *= 2;
      }
    }
    limit.value = to_number(value, format_);
    // The digits are proved when both ends of the enclosure round to them.
    limit.witness = witness_within(*crossing, above(value));
    const bool is_enclosed =
        limit.witness && limit.stable && parse_rational(limit.stable->text()) == below(value, 1);
    if (!is_enclosed) limit.evidence = weaker(limit.evidence, Evidence::numerical);
    if (!limit.witness) limit.witness = witness_within(*crossing, 2 * above(value));
  }

 private:
  using Witness = std::array<ComplexNumber, 2>;

  Rounded nearest(const PointPair& crossing) const {
    return round_exact(Rational::from_double(std::abs(crossing.z_explicit)), format_);
  }

  /// `halves` half units below the value.
  Rational below(const Rounded& value, int halves) const {
    const Rational exact = exact_value(value, format_);
    // Just below a power of ten, the unit is smaller.
    const long exponent =
        round_exact(exact - Rational::power(10, value.exponent - 1), format_).exponent;
    return exact - Rational::power(10, exponent) * Rational(halves, 2);
  }

  /// Half a unit above the value.
  Rational above(const Rounded& value) const {
    return exact_value(value, format_) + Rational::power(10, value.exponent) / 2;
  }

  /// A point beside the crossing, with |z_E| ≤ radius, at which |R| is proved to exceed the bound.
  std::optional<Witness> witness_within(const PointPair& crossing, const Rational& radius) const {
    // Just past the crossing, by the least share of z_E that makes the excess visible.
    for (const double excess : {1e-8, 1e-7, 1e-6, 1e-5}) {
      const Witness witness{shortened(crossing.z),
                            pulled_into(shortened(crossing.z_explicit * (1 + excess)), radius)};
      const std::optional<Complex> value =
          step_value(scheme_, {parse_complex(witness[0]), parse_complex(witness[1])});
      if (value && (norm(*value) - bound_ * bound_).sign() == 1) return witness;
    }
    return std::nullopt;
  }

  const Scheme& scheme_;
  const SplitFunction& function_;
  LimitKind kind_;
  Rational bound_;
  NumberFormat format_;
};

}  // namespace

Rational parse_growth(const Number& growth) {
  Rational value = parse_rational(growth.text());
  if (value < Rational::power(10, -6) || value > Rational(1000)) {
    throw InputError("the growth must be from 1e-6 to 1000, but is " + quote(growth.text()) +
                     "; hardly any IMEX method has |R| <= 1 near the origin");
  }
  return value;
}

std::vector<StepLimit> step_limits(const Scheme& scheme, const std::vector<LimitKind>& kinds,
                                   const Rational& growth, int digits) {
  std::vector<StepLimit> limits(kinds.size());
  std::optional<SplitFunction> function;
  Evidence of_function = Evidence::proved;
  for (int i = 0; i < length(kinds); ++i) {
    StepLimit& limit = limits[i];
    limit.evidence = scheme.evidence();
    const auto holds = [&](Decider& decider) {
      return holds_without_explicit(scheme, kinds[i], growth + 1, decider);
    };
    if (!decide(stability_bits(scheme, {}), limit.evidence, holds)) continue;
    if (!function) {
      function = decide(split_bits(scheme), of_function, [&](Decider& decider) {
        return has_split_function(scheme, decider) ? std::optional(split_function(scheme, decider))
                                                   : std::nullopt;
      });
    }
    limit.evidence = function ? weaker(limit.evidence, of_function) : Evidence::undecided;
    const PrecisionScope precision(split_bits(scheme));
    if (function) LimitFinder(scheme, *function, kinds[i], growth + 1, digits).find(limit);
  }
  return limits;
}

}  // namespace sdckit::detail
