// Rounding spoils the equalities on which stability rests: R(∞) = 0 or ±1, and the coefficients of
// |D|² − |N|² that the order makes zero. A coefficient at either end of a polynomial is taken to be
// zero where rounding explains it, and so is a dip below zero that ends again.
#include "sdckit/analysis/stability/meant_stability.hpp"

#include <algorithm>

#include "sdckit/analysis/stability/stability_verdict.hpp"
#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/real_roots.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// One for each scheme of the input.
using Polynomials = std::vector<Reals>;

Reals midpoints(Reals values) {
  for (Real& value : values) value = value.midpoint();
  return values;
}

class StabilityFinder {
 public:
  explicit StabilityFinder(const RoundedInput& input) : input_(input) {
    for (const Scheme& scheme : input.schemes()) {
      StabilityFunction function = unreduced_function(nodal_basis(scheme), scheme.sweeps());
      numerators_.push_back(std::move(function.numerator));
      denominators_.push_back(std::move(function.denominator));
    }
    const Reals& given = denominators_[0];
    lost_poles_ = static_cast<int>(
        given.rend() - std::find_if_not(given.rbegin(), given.rend(),
                                        [](const Real& c) { return c.sign().value_or(0) == 0; }));
    drop_top(numerators_);
    drop_top(denominators_);
    lost_poles_ -= length(denominators_[0]);
  }

  MeantStability find() const {
    MeantStability result;
    result.r_infinity = limit();
    result.real_interval = reach([](const Reals& p) { return squared_modulus(p, {-1}); });
    if (const auto w = reach(on_imaginary_axis)) {
      const Real y = sqrt(Real(w->midpoint()));
      result.imaginary_interval = widened(y, sqrt(*w) - y);
    }
    const StabilityFunction function{midpoints(numerators_[0]), midpoints(denominators_[0]),
                                     poles(), 0,
                                     result.r_infinity && (*result.r_infinity - 1).is_zero()};
    const auto is_right = [](const Complex& pole) { return pole.re.sign() == 1; };
    result.a_stable = !result.imaginary_interval && std::ranges::all_of(function.poles, is_right);
    result.l_stable = result.a_stable && result.r_infinity && result.r_infinity->is_zero();
    if (result.a_stable) {
      result.alpha_degrees = 90;
      result.real_interval.reset();
    } else if (!result.real_interval) {
      result.alpha_degrees = approx_decide(working_bits(), [&](Decider& decider) {
        return stability_angle(function, decider, 40).midpoint();
      });
    }
    return result;
  }

 private:
  void drop_top(Polynomials& polynomials) const {
    int size = length(polynomials[0]);
    while (size > 0 && input_.may_vanish(samples_at(polynomials, size - 1))) --size;
    for (Reals& polynomial : polynomials) polynomial.resize(size);
  }

  /// Those of the centre in lowest terms, without the ones that only noise brought in from
  /// infinity.
  Complexes poles() const {
    Complexes all = approx_decide(working_bits(), [&](Decider& decider) {
      Complexes found = stability_function(input_.centre(), decider).poles;
      for (Complex& pole : found) {
        if (decider.is_zero(pole.re)) pole.re = 0;
      }
      return found;
    });
    std::ranges::sort(all, {}, [](const Complex& pole) { return abs(pole).approx(); });
    all.resize(std::max(0, length(all) - lost_poles_));
    return all;
  }

  std::optional<Real> limit() const {
    if (numerators_[0].size() > denominators_[0].size()) return std::nullopt;
    if (numerators_[0].size() < denominators_[0].size()) return Real();
    Samples excess;
    for (int i = 0; i < length(numerators_); ++i)
      excess.push_back(abs(numerators_[i].back() / denominators_[i].back()) - 1);
    return input_.may_vanish(excess) ? 1 : widened(excess[0] + 1, input_.allowance(excess));
  }

  static Samples values_at(const Polynomials& polynomials, const Real& x) {
    Samples values;
    for (const Reals& polynomial : polynomials) values.push_back(evaluate(polynomial, x));
    return values;
  }

  /// How far square(D) − square(N) stays non-negative.
  std::optional<Real> reach(Reals (*square)(const Reals&)) const {
    Polynomials margins;
    for (int i = 0; i < length(numerators_); ++i)
      margins.push_back(difference(square(denominators_[i]), square(numerators_[i])));
    drop_top(margins);
    if (margins[0].empty()) return std::nullopt;
    int lowest = 0;
    while (input_.may_vanish(samples_at(margins, lowest))) ++lowest;
    const Reals centre = midpoints({margins[0].begin() + lowest, margins[0].end()});
    Reals roots = midpoints(approx_decide(
        working_bits(), [&](Decider& decider) { return positive_roots(centre, decider); }));
    roots.insert(roots.begin(), 0);
    for (int i = 0; i < length(roots); ++i) {
      const bool ends = i + 1 == length(roots)
                            ? centre.back().sign() == -1
                            : evaluate(centre, (roots[i] + roots[i + 1]) / 2).sign() == -1 &&
                                  dips(margins, roots[i], roots[i + 1]);
      if (!ends) continue;
      if (i == 0) return Real();
      const Real x = roots[i];
      const Real slope = abs(evaluate(derivative(margins[0]), x));
      const Real shift = slope.sign() == 1 ? input_.allowance(values_at(margins, x)) / slope : 0;
      return widened(x, std::min(shift.midpoint(), x.rational() / 10));
    }
    return std::nullopt;
  }

  /// Whether the margin is negative somewhere between two of its roots, by more than rounding
  /// explains.
  bool dips(const Polynomials& margins, const Real& from, const Real& to) const {
    // The roots may be orders of magnitude apart, so the points approach `from` geometrically.
    Real step = (to - from) * Rational(3, 4);
    for (int count = 0; count < 8 || (count < 64 && (step - from / 8).sign() == 1);
         ++count, step *= Rational(2, 3)) {
      const Samples values = values_at(margins, from + step);
      if (values[0].sign() == -1 && !input_.may_vanish(values)) return true;
    }
    return false;
  }

  const RoundedInput& input_;
  Polynomials numerators_;
  Polynomials denominators_;
  int lost_poles_ = 0;
};

}  // namespace

MeantStability meant_stability(const RoundedInput& input) {
  const Phase phase("the stability within rounding");
  const PrecisionScope precision(input.bits(stability_bits(input.centre(), {})));
  return StabilityFinder(input).find();
}

}  // namespace sdckit::detail
