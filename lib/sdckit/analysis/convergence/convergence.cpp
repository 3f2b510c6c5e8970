#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sdckit/analysis/convergence/worst_point.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/roots/roots.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit {
namespace {

using namespace detail;

/// A mode with this Re z grows by more than a quarter in a step.
constexpr double far_right = 0.25;
/// The spacing of samples for the count, and for the rate, whose samples cost far more.
constexpr double count_spacing = 0.02;
constexpr double rate_spacing = 0.05;

std::string text_of(Point z) {
  if (z.imag() == 0) return fmt::format("{:.4g}", z.real() + 0.0);
  return z.real() == 0 ? fmt::format("{:.4g}i", z.imag())
                       : fmt::format("{:.4g}{:+.4g}i", z.real(), z.imag());
}

Point as_given(Point sample) { return sample == stiff_limit_z ? -HUGE_VAL : sample; }

struct Pole {
  Point z;
  /// Otherwise it is one of a sweep.
  bool is_of_collocation = false;

  std::string text() const {
    return fmt::format("z = {}, a pole of {}", text_of(z),
                       is_of_collocation ? "the collocation method" : "a sweep");
  }
};

std::vector<Pole> poles_of(const Scheme& scheme, const ErrorSweeps& sweeps) {
  std::vector<Pole> poles;
  for (const double d : sweeps.distinct_diagonals(scheme.sweep(1).is_Q ? 0 : sweeps.listed()))
    poles.push_back({1 / d});
  const Points eigenvalues = approx_decide(128 + 8L * scheme.size(), [&](Decider&) {
    return approx_roots(characteristic_polynomial(
        scheme.rule().Q().trailing_block(scheme.rule().explicit_stages())));
  });
  for (const Point eigenvalue : eigenvalues) poles.push_back({1.0 / eigenvalue, true});
  return poles;
}

/// Throws InputError when a point of a list is a pole, and returns one that lies in any other set.
std::optional<Pole> pole_within(const ConvergenceOptions& options, const std::vector<Pole>& poles) {
  const SpectrumShape& shape = options.spectrum;
  const Points shifts =
      options.explicit_spectrum
          ? thinned(sampled(*options.explicit_spectrum, 0.1, Conjugates::kept).points, 0.05)
          : Points{0};
  if (!is_list(shape)) {
    for (const Pole& pole : poles) {
      for (const Point shift : pole.is_of_collocation ? shifts : Points{0}) {
        if (holds(shape, pole.z - shift)) return pole;
      }
    }
    return std::nullopt;
  }
  const double leftmost =
      std::ranges::min(poles, {}, [](const Pole& pole) { return pole.z.real(); }).z.real();
  for (const Point z : shape.points) {
    for (int i = 0; i < length(poles) && z.real() >= leftmost - 1e-6; ++i) {
      const bool counts = !poles[i].is_of_collocation || !options.explicit_spectrum;
      if (counts && std::norm(z - poles[i].z) <= 1e-24 * std::norm(z))
        throw InputError("the step size times an eigenvalue is " + poles[i].text());
    }
  }
  return std::nullopt;
}

Words warnings_for(const SpectrumShape& shape, const std::string& variable) {
  if (shape.points.empty()) return {};
  const double rightmost =
      std::ranges::max(shape.points, {}, [](Point z) { return z.real(); }).real();
  if (rightmost <= far_right) return {};
  return {fmt::format(
      "the {} far into the right half-plane, to Re {} = {:.3g}: {}",
      shape.fills_hull ? "numerical range reaches" : "eigenvalues reach", variable, rightmost,
      shape.fills_hull ? "unless the solution grows that fast, scale the unknowns alike or check "
                         "the sign, since the count may be far too high"
                       : "unless the solution grows that fast, check their sign")};
}

/// Whether a function that is sampled at `farthest_z` would grow without bound beyond it.
template <class Function>
bool grows_for_ever(const ConvergenceOptions& options, const Function& function) {
  if (!std::isinf(largest_modulus(options.spectrum))) return false;
  const Point far = is_list(options.spectrum)
                        ? -farthest_z
                        : sampled(options.spectrum, 1, Conjugates::merged).points.back();
  const Point z_explicit =
      options.explicit_spectrum
          ? sampled(*options.explicit_spectrum, 0.5, Conjugates::merged).points.back()
          : 0;
  const double value = function({far, z_explicit});
  return std::isinf(value) || value > 5 * function({far / 10.0, z_explicit});
}

/// The residual is about zQ times the error, so it is bounded only where the stiff error is gone.
bool has_unbounded_residual(const Scheme& scheme, const ErrorSweeps& sweeps,
                            const ConvergenceOptions& options, int count) {
  const int vanishes_after = scheme.preconditioner().vanishes_after;
  if (options.measure != ConvergenceMeasure::residual ||
      (vanishes_after > 0 && count >= vanishes_after) ||
      cancels_stiff_error(scheme.kinds(1, count), scheme.size(), scheme.rule().explicit_stages()))
    return false;
  return grows_for_ever(options,
                        [&](const PointPair& at) { return sweeps.measure_after(at, count); });
}

double to_three_digits(double value) {
  return std::isinf(value) ? value : Number(fmt::format("{:.3g}", value)).as<double>();
}

std::string reason_for(const ConvergenceReport& report, const WorstPoint& steepest,
                       const ConvergenceOptions& options) {
  if (std::isinf(report.rate) && std::isinf(report.largest_z))
    return "the sweeps diverge: rho grows without bound with |z|";
  if (report.rate >= 1)
    return fmt::format("the sweeps diverge: rho = {:.4g} at z = {}", report.rate,
                       text_of(as_given(steepest.at.z)));
  return fmt::format("the {} is still {:.2g} after {} sweeps, the limit on K",
                     name(options.measure), report.history.back(), report.history.size());
}

}  // namespace

void detail::check_convergence_request(const Scheme& scheme, const ConvergenceOptions& options) {
  if (!scheme.collocation()) throw NoSuchMethod("a Runge-Kutta method has no sweeps to count");
  require_range("for convergence, M", scheme.size(), 1, limits::convergence_nodes);
  require_range("K", options.most_sweeps, 1, limits::sweeps);
  // The poles that a set must not hold are read from the diagonals.
  scheme.require_triangular(options.most_sweeps, "convergence");
  const Rational tolerance =
      in_context("the tolerance", [&] { return parse_rational(options.tolerance.text()); });
  if (tolerance < Rational::power(10, -100) || tolerance > Rational(1))
    throw InputError("the tolerance must be from 1e-100 to 1, but is " +
                     quote(options.tolerance.text()));
  check_shape(options.spectrum);
  if (options.explicit_spectrum) {
    if (scheme.explicit_part() == nullptr)
      throw InputError(
          "a set for z_E needs an IMEX method; add an explicit preconditioner, such as pic");
    in_context("for z_E", [&] { check_shape(*options.explicit_spectrum); });
  }
  if (scheme.explicit_part() != nullptr &&
      std::isinf(largest_modulus(options.explicit_spectrum.value_or(SpectrumShape()))))
    throw InputError(
        "an IMEX method needs a bounded set for z_E, such as --explicit-spectrum imaginary "
        "--explicit-largest-z 0.5");
}

std::optional<int> detail::convergence_count(const Method& method,
                                             const ConvergenceOptions& options) {
  const Scheme scheme(method);
  const ErrorSweeps sweeps(scheme, options.measure, options.most_sweeps);
  if (pole_within(options, poles_of(scheme, sweeps))) return std::nullopt;
  const PairSet set(options.spectrum, options.explicit_spectrum, count_spacing);
  const auto count =
      count_sweeps(sweeps, set, options.tolerance.as<double>(), options.most_sweeps).count;
  return count && has_unbounded_residual(scheme, sweeps, options, *count) ? std::nullopt : count;
}

std::string name(ConvergenceMeasure measure) {
  return Words{"error", "residual", "increment"}.at(static_cast<int>(measure));
}

ConvergenceReport convergence(const Method& method, const ConvergenceOptions& options) {
  const Scheme scheme(method);
  check_convergence_request(scheme, options);
  const Phase phase("counting the sweeps");
  const ErrorSweeps sweeps(scheme, options.measure, options.most_sweeps);
  const std::optional<Pole> pole = pole_within(options, poles_of(scheme, sweeps));
  const PairSet set(options.spectrum, options.explicit_spectrum, count_spacing);
  ConvergenceReport report{.method = scheme.info(),
                           .evidence = Evidence::numerical,
                           .largest_z = largest_modulus(options.spectrum),
                           .warnings = warnings_for(options.spectrum, "z")};
  report.method.sweeps = options.most_sweeps;
  if (options.explicit_spectrum)
    std::ranges::move(warnings_for(*options.explicit_spectrum, "z_E"),
                      std::back_inserter(report.warnings));

  SweepCount found;
  if (!pole) found = count_sweeps(sweeps, set, options.tolerance.as<double>(), options.most_sweeps);
  // Balls would only enclose the point that stands for the stiff limit.
  if (set.is_finite() && !std::isinf(report.largest_z) && prove_count(found, scheme, set, options))
    report.evidence = scheme.evidence();
  if (found.count && found.count != length(found.history)) {
    // The proof has decided a near tie the other way.
    found.history = count_sweeps(sweeps, set, 0, *found.count).history;
  }
  for (const WorstPoint& worst : found.history) report.history.push_back(worst.value);
  const int swept = pole ? sweeps.listed() : length(found.history);
  const bool has_unbounded_measure =
      found.count && has_unbounded_residual(scheme, sweeps, options, swept);
  if (!has_unbounded_measure) report.sweeps_needed = found.count;
  // Where there is a count, the point that needs it is the worst after the sweep before.
  const int deciding = found.count && swept > 1 ? swept - 1 : swept;
  const PointPair worst = pole ? PointPair{pole->z} : found.history[deciding - 1].at;
  report.worst_z = as_given(worst.z);
  report.worst_explicit_z = worst.z_explicit;
  if (report.sweeps_needed) report.solves_in_series = sweeps.solves_in_series(swept);
  report.distinct_solves = scheme.sweep(1).is_Q ? 1 : length(sweeps.distinct_diagonals(swept));

  const int last = scheme.preconditioner().divisor_step == 0 ? sweeps.listed() : swept;
  const auto radius = [&](const PointPair& at) { return sweeps.radius(at, last); };
  const PairSet coarse = is_list(options.spectrum)
                             ? set
                             : PairSet(options.spectrum, options.explicit_spectrum, rate_spacing);
  const WorstPoint steepest = coarse.maximum(radius);
  const bool is_unbounded = grows_for_ever(options, radius) || (pole && !pole->is_of_collocation);
  report.rate = is_unbounded ? HUGE_VAL : steepest.value;
  // A longer step leaves an unbounded sector as it is.
  const bool is_invariant =
      std::isinf(report.largest_z) &&
      (is_unbounded || (!options.explicit_spectrum && !is_list(options.spectrum)));
  if (is_invariant) {
    report.step_margin = report.rate < 1 ? HUGE_VAL : 0;
  } else {
    report.step_margin = to_three_digits(step_margin(sweeps, last, coarse, report.rate));
  }
  // A step may be so short that it only moves the sample for infinity to where it converges.
  constexpr double nearest_for_infinity = 1e4;
  const double far = is_list(options.spectrum) ? -stiff_limit_z : farthest_z;
  if (std::isinf(report.largest_z) && report.step_margin * far < nearest_for_infinity)
    report.step_margin = 0;

  if (pole) {
    report.reason = "the set holds " + pole->text();
  } else if (has_unbounded_measure) {
    report.reason =
        "the residual grows without bound with |z|, since K_S is not nilpotent; give the largest "
        "|z|";
  } else if (!report.sweeps_needed) {
    report.reason = reason_for(report, steepest, options);
  }
  return report;
}

}  // namespace sdckit
