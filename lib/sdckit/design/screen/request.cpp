#include "sdckit/design/screen/request.hpp"

#include "sdckit/analysis/stability/stability_function.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/parse.hpp"

namespace sdckit::detail {
namespace {

void require_between(const std::string& what, const Number& value, const char* low,
                     const char* high) {
  const Rational exact = in_context(what, [&] { return parse_rational(value.text()); });
  if (exact < parse_rational(low) || exact > parse_rational(high))
    throw InputError(what + " must be from " + low + " to " + high + ", but is " +
                     quote(value.text()));
}

void check_bounds(const Requirements& require) {
  for (const Bound& bound : bounds()) {
    const std::optional<Number>& value = require.*bound.value;
    if (!value) continue;
    if (bound.name == "alpha") {
      const Rational degrees = parse_rational(value->text());
      if (degrees.sign() <= 0 || degrees > Rational(90))
        throw InputError("the angle must be above 0 and at most 90 degrees, but is " +
                         quote(value->text()));
    } else if (!bound.name.ends_with("interval") || *value != Number("inf")) {
      require_between(bound.name, *value, "0.001", "1e6");
    }
  }
}

void check_objective(const Scheme& scheme, const DesignOptions& options) {
  if (options.minimize && options.maximize)
    throw InputError("a search either minimizes or maximizes; make the other one a requirement");
  if (needs_gradients(options) && options.minimize &&
      *options.minimize < DesignObjective::stiff_error) {
    throw InputError("with the objective " + name(*options.minimize) +
                     ", only a-stable, l-stable, alpha, stiff-nilpotent and order can be required");
  }
  if (options.starts && !needs_gradients(options))
    throw InputError("a number of starts is for stiff-error, imex-error and the limits of IMEX");
  require_range("the number of starts", options.starts.value_or(1), 1, 1'000'000);
  const SpectrumShape& spectrum = options.spectrum;
  if ((spectrum.degrees || spectrum.largest) && options.minimize != DesignObjective::stiff_error) {
    throw InputError(
        "a spectrum is for the objective stiff-error; for IMEX on the real axis, maximize "
        "advection-limit");
  }
  if (spectrum.degrees) require_between("the angle of the spectrum", *spectrum.degrees, "0", "90");
  if (spectrum.is_edge_only && !spectrum.degrees) throw InputError("the edge needs its angle");
  if (spectrum.largest) require_between("the largest |z|", *spectrum.largest, "0.1", "1e6");
  const bool is_about_imex = options.maximize || options.minimize == DesignObjective::imex_error ||
                             options.require.explicit_radius || options.require.advection_limit;
  if (is_about_imex && scheme.explicit_part() == nullptr)
    throw InputError(
        "this search is for IMEX methods; add an explicit preconditioner, such as pic");
  if (scheme.explicit_part() != nullptr) require_stability_size(scheme.info());
  parse_growth(options.growth);
}

}  // namespace

const std::vector<Bound>& bounds() {
  static const std::vector<Bound> all{
      {"alpha", "alpha_degrees", &Requirements::alpha_degrees},
      {"r-infinity", "r_infinity", &Requirements::r_infinity, true},
      {"real-interval", "real_interval", &Requirements::real_interval},
      {"imaginary-interval", "imaginary_interval", &Requirements::imaginary_interval},
      {"explicit-radius", "explicit_radius", &Requirements::explicit_radius},
      {"advection-limit", "advection_limit", &Requirements::advection_limit},
      {"stiff-norm", "norm_stiff", &Requirements::stiff_norm, true}};
  return all;
}

void check_design_request(const Scheme& scheme, const DesignOptions& options) {
  if (!scheme.collocation()) throw InputError("design needs nodes, not a Runge-Kutta method");
  require_range("for design, M", scheme.size(), 1, limits::design_nodes);
  require_range("for design, K", scheme.sweeps(), 1, limits::design_sweeps);
  require_range("the required order", options.require.order, 0, 32);
  check_bounds(options.require);
  check_objective(scheme, options);
  if (!(options.time_limit_seconds > 0)) throw InputError("the time limit must be positive");
}

DesignOptions completed(DesignOptions options, const Scheme& scheme) {
  if (options.minimize != DesignObjective::stiff_error) return options;
  Requirements& require = options.require;
  const SpectrumShape& spectrum = options.spectrum;
  const bool can_damp =
      scheme.rule().explicit_stages() == 0 && scheme.info().update == Update::last_node;
  if (can_damp && !spectrum.largest && !require.l_stable && !require.r_infinity)
    require.r_infinity = "0.5";
  if (require.a_stable || require.l_stable || require.alpha_degrees || require.real_interval ||
      require.imaginary_interval || require.explicit_radius || require.advection_limit)
    return options;
  const Number degrees = spectrum.degrees.value_or(89);
  const Rational angle = parse_rational(degrees.text());
  if (angle.sign() == 0) {
    require.real_interval = spectrum.largest.value_or("inf");
  } else if (angle < Rational(90)) {
    require.alpha_degrees = degrees;
  } else if (spectrum.is_edge_only && spectrum.largest) {
    require.imaginary_interval = spectrum.largest;
  } else {
    require.a_stable = true;
  }
  return options;
}

bool needs_gradients(const DesignOptions& options) {
  return options.maximize || options.minimize >= DesignObjective::stiff_error ||
         std::any_of(bounds().begin() + 1, bounds().end(),
                     [&](const Bound& bound) { return options.require.*bound.value; });
}

LimitKind kind_of(DesignLimit limit) {
  return limit == DesignLimit::explicit_radius ? LimitKind::explicit_radius
                                               : LimitKind::advection_limit;
}

std::vector<Claim> claims_of(const Requirements& require, const Method& method,
                             const Number& growth) {
  std::vector<Claim> claims;
  if (require.stiff_nilpotent)
    claims.push_back({"stiff-nilpotent", method, "stiff_nilpotent", "true"});
  if (require.a_stable) claims.push_back({"a-stable", method, "a_stable", "true"});
  if (require.l_stable) claims.push_back({"l-stable", method, "l_stable", "true"});
  for (const auto& [name, quantity, member, is_upper] : bounds()) {
    const std::optional<Number>& value = require.*member;
    if (!value) continue;
    claims.push_back({name + "=" + value->text(), method, quantity,
                      (*value == Number("inf") ? "" : (is_upper ? "<=" : ">=")) + value->text(),
                      growth});
  }
  const std::string order = std::to_string(require.order);
  if (require.order > 0) claims.push_back({"order=" + order, method, "order", ">=" + order});
  return claims;
}

}  // namespace sdckit::detail
