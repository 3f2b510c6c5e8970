#include "sdckit/analysis/field_list.hpp"
#include "sdckit/analysis/imex/step_limit.hpp"
#include "sdckit/analysis/stability/stability_verdict.hpp"
#include "sdckit/analysis/stability/stability_within_rounding.hpp"
#include "sdckit/number/parse.hpp"

namespace sdckit::detail {
namespace {

using Function = const StabilityFunction&;

Measurement intended_size(const RoundedSize& found) {
  Measurement result = measured_size(found.value);
  result.is_undecided = found.is_undecided;
  return result;
}
/// A witness is a proof, whatever was assumed in finding it.
Measurement stability_verdict(const Scheme& scheme, bool needs_decay, Decider& decider) {
  Evidence assumed = Evidence::proved;
  bool has_witness = false;
  const bool is_stable = decider.apart(assumed, [&](Decider& search) {
    const StabilityFunction function = stability_function(scheme, search);
    if (needs_decay && function.numerator.size() >= function.denominator.size()) return false;
    if (is_a_stable(function, search)) return true;
    instability_witness(scheme, function, search);
    has_witness = true;
    return false;
  });
  if (!has_witness) decider.rely_on(assumed);
  return measured_truth(is_stable);
}

Quantity verdict(bool needs_decay) {
  return {
      .measure = [=](const Method&, const Scheme& scheme,
                     Decider& decider) { return stability_verdict(scheme, needs_decay, decider); },
      .intended =
          [=](const RoundedInput& input) {
            const IntendedStability intended = stability_within_rounding(input);
            const std::optional<bool> holds = needs_decay ? intended.l_stable : intended.a_stable;
            return intended_size({holds.value_or(true) ? 1 : 0, !holds});
          }};
}

/// The quantity read(R), whose value within rounding is `member`, if it has one.
template <class Read>
Quantity of_function(Read read, RoundedSize IntendedStability::*member = nullptr) {
  Quantity quantity{.measure = [=](const Method&, const Scheme& scheme, Decider& decider) {
    auto value = read(stability_function(scheme, decider), decider);
    if constexpr (std::is_same_v<decltype(value), Measurement>)
      return value;
    else
      return measured_size(value);
  }};
  if (member != nullptr)
    quantity.intended = [=](const RoundedInput& input) {
      return intended_size(stability_within_rounding(input).*member);
    };
  return quantity;
}

Real angle(Function function, Decider& decider) {
  const Bits accuracy = std::max<Bits>(64, (working_bits() - 8L * length(function.poles)) / 3);
  return stability_angle(function, decider, accuracy);
}

/// It is 1 for a method that is stable on the whole axis, which rounding alone may spoil.
Quantity peak_height() {
  Quantity quantity =
      of_function([](Function f, Decider& d) { return imaginary_axis_maximum(f, d).value; });
  quantity.intended = [](const RoundedInput& input) {
    const RoundedSize interval = stability_within_rounding(input).imaginary_interval;
    if (interval.value) return Measurement();
    return interval.is_undecided ? intended_size(interval) : measured(1);
  };
  quantity.is_continuous = true;
  return quantity;
}

Measurement peak_place(Function function, Decider& decider) {
  const AxisMaximum peak = imaginary_axis_maximum(function, decider, Ties::all);
  Measurement place = measured_size(peak.at);
  for (const std::optional<Real>& tie : peak.ties) place.ties.push_back(measured_size(tie));
  place.is_any = peak.is_constant;
  return place;
}

// A report and its `within_rounding` share the next three groups.

template <class Report>
Fields verdict_fields(const Report& report) {
  return {{"a_stable", report.a_stable, "Whether |R| <= 1 on the left half-plane", verdict(false)},
          {"l_stable", report.l_stable, "Whether also R is 0 at infinity", verdict(true)}};
}

template <class Report>
Fields sector_fields(const Report& report) {
  return {{"alpha_degrees", report.alpha_degrees,
           "The angle of A(alpha)-stability, to ten digits; 0 if no sector is stable",
           of_function(angle, &IntendedStability::alpha_degrees)},
          {"r_infinity", report.r_infinity, "|R| at infinity",
           of_function([](Function f, Decider&) { return modulus_at_infinity(f); },
                       &IntendedStability::r_infinity)}};
}

template <class Report>
Fields interval_fields(const Report& report) {
  return {
      {"real_interval", report.real_interval, "The largest r with |R| <= 1 on [-r, 0]",
       of_function(real_stability_interval, &IntendedStability::real_interval)},
      {"imaginary_interval", report.imaginary_interval, "The largest r with |R| <= 1 on [-ir, ir]",
       of_function(imaginary_stability_interval, &IntendedStability::imaginary_interval)}};
}

Quantity of_limit(LimitKind kind) {
  const auto enclose = [=](const Scheme& scheme, const Rational& growth, int digits) {
    const StepLimit limit = step_limits(scheme, {kind}, growth, digits)[0];
    Enclosure result{.value = limit.value, .evidence = limit.evidence};
    if (!limit.stable || (!limit.witness && limit.evidence != Evidence::proved)) return result;
    const PrecisionScope precision(128);
    result.low = *limit.stable == Number("inf") ? measured_size({})
                                                : measured(parse_rational(limit.stable->text()));
    result.high = limit.witness ? measured(abs(parse_complex((*limit.witness)[1]))) : result.low;
    return result;
  };
  return {.enclose = enclose, .needs_imex = true};
}

Fields proof_fields(const std::string& key, const StepLimit& limit) {
  const auto points = limit.witness.value_or(std::array<ComplexNumber, 2>());
  return Fields{{key + "_stable", limit.stable, "A limit just below, which is proved"}} +
         null_unless(limit.witness.has_value(),
                     {{key + "_witness", std::vector(points.begin(), points.end()),
                       "z_I and z_E just beyond, where it fails"}});
}

Fields imex_fields(const ImexLimits& limits) {
  const auto growth = [](const Scheme&, const Rational& given, int) {
    return Enclosure{to_number(given, NumberFormat::decimal(15)), measured(given), measured(given)};
  };
  const StepLimit& radius = limits.explicit_radius;
  const StepLimit& advection = limits.advection_limit;
  return Fields{{"growth", limits.growth, "IMEX: the limits allow |R| <= 1 + growth",
                 Quantity{.enclose = growth, .needs_imex = true}},
                {"explicit_radius", radius.value,
                 "The largest stable |z_E| for z_I and z_E in the left half-plane",
                 of_limit(LimitKind::explicit_radius)},
                {"advection_limit", advection.value,
                 "The largest stable |z_E| for real z_I and imaginary z_E",
                 of_limit(LimitKind::advection_limit)},
                {"limit_evidence", weaker(radius.evidence, advection.evidence),
                 "The evidence of both limits"}} +
         proof_fields("explicit_radius", radius) + proof_fields("advection_limit", advection);
}

/// Fractions are strings in every number format.
std::optional<Words> fractions(const Numbers& numbers) {
  Words words;
  for (const Number& number : numbers) words.push_back(number.text());
  return unless_empty(words);
}

}  // namespace

Fields fields_of(const StabilityReport& report) {
  const auto& exact = report.exact_value;
  const StabilityWithinRounding intended =
      report.within_rounding.value_or(StabilityWithinRounding());
  return method_fields(report.method) + verdict_fields(report) +
         Fields{{"evidence", report.evidence, "For those two verdicts"},
                {"witness", report.witness,
                 "If not A-stable, a point [re, im] with Re z <= 0 and |R| > 1"}} +
         sector_fields(report) +
         Fields{{"max_stage_infinity", report.max_stage_infinity,
                 "The largest |stage| at infinity, after the last sweep or in a whole tableau; "
                 "null if a later stage is explicit",
                 continuous(largest_stiff_stage)},
                {"max_imaginary_axis", report.max_imaginary_axis, "sup |R(iy)|", peak_height()},
                {"max_imaginary_axis_at", report.max_imaginary_axis_at, "A y that attains it",
                 of_function(peak_place)}} +
         interval_fields(report) +
         Fields{{"value_evidence", report.value_evidence, "For the digits of all values"}} +
         only_if(report.imex.has_value(), imex_fields(report.imex.value_or(ImexLimits()))) +
         only_if(report.value.has_value(),
                 {{"value", report.value, "With --at: R there, as [re, im]"},
                  {"exact_value", fractions(exact ? Numbers{exact->re, exact->im} : Numbers()),
                   "As fractions, where R is rational"}}) +
         Fields{{"numerator", report.numerator, "Of R in lowest terms, in ascending powers"},
                {"denominator", report.denominator, "Of R, likewise"},
                {"exact_numerator", fractions(report.exact_numerator),
                 "As fractions, where R is rational"},
                {"exact_denominator", fractions(report.exact_denominator),
                 "As fractions, where R is rational"},
                {"poles", report.poles, "Of R, as rows [re, im]"},
                within_rounding_field(
                    report.within_rounding.has_value(), intended.input,
                    verdict_fields(intended) + sector_fields(intended) + interval_fields(intended),
                    intended.undecided)};
}

}  // namespace sdckit::detail
