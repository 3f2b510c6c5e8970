#include "sdckit/stability.hpp"

#include "sdckit/analysis/eigenvalues.hpp"
#include "sdckit/analysis/imex/step_limit.hpp"
#include "sdckit/analysis/iteration_matrix.hpp"
#include "sdckit/analysis/stability/stability_verdict.hpp"
#include "sdckit/analysis/stability/stability_within_rounding.hpp"
#include "sdckit/analysis/sweep_at.hpp"
#include "sdckit/number/polynomial.hpp"

namespace sdckit {
namespace {

using namespace detail;

Numbers fractions(const Reals& values) {
  Numbers numbers;
  for (const Real& value : values) numbers.emplace_back(value.rational().text());
  return numbers;
}

/// Past what double precision can guess, each bit of the angle costs a root isolation.
NumberFormat angle_format(const NumberFormat& format) {
  const NumberFormat ten_digits = NumberFormat::decimal(10);
  return significant_bits(format) < significant_bits(ten_digits) ? format : ten_digits;
}

StabilityWithinRounding within_rounding(const RoundedInput& input, const StabilityReport& given,
                                        const NumberFormat& format) {
  StabilityWithinRounding result;
  input.report(result.input, [&] {
    const IntendedStability intended = stability_within_rounding(input);
    const auto verdict = [&](const char* name, const std::optional<bool>& holds) {
      if (!holds) result.undecided.emplace_back(name);
      return holds;
    };
    const auto size = [&](const char* name, const RoundedSize& found, const NumberFormat& to) {
      if (found.is_undecided) result.undecided.emplace_back(name);
      return found.is_undecided ? std::nullopt : std::optional(approx_size(found.value, to));
    };
    result.a_stable = verdict("a_stable", intended.a_stable);
    result.l_stable = verdict("l_stable", intended.l_stable);
    result.alpha_degrees = size("alpha_degrees", intended.alpha_degrees, angle_format(format));
    result.r_infinity = size("r_infinity", intended.r_infinity, format);
    result.real_interval = size("real_interval", intended.real_interval, format);
    result.imaginary_interval = size("imaginary_interval", intended.imaginary_interval, format);
    return !result.undecided.empty() || given.a_stable != result.a_stable ||
           given.l_stable != result.l_stable ||
           input.differ(given.alpha_degrees, result.alpha_degrees.value()) ||
           input.differ(given.r_infinity, result.r_infinity.value()) ||
           input.differ(given.real_interval, result.real_interval.value()) ||
           input.differ(given.imaginary_interval, result.imaginary_interval.value());
  });
  if (!result.a_stable.has_value() || !result.l_stable.has_value())
    result.input.evidence = Evidence::undecided;
  if (!result.undecided.empty()) {
    result.input.note = "It seems that " + input.assumed() +
                        ", and more digits are needed to tell " + join(result.undecided, ", ");
  }
  return result;
}

/// Each part of the report raises the precision for itself, and they share R at each precision.
class StabilityMaker {
 public:
  StabilityMaker(const Scheme& scheme, const NumberFormat& format, StabilityReport& report)
      : scheme_(scheme), format_(format), start_(stability_bits(scheme, format)), report_(report) {}

  void add_verdicts() {
    report_.evidence = settle([&](const StabilityFunction& function, Decider& decider) {
      report_.a_stable = is_a_stable(function, decider);
      const std::optional<Real> limit = modulus_at_infinity(function);
      report_.l_stable = report_.a_stable && limit && limit->is_zero();
      report_.witness.reset();
      if (report_.a_stable) return;
      const AxisMaximum* known = working_bits() <= peak_bits_ ? &peak_ : nullptr;
      report_.witness = instability_witness(scheme_, function, decider, known);
    });
    // The witness is a proof, whatever was assumed in finding it.
    if (!report_.a_stable) report_.evidence = Evidence::proved;
  }

  void add_sizes() {
    settle([&](const StabilityFunction& function, Decider& decider) {
      peak_ = imaginary_axis_maximum(function, decider);
      peak_bits_ = working_bits();
      report_.max_imaginary_axis = decider.round_size(peak_.value, format_);
      report_.max_imaginary_axis_at = decider.round_size(peak_.at, format_);
      report_.r_infinity = decider.round_size(modulus_at_infinity(function), format_);
      report_.real_interval =
          decider.round_size(real_stability_interval(function, decider), format_);
      report_.imaginary_interval =
          decider.round_size(imaginary_stability_interval(function, decider), format_);
    });
    settle([&](const StabilityFunction& function, Decider& decider) {
      const Bits accuracy = 40 * working_bits() / start_;
      report_.alpha_degrees =
          decider.round(stability_angle(function, decider, accuracy), angle_format(format_));
    });
  }

  void add_largest_stage() {
    report_.max_stage_infinity =
        decide(start_, report_.value_evidence, [&](Decider& decider) -> std::optional<Number> {
          const std::optional<Real> largest = largest_stiff_stage(scheme_);
          return largest ? std::optional(decider.round_size(largest, format_)) : std::nullopt;
        });
  }

  void add_function(const std::optional<Complex>& point) {
    settle([&](const StabilityFunction& unreduced, Decider& decider) {
      const StabilityFunction function = in_lowest_terms(unreduced, decider);
      report_.numerator = decider.round(function.numerator, format_);
      report_.denominator = decider.round(function.denominator, format_);
      report_.poles = round_sorted(function.poles, decider, format_);
      if (function.is_exact()) {
        report_.exact_numerator = fractions(function.numerator);
        report_.exact_denominator = fractions(function.denominator);
      }
      if (point) add_value(function, *point, decider);
    });
  }

  void add_split_value(const SplitPoint& point) {
    report_.value = decide(start_, report_.value_evidence, [&](Decider& decider) {
      if (const std::optional<Complex> value = step_value(scheme_, point))
        return decider.round(*value, format_);
      if (!decider.at_cap()) throw Unresolved();
      throw InputError("the point is a pole of a stage");
    });
  }

 private:
  struct Enclosure {
    StabilityFunction function;
    Evidence evidence = Evidence::proved;
  };

  template <class Part>
  Evidence settle(Part part) {
    Evidence evidence = Evidence::proved;
    decide(start_, evidence, [&](Decider& decider) {
      const Enclosure& enclosure = enclosures_.get([&] {
        Enclosure made;
        made.function = decider.apart(
            made.evidence, [&](Decider& own) { return stability_function(scheme_, own); });
        return made;
      });
      decider.rely_on(enclosure.evidence);
      part(enclosure.function, decider);
      return true;
    });
    report_.value_evidence = weaker(report_.value_evidence, evidence);
    return evidence;
  }

  void add_value(const StabilityFunction& function, const Complex& z, Decider& decider) {
    const PrecisionScope exact(working_bits(), Exactness::unbounded);
    const Complex bottom = evaluate(function.denominator, z);
    if (decider.is_zero(norm(bottom))) {
      report_.value = {"inf", "inf"};
      return;
    }
    const Complex value = evaluate(function.numerator, z) / bottom;
    report_.value = decider.round(value, format_);
    if (function.is_exact())
      report_.exact_value = {value.re.rational().text(), value.im.rational().text()};
  }

  const Scheme& scheme_;
  NumberFormat format_;
  Bits start_;
  StabilityReport& report_;
  PrecisionCache<Enclosure> enclosures_;
  AxisMaximum peak_;
  Bits peak_bits_ = 0;
};

}  // namespace

StabilityReport stability(const Method& method, const StabilityOptions& options) {
  const Scheme scheme(method);
  require_stability_size(scheme.info());
  StabilityReport report;
  report.method = scheme.info();
  report.value_evidence = scheme.evidence();
  StabilityMaker maker(scheme, options.format, report);
  const SplitPoint point = split_point(scheme, options.at, options.explicit_at);
  const Rational growth = parse_growth(options.growth);
  const bool is_split = !norm(point.z_explicit).is_zero();
  maker.add_function(is_split || !(options.at || options.explicit_at) ? std::nullopt
                                                                      : std::optional(point.z));
  if (is_split) maker.add_split_value(point);
  maker.add_sizes();
  maker.add_largest_stage();
  maker.add_verdicts();
  report.evidence = weaker(report.evidence, scheme.evidence());
  if (scheme.explicit_part() != nullptr) {
    const auto limits =
        step_limits(scheme, {LimitKind::explicit_radius, LimitKind::advection_limit}, growth, 4);
    report.imex = {to_number(growth, options.format), limits[0], limits[1]};
  }
  if (const auto input = RoundedInput::of(method, scheme.info()))
    report.within_rounding = within_rounding(*input, report, options.format);
  return report;
}

}  // namespace sdckit
