// Rounding spoils the equalities on which stability rests: R(∞) = 0 or ±1, and |R| = 1 near the
// origin. A verdict is denied where |R| rules it out for every method within rounding, and granted
// where one of those methods has it, up to rounding_slack(). Otherwise the digits cannot tell.
#include "sdckit/analysis/stability/stability_within_rounding.hpp"

#include <algorithm>

#include "sdckit/analysis/stability/stability_verdict.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// |R(∞)|, which is taken to be 0 or 1 where rounding explains the difference.
RoundedSize size_at_infinity(const RoundedFunction& function) {
  const RoundedInput& input = function.input();
  std::optional<Samples> limits = function.limits();
  if (!limits) return {std::nullopt, function.may_be_bounded()};
  const Real size = abs((*limits)[0]);
  const Real allowance = input.allowance(*limits);
  if (is_beyond_first_order(allowance, size)) return {std::nullopt, true};
  if (input.may_vanish(*limits)) return {Real()};
  for (Real& limit : *limits) limit = abs(limit) - 1;
  return {input.may_vanish(*limits) ? 1 : widened(size, allowance)};
}

/// Settles the two verdicts, given what the centre shows on the imaginary axis.
void add_verdicts(IntendedStability& result, const RoundedFunction& function) {
  const auto is_right = [](const Complex& pole) { return pole.re.sign() == 1; };
  const RoundedSize& axis = result.imaginary_interval;
  if (axis.value || !std::ranges::all_of(function.poles(), is_right) ||
      !function.may_be_bounded()) {
    result.a_stable = result.l_stable = false;
    return;
  }
  const std::optional<Samples> limits = function.limits();
  if (!limits) return;
  if (!function.input().may_vanish(*limits)) {
    result.l_stable = false;
  } else if ((!axis.is_undecided && (rounding_slack() - abs((*limits)[0])).sign() == 1) ||
             finds_stable_member(function, true)) {
    result.l_stable = true;
  }
  if (!axis.is_undecided || result.l_stable == true || finds_stable_member(function, false))
    result.a_stable = true;
}

/// The angle of the centre, unless rounding allows one that is a degree wider.
RoundedSize angle(const RoundedFunction& function, const IntendedStability& known) {
  if (known.real_interval.value) return {Real()};
  RoundedSize undecided{90, true};
  if (known.real_interval.is_undecided) return undecided;
  const std::optional<Real>& limit = known.r_infinity.value;
  const StabilityFunction centre{approx_polynomial(function.numerators()[0]),
                                 approx_polynomial(function.denominators()[0]), function.poles(), 0,
                                 limit && (*limit - 1).is_zero()};
  const Rational degrees = approx_decide(working_bits(), [&](Decider& decider) {
    return stability_angle(centre, decider, 40).midpoint();
  });
  const Complex wider = ray_direction(degrees + 1);
  const auto is_inside = [&](const Complex& pole) {
    return side_of_sector(pole, wider).sign() != 1;
  };
  const bool is_sharp = degrees >= Rational(89) || std::ranges::any_of(centre.poles, is_inside) ||
                        RoundedRay(function, wider).is_unstable();
  return is_sharp ? RoundedSize{degrees} : undecided;
}

IntendedStability analyse(const RoundedInput& input) {
  const RoundedFunction function(input);
  IntendedStability result;
  result.r_infinity = size_at_infinity(function);
  result.imaginary_interval = RoundedRay(function, {0, 1}).interval();
  add_verdicts(result, function);
  if (result.l_stable == true) result.r_infinity = {Real()};
  if (result.a_stable == true) {
    result.alpha_degrees = {90};
    result.imaginary_interval = {};
  } else {
    result.real_interval = RoundedRay(function, {-1}).interval();
    result.alpha_degrees = angle(function, result);
  }
  return result;
}

}  // namespace

IntendedStability stability_within_rounding(const RoundedInput& input) {
  const Phase phase("the stability within rounding");
  const PrecisionScope precision(input.bits(stability_bits(input.centre(), {})));
  IntendedStability result = analyse(input);
  // A neighbour costs the cube of the stages, so only moderate methods get a second look.
  const bool is_affordable = input.centre().size() * input.centre().sweeps() <= 64;
  if ((result.a_stable.has_value() && result.l_stable.has_value()) || !is_affordable) return result;
  const std::optional<RoundedInput> sharper = input.with_more_neighbours();
  return sharper ? analyse(*sharper) : result;
}

}  // namespace sdckit::detail
