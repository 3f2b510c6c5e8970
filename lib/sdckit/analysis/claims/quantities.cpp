#include "sdckit/analysis/fields/quantity.hpp"

#include <fmt/format.h>

#include "sdckit/analysis/imex/step_limit.hpp"
#include "sdckit/analysis/rounded/orders_within_rounding.hpp"
#include "sdckit/analysis/rounded/stability_within_rounding.hpp"
#include "sdckit/analysis/spectrum/worst_radius.hpp"
#include "sdckit/analysis/stability/stability_verdict.hpp"
#include "sdckit/claims.hpp"
#include "sdckit/collocation/tableaux/runge_kutta.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

using Kind = Measurement::Kind;
using Type = Quantity::Type;
using Source = Quantity::Source;

Measurement finite(Real value) { return {Kind::finite, std::move(value)}; }
Measurement truth(bool value) { return finite(value ? 1 : 0); }
Measurement count(std::optional<int> value) { return value ? finite(*value) : Measurement(); }
Measurement size(const std::optional<Real>& value) {
  return value ? finite(*value) : Measurement{Kind::infinite};
}

Measurement meant_size(const RoundedSize& found) {
  Measurement result = size(found.value);
  result.is_undecided = found.is_undecided;
  return result;
}
Measurement meant_truth(const std::optional<bool>& holds) {
  return meant_size({holds.value_or(true) ? 1 : 0, !holds});
}

void add_limit(std::vector<Quantity>& list, Limit limit, const std::string& word) {
  using Meant = const MeantSpectrum&;
  const auto add = [&](const std::string& name, Type type,
                       Measurement (*read)(Eigenproblem&, Decider&),
                       Measurement (*read_meant)(Meant)) {
    const auto measure = [=](const Method&, const Scheme& scheme, Decider& decider) {
      auto problem = limit_product(scheme, limit, 1, scheme.sweeps());
      return problem ? read(*problem, decider) : Measurement();
    };
    list.push_back({name, type, Source::spectrum, measure});
    list.back().meant = [=](const RoundedInput& input) {
      const std::optional<MeantSpectrum> meant = meant_spectrum(input, limit);
      return meant ? read_meant(*meant) : Measurement();
    };
  };
  add(
      "rho_" + word, Type::real, [](Eigenproblem& p, Decider& d) { return finite(p.radius(d)); },
      [](Meant m) { return finite(m.radius); });
  list.back().radius_of = limit;
  list.back().is_continuous = true;
  add(
      word + "_nilpotent", Type::truth,
      [](Eigenproblem& p, Decider& d) { return truth(p.is_nilpotent(d)); },
      [](Meant m) { return truth(m.index.has_value()); });
  add(
      word + "_index", Type::count,
      [](Eigenproblem& p, Decider& d) { return count(p.nilpotency_index(d)); },
      [](Meant m) { return count(m.index); });
}

void add_rounded(std::vector<Quantity>& list) {
  const auto add = [&](const std::string& name, decltype(Quantity::of_table) of_table) {
    list.push_back({name, Type::real, Source::spectrum,
                    [=](const Method&, const Scheme& scheme, Decider& decider) {
                      return of_table(scheme, decider, {});
                    }});
    list.back().of_table = std::move(of_table);
  };
  add("rounded.rho_stiff", [](const Scheme& scheme, Decider& decider, const NumberFormat& format) {
    auto problem = rounded_product(scheme, Limit::stiff, decider, format);
    return problem ? finite(problem->radius(decider)) : Measurement();
  });
  for (const bool largest : {false, true}) {
    add(largest ? "rounded.max_power_norm" : "rounded.stiff_power_norm",
        [=](const Scheme& scheme, Decider& decider, const NumberFormat& format) {
          Measurement result;
          for (const Real& norm : rounded_power_norms(scheme, decider, format))
            result = finite(largest ? max(result.value, norm) : norm);
          return result;
        });
  }
}

void add_stiff_sizes(std::vector<Quantity>& list) {
  const auto add = [&](const std::string& name, Source source,
                       std::optional<Real> (*find)(const Scheme&)) {
    list.push_back({name, Type::real, source, [=](const Method&, const Scheme& scheme, Decider&) {
                      const std::optional<Real> value = find(scheme);
                      return value ? finite(*value) : Measurement();
                    }});
    list.back().is_continuous = true;
  };
  add("norm_stiff", Source::spectrum, stiff_norm);
  add("max_stage_infinity", Source::stability, largest_stiff_stage);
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
  using Meant = const MeantStability&;
  const auto add = [&](const std::string& name, Measurement (*read)(Function, Decider&)) {
    list.push_back({name, Type::real, Source::stability,
                    [=](const Method&, const Scheme& scheme, Decider& decider) {
                      return read(stability_function(scheme, decider), decider);
                    }});
  };
  const auto set_meant = [&](auto read) {
    list.back().meant = [=](const RoundedInput& input) { return read(meant_stability(input)); };
  };
  for (const bool needs_decay : {false, true}) {
    list.push_back({needs_decay ? "l_stable" : "a_stable", Type::truth, Source::stability,
                    [=](const Method&, const Scheme& scheme, Decider& decider) {
                      return stability_verdict(scheme, needs_decay, decider);
                    }});
    set_meant([=](Meant m) { return meant_truth(needs_decay ? m.l_stable : m.a_stable); });
  }
  add("alpha_degrees", [](Function f, Decider& d) {
    const Bits accuracy = std::max<Bits>(64, (working_bits() - 8L * length(f.poles)) / 3);
    return finite(stability_angle(f, d, accuracy));
  });
  set_meant([](Meant m) { return meant_size(m.alpha_degrees); });
  add("r_infinity", [](Function f, Decider&) { return size(modulus_at_infinity(f)); });
  set_meant([](Meant m) { return meant_size(m.r_infinity); });
  add("max_imaginary_axis",
      [](Function f, Decider& d) { return size(imaginary_axis_maximum(f, d).value); });
  set_meant([](Meant m) {
    if (m.imaginary_interval.value) return Measurement();
    return m.imaginary_interval.is_undecided ? meant_size(m.imaginary_interval) : finite(1);
  });
  list.back().is_continuous = true;
  add("max_imaginary_axis_at", [](Function f, Decider& d) {
    const AxisMaximum peak = imaginary_axis_maximum(f, d, Ties::all);
    Measurement place = size(peak.at);
    for (const std::optional<Real>& tie : peak.ties) place.ties.push_back(size(tie));
    place.is_any = peak.is_constant;
    return place;
  });
  add("real_interval", [](Function f, Decider& d) { return size(real_stability_interval(f, d)); });
  set_meant([](Meant m) { return meant_size(m.real_interval); });
  add("imaginary_interval",
      [](Function f, Decider& d) { return size(imaginary_stability_interval(f, d)); });
  set_meant([](Meant m) { return meant_size(m.imaginary_interval); });
}

/// As order() finds them by default.
Orders default_orders(const Method& method, const Scheme& scheme, bool of_embedded,
                      Decider& decider) {
  const auto input =
      tolerates_rounding(method) ? RoundedInput::of(method, scheme.info()) : std::nullopt;
  if (!input)
    return find_orders(of_embedded ? Scheme(embedded_method(method)) : scheme, 0, decider);
  decider.rely_on(Evidence::numerical);
  Orders orders = meant_orders(of_embedded ? input->embedded() : *input);
  if (orders.error_norm) orders.error_norm = orders.error_norm->midpoint();
  return orders;
}

Measurement nonlinear_order(const Orders& orders) {
  return {orders.is_lower_bound ? Kind::at_least : Kind::finite, orders.nonlinear};
}

void add_order(std::vector<Quantity>& list) {
  const auto add = [&](const std::string& name, Type type, Measurement (*read)(const Orders&)) {
    list.push_back({name, type, Source::order,
                    [=](const Method& method, const Scheme& scheme, Decider& decider) {
                      return read(default_orders(method, scheme, false, decider));
                    }});
    list.back().meant = [=](const RoundedInput& input) { return read(meant_orders(input)); };
  };
  add("order", Type::count, nonlinear_order);
  add("linear_order", Type::count, [](const Orders& o) { return finite(o.linear); });
  add("stage_order", Type::count, [](const Orders& o) { return finite(o.stage); });
  add("error_norm", Type::real, [](const Orders& o) {
    return o.error_norm ? finite(*o.error_norm) : Measurement{Kind::at_least};
  });
  list.push_back({"embedded_order", Type::count, Source::order,
                  [](const Method& method, const Scheme& scheme, Decider& decider) {
                    return has_embedded(method)
                               ? nonlinear_order(default_orders(method, scheme, true, decider))
                               : Measurement();
                  }});
  list.back().meant = [](const RoundedInput& input) {
    return has_embedded(input.method()) ? nonlinear_order(meant_orders(input.embedded()))
                                        : Measurement();
  };
}

Enclosure enclosure_of(const StepLimit& limit) {
  Enclosure result{.value = limit.value, .evidence = limit.evidence};
  if (!limit.stable || (!limit.witness && limit.evidence != Evidence::proved)) return result;
  const PrecisionScope precision(128);
  result.low =
      *limit.stable == Number("inf") ? size({}) : finite(parse_rational(limit.stable->text()));
  result.high = limit.witness ? finite(abs(parse_complex((*limit.witness)[1]))) : result.low;
  return result;
}

void add_imex(std::vector<Quantity>& list) {
  const auto add_enclosed = [&](const std::string& name, decltype(Quantity::enclose) enclose) {
    list.push_back({name, Type::real, Source::stability, {}});
    list.back().enclose = std::move(enclose);
    list.back().needs_imex = true;
  };
  for (const int part : {0, 1}) {
    const auto read = [=](const Orders& orders) {
      return orders.parts.empty() ? Measurement() : nonlinear_order(orders.parts[part]);
    };
    list.push_back({part == 0 ? "implicit_order" : "explicit_order", Type::count, Source::order,
                    [=](const Method& method, const Scheme& scheme, Decider& decider) {
                      return read(default_orders(method, scheme, false, decider));
                    }});
    list.back().meant = [=](const RoundedInput& input) { return read(meant_orders(input)); };
  }
  for (const auto& [name, kind] : {std::pair("explicit_radius", LimitKind::explicit_radius),
                                   std::pair("advection_limit", LimitKind::advection_limit)}) {
    add_enclosed(name, [kind = kind](const Scheme& scheme, const Rational& growth, int digits) {
      return enclosure_of(step_limits(scheme, {kind}, growth, digits)[0]);
    });
  }
  add_enclosed("growth", [](const Scheme&, const Rational& growth, int) {
    return Enclosure{to_number(growth, NumberFormat::decimal(15)), finite(growth), finite(growth)};
  });
}

void add_worst(std::vector<Quantity>& list) {
  for (const Axis axis : {Axis::imaginary, Axis::negative_real}) {
    list.push_back({axis == Axis::imaginary ? "max_rho_imaginary" : "max_rho_real",
                    Type::real,
                    Source::spectrum,
                    {}});
    list.back().enclose = [=](const Scheme& scheme, const Rational&, int digits) {
      const Supremum found = worst_radius(scheme, axis, digits + 2);
      if (found.value == Number("inf"))
        return Enclosure{found.value, size({}), size({}), found.evidence};
      return Enclosure{found.value, finite(found.low), finite(found.high), found.evidence};
    };
  }
  list.push_back({"a_convergent", Type::truth, Source::spectrum,
                  [](const Method&, const Scheme& scheme, Decider& decider) {
                    Evidence evidence = Evidence::proved;
                    const bool converges = is_a_convergent(scheme, evidence);
                    decider.rely_on(evidence);
                    return truth(converges);
                  }});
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
    add_imex(list);
    add_worst(list);
    add_stiff_sizes(list);
    return list;
  }();
  return all;
}

}  // namespace

Scheme Quantity::scheme(const Method& method) const {
  Scheme result(method, source == Source::spectrum ? DefaultSweeps::one_if_constant
                                                   : DefaultSweeps::one_per_node);
  if (needs_imex && result.explicit_part() == nullptr)
    throw NoSuchMethod(name + " needs an IMEX method; add an explicit preconditioner or tableau");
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
