#include "sdckit/analysis/claims/quantities.hpp"

#include <fmt/core.h>

#include "sdckit/analysis/order/order_conditions.hpp"
#include "sdckit/analysis/stability/stability_verdict.hpp"
#include "sdckit/claims.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

using Kind = Measurement::Kind;
using Type = Quantity::Type;
using Source = Quantity::Source;

Measurement finite(Real value) { return {Kind::finite, std::move(value)}; }
Measurement truth(bool value) { return finite(value ? 1 : 0); }
Measurement size(const std::optional<Real>& value) {
  return value ? finite(*value) : Measurement{Kind::infinite};
}

void add_limit(std::vector<Quantity>& list, Limit limit, const std::string& word) {
  const auto add = [&](const std::string& name, Type type,
                       Measurement (*read)(Eigenproblem&, Decider&)) {
    const auto measure = [=](const Method&, const Scheme& scheme, Decider& decider) {
      auto problem = limit_product(scheme, limit, 1, scheme.sweeps());
      return problem ? read(*problem, decider) : Measurement();
    };
    list.push_back({name, type, Source::spectrum, measure});
  };
  add("rho_" + word, Type::real, [](Eigenproblem& p, Decider& d) { return finite(p.radius(d)); });
  list.back().radius_of = limit;
  add(word + "_nilpotent", Type::truth,
      [](Eigenproblem& p, Decider& d) { return truth(p.is_nilpotent(d)); });
  add(word + "_index", Type::count, [](Eigenproblem& p, Decider& d) {
    const std::optional<int> index = p.nilpotency_index(d);
    return index ? finite(*index) : Measurement();
  });
}

/// These are about the table in double precision.
void add_rounded(std::vector<Quantity>& list) {
  list.push_back({"rounded.rho_stiff", Type::real, Source::spectrum,
                  [](const Method&, const Scheme& scheme, Decider& decider) {
                    auto problem = rounded_product(scheme, Limit::stiff, decider, {});
                    return problem ? finite(problem->radius(decider)) : Measurement();
                  }});
  for (const bool largest : {false, true}) {
    list.push_back({largest ? "rounded.max_power_norm" : "rounded.stiff_power_norm", Type::real,
                    Source::spectrum, [=](const Method&, const Scheme& scheme, Decider& decider) {
                      Measurement result;
                      for (const Real& norm : rounded_power_norms(scheme, decider, {})) {
                        result = finite(largest ? max(result.value, norm) : norm);
                      }
                      return result;
                    }});
  }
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
  return truth(is_stable);
}

void add_stability(std::vector<Quantity>& list) {
  using Function = const StabilityFunction&;
  const auto add = [&](const std::string& name, Type type,
                       Measurement (*read)(Function, Decider&)) {
    list.push_back(
        {name, type, Source::stability, [=](const Method&, const Scheme& scheme, Decider& decider) {
           return read(stability_function(scheme, decider), decider);
         }});
  };
  for (const bool needs_decay : {false, true}) {
    list.push_back({needs_decay ? "l_stable" : "a_stable", Type::truth, Source::stability,
                    [=](const Method&, const Scheme& scheme, Decider& decider) {
                      return stability_verdict(scheme, needs_decay, decider);
                    }});
  }
  add("alpha_degrees", Type::real, [](Function f, Decider& d) {
    const Bits accuracy = std::max<Bits>(64, (working_bits() - 8L * length(f.poles)) / 3);
    return finite(stability_angle(f, d, accuracy));
  });
  add("r_infinity", Type::real, [](Function f, Decider&) { return size(modulus_at_infinity(f)); });
  add("max_imaginary_axis", Type::real,
      [](Function f, Decider& d) { return size(imaginary_axis_maximum(f, d).value); });
  add("max_imaginary_axis_at", Type::real, [](Function f, Decider& d) {
    const AxisMaximum peak = imaginary_axis_maximum(f, d, Ties::all);
    Measurement place = size(peak.at);
    for (const std::optional<Real>& tie : peak.ties) place.ties.push_back(size(tie));
    place.is_any = peak.is_constant;
    return place;
  });
  add("real_interval", Type::real,
      [](Function f, Decider& d) { return size(real_stability_interval(f, d)); });
  add("imaginary_interval", Type::real,
      [](Function f, Decider& d) { return size(imaginary_stability_interval(f, d)); });
}

void add_order(std::vector<Quantity>& list) {
  const auto add = [&](const std::string& name, Type type, Measurement (*read)(const Orders&)) {
    list.push_back({name, type, Source::order,
                    [=](const Method& method, const Scheme& scheme, Decider& decider) {
                      return read(find_orders(scheme, default_tolerance(method), decider));
                    }});
  };
  add("order", Type::count, [](const Orders& o) {
    return Measurement{o.is_lower_bound ? Kind::at_least : Kind::finite, o.nonlinear};
  });
  add("linear_order", Type::count, [](const Orders& o) { return finite(o.linear); });
  add("stage_order", Type::count, [](const Orders& o) { return finite(o.stage); });
  add("error_norm", Type::real, [](const Orders& o) {
    return o.error_norm ? finite(*o.error_norm) : Measurement{Kind::at_least};
  });
}

/// Entry `index`, counted from 1, of the diagonal of the last sweep.
Quantity diagonal_entry(int index) {
  return {fmt::format("diagonal_{}", index), Type::real, Source::spectrum,
          [=](const Method&, const Scheme& scheme, Decider&) {
            if (index > scheme.size()) return Measurement();
            return finite(scheme.sweep(scheme.sweeps()).q_delta()(index - 1, index - 1));
          }};
}

const std::vector<Quantity>& quantities() {
  static const std::vector<Quantity> all = [] {
    std::vector<Quantity> list;
    add_limit(list, Limit::stiff, "stiff");
    add_limit(list, Limit::nonstiff, "nonstiff");
    add_rounded(list);
    add_stability(list);
    add_order(list);
    list.push_back(diagonal_entry(1));
    return list;
  }();
  return all;
}

}  // namespace

Scheme Quantity::scheme(const Method& method) const {
  Scheme result(method, source == Source::spectrum ? DefaultSweeps::one_if_constant
                                                   : DefaultSweeps::one_per_node);
  if (source == Source::spectrum) require_spectrum_size(result.info());
  if (source == Source::stability) require_stability_size(result.info());
  if (source == Source::order) require_order_size(result.info());
  return result;
}

Bits Quantity::starting_bits(const Scheme& scheme, const NumberFormat& format) const {
  return source == Source::stability ? stability_bits(scheme, format)
                                     : spectrum_bits(scheme, format);
}

Quantity find_quantity(std::string_view name) {
  const std::string spelling = replaced(canonical(name), " ", "-");
  constexpr std::string_view indexed = "diagonal-";
  if (spelling.starts_with(indexed)) {
    return diagonal_entry(static_cast<int>(parse_integer(
        "the index of a diagonal entry", spelling.substr(indexed.size()), 1, limits::nodes)));
  }
  // The key has no namesake outside `rounded`, so it may be given alone.
  const bool is_rounded = spelling.ends_with("-power-norm") && !spelling.starts_with("rounded");
  return quantities()[find_name(
      "quantity",
      is_rounded ? "rounded." + spelling : replaced(std::string(trimmed(name)), " ", "_"),
      claim_quantities())];
}

}  // namespace sdckit::detail

std::vector<std::string> sdckit::claim_quantities() {
  std::vector<std::string> names;
  for (const detail::Quantity& quantity : detail::quantities()) names.push_back(quantity.name);
  return names;
}
