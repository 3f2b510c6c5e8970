#include "sdckit/design/proof.hpp"

#include "sdckit/analysis/spectrum/iteration_matrix.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/order.hpp"
#include "sdckit/stability.hpp"
#include "sdckit/support/words.hpp"
#include "sdckit/table.hpp"

namespace sdckit::detail {
namespace {

/// Lowers the design's `value_evidence` to that of the value.
std::optional<Number> objective_value(const Method& method, Design& design,
                                      const Sequence& sequence, const Screen& screen,
                                      const DesignOptions& options) {
  if (!options.minimize) return std::nullopt;
  if (options.minimize == DesignObjective::error) return design.error_norm;
  if (options.minimize == DesignObjective::rho_stiff) {
    const ClaimReport radius =
        verify({.method = method, .quantity = "rho_stiff", .claimed = ">=0"}, options.format);
    design.value_evidence = weaker(design.value_evidence, radius.evidence);
    return radius.number;
  }
  const std::complex<double> worst = screen.worst_contraction(sequence).at;
  const Complex z{Rational::from_double(worst.real()), Rational::from_double(worst.imag())};
  const Scheme scheme(method);
  return decide(
      spectrum_bits(scheme, options.format), design.value_evidence, [&](Decider& decider) {
        return decider.round_size(iteration_at(scheme, {z}, decider).radius, options.format);
      });
}

}  // namespace

void check_design_request(const Scheme& scheme, const DesignOptions& options) {
  if (!scheme.collocation()) throw InputError("design needs nodes, not a Runge-Kutta method");
  require_range("for design, M", scheme.size(), 1, 10);
  require_range("for design, K", scheme.sweeps(), 1, 16);
  require_range("the required order", options.require.order, 0, 32);
  if (const auto& angle = options.require.alpha_degrees) {
    const Rational degrees = parse_rational(angle->text());
    if (degrees.sign() <= 0 || degrees > Rational(90))
      throw InputError("the angle must be above 0 and at most 90 degrees, but is " +
                       quote(angle->text()));
  }
  if (!(options.time_limit_seconds > 0)) throw InputError("the time limit must be positive");
}

std::vector<Claim> claims_of(const Requirements& require, const Method& method) {
  std::vector<Claim> claims;
  if (require.stiff_nilpotent)
    claims.push_back({"stiff-nilpotent", method, "stiff_nilpotent", "true"});
  if (require.a_stable) claims.push_back({"a-stable", method, "a_stable", "true"});
  if (require.l_stable) claims.push_back({"l-stable", method, "l_stable", "true"});
  if (const auto& angle = require.alpha_degrees)
    claims.push_back({"alpha=" + angle->text(), method, "alpha_degrees", ">=" + angle->text()});
  const std::string order = std::to_string(require.order);
  if (require.order > 0) claims.push_back({"order=" + order, method, "order", ">=" + order});
  return claims;
}

bool is_proved(const Claim& claim) {
  const ClaimReport report = verify(claim);
  return report.verdict == Verdict::holds && report.evidence == Evidence::proved;
}

Design analyse(const Method& method, const Sequence& sequence, const Screen& screen,
               const DesignOptions& options) {
  const StabilityReport stable = stability(method, {.format = options.format});
  const OrderReport accurate = order(method, {.format = options.format});
  const ClaimReport stiff =
      verify({.method = method, .quantity = "stiff_nilpotent", .claimed = "true"});
  const CoefficientTable table = coefficient_table(method, {.format = options.format});
  Design design{
      .precond = method.precond,
      .QDelta = table.QDelta,
      .a_stable = stable.a_stable,
      .l_stable = stable.l_stable,
      .alpha_degrees = stable.alpha_degrees,
      .max_imaginary_axis = stable.max_imaginary_axis,
      .stiff_nilpotent = stiff.truth.value_or(false),
      .order = accurate.order,
      .error_norm = accurate.error_norm,
      .evidence = weaker(weaker(stable.evidence, accurate.evidence), stiff.evidence),
      .objective = {},
      .value_evidence = weaker(weaker(stable.value_evidence, accurate.evidence), table.evidence),
      .order_is_lower_bound = accurate.order_is_lower_bound};
  design.objective = objective_value(method, design, sequence, screen, options);
  return design;
}

}  // namespace sdckit::detail
