#include "sdckit/experiment/diagnosis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "sdckit/analysis/stability/stability_verdict.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/sweep/rule.hpp"

namespace sdckit::detail {
namespace {

bool is_about_waves(const RunSettings& settings) {
  const std::string& problem = settings.options.problem;
  return problem == "acoustic-advection" ||
         (problem == "dahlquist" && settings.parameter<double>("lambda-re") == 0);
}

/// Where the stable part of the axis ends. `nullopt` when it does not, or that is too hard to find.
std::optional<double> approx_stable_length(const Scheme& scheme, bool is_imaginary) try {
  if (scheme.size() * scheme.sweeps() > limits::stability_stages) return std::nullopt;
  return approx_decide(stability_bits(scheme, {}), [&](Decider& decider) {
    const StabilityFunction function = stability_function(scheme, decider);
    const std::optional<Real> end = is_imaginary ? imaginary_stability_interval(function, decider)
                                                 : real_stability_interval(function, decider);
    return end ? std::optional(end->approx()) : std::nullopt;
  });
} catch (const SolverError&) {
  return std::nullopt;
}

constexpr std::string_view newton_advice = "set --newton-tolerance";

}  // namespace

std::string why_residual_remains(const std::vector<double>& residuals, double tolerance,
                                 double newton_tolerance) {
  const double last = residuals.back();
  const int span = std::min(length(residuals) - 1, std::max(2, length(residuals) / 4));
  if (span == 0) return fmt::format(": it is {:.1e}; raise -K", last);
  const auto recent = residuals.end() - span;
  const double least_before = *std::min_element(residuals.begin(), recent);
  const double rate =
      std::pow(*std::min_element(recent, residuals.end()) / least_before, 1.0 / span);
  if (rate < 0.99) {
    return fmt::format(": it is {:.1e} and still falls; about {:.0f} sweeps would do, so raise -K",
                       last,
                       length(residuals) + std::ceil(std::log(tolerance / last) / std::log(rate)));
  }
  // Newton's method leaves a stage alone once its own residual is small, and parallel sweeps of a
  // stiff problem amplify what remains.
  if (last <= 1000 * newton_tolerance) {
    return fmt::format(
        ": it stalls at {:.1e}, because Newton's method stops at {:.1e}; {} below {:.1e}", last,
        newton_tolerance, newton_advice, std::min(tolerance, newton_tolerance * tolerance / last));
  }
  // Sweeps that diverge first may damp part of the error, but then go on to multiply the rest.
  if (!(last <= 30 * std::ranges::min(residuals)) || last > 1e-3 * residuals[0])
    return fmt::format(
        ": it is {:.1e} and does not fall, so the sweeps do not converge at this step size", last);
  return fmt::format(
      ": it stalls at {:.1e}, which is the rounding error of computing it; take a larger tolerance "
      "or a wider --float",
      last);
}

bool has_stalled_on_newton(const SolveRun& run) {
  return run.reason.find(newton_advice) != std::string::npos;
}

void require_consistency(const CoefficientTable& table) {
  if (table.method.rk.empty()) return;
  // Without nodes to compare, the sweeper's own test judges the weights alone.
  sweep::Rule<double> rule = sweep::Rule<double>::from_library(table);
  rule.nodes = {0};
  rule.Q = {{0}};
  if (rule.is_on_unit_interval()) return;
  throw InputError(
      fmt::format("the weights b sum to {:.6g}, not to 1, so the tableau does not converge",
                  std::accumulate(rule.weights.begin(), rule.weights.end(), 0.0)));
}

void explain_failures(SolveReport& report, const Scheme& scheme, const RunSettings& settings) {
  // With a tolerance, each step has its own number of sweeps.
  const bool has_fixed_sweeps = !settings.options.residual_tolerance || !scheme.collocation();
  if (!has_fixed_sweeps || std::ranges::all_of(report.runs, &SolveRun::converged)) return;
  const bool is_imaginary = is_about_waves(settings);
  const std::optional<double> end = approx_stable_length(scheme, is_imaginary);
  if (!end) return;
  const std::string cause =
      fmt::format("; the method is unstable on the {} axis, first at z = {:.3g}{}",
                  is_imaginary ? "imaginary" : "negative real",
                  is_imaginary || *end == 0 ? *end : -*end, is_imaginary && *end > 0 ? "i" : "");
  for (SolveRun& run : report.runs) {
    if (!run.converged) run.reason += cause;
  }
}

}  // namespace sdckit::detail
