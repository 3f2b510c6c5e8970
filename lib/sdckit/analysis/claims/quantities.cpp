// The quantities of claims: those fields of the reports that say how they are measured.
#include <fmt/format.h>

#include "sdckit/analysis/field_list.hpp"
#include "sdckit/analysis/order/order_conditions.hpp"
#include "sdckit/analysis/stability_function.hpp"
#include "sdckit/claims.hpp"
#include "sdckit/limits.hpp"

namespace sdckit::detail {
namespace {

using Source = Quantity::Source;

/// Entry `index`, counted from 1, of the diagonal of the last sweep.
Quantity diagonal_entry(int index) {
  return {.measure =
              [=](const Method&, const Scheme& scheme, Decider&) {
                if (index > scheme.size()) return Measurement();
                return measured(scheme.sweep(scheme.sweeps()).q_delta()(index - 1, index - 1));
              },
          .name = fmt::format("diagonal_{}", index)};
}

void collect(std::vector<Quantity>& list, const Fields& fields, Source source,
             const std::string& prefix = "") {
  for (const ReportField& field : fields) {
    collect(list, field.inner, source, prefix + field.key + ".");
    if (!field.quantity) continue;
    Quantity& quantity = list.emplace_back(*field.quantity);
    quantity.name = prefix + field.key;
    quantity.source = source;
    if (field.type == ValueType::truth) quantity.type = Quantity::Type::truth;
    if (field.type == ValueType::count) quantity.type = Quantity::Type::count;
  }
}

const std::vector<Quantity>& quantities() {
  static const std::vector<Quantity> all = [] {
    std::vector<Quantity> list;
    collect(list, fields_of(SpectrumReport()), Source::spectrum);
    collect(list, fields_of(StabilityReport()), Source::stability);
    collect(list, fields_of(OrderReport()), Source::order);
    list.push_back(diagonal_entry(1));
    collect(list, fields_of(ConvergenceReport(), {}), Source::convergence);
    collect(list, fields_of(NilpotentReport(), false), Source::other);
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
