#include "io/record/result_fields.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sdckit/design/screen/request.hpp"

namespace sdckit::detail {
namespace {

Number number_of(double value) { return fmt::format("{}", value); }

Numbers numbers_of(const double* values, std::size_t count) {
  Numbers numbers(count);
  for (std::size_t i = 0; i < count; ++i) numbers[i] = number_of(values[i]);
  return numbers;
}

Numbers edges_of(const Window& window) {
  return {number_of(window.re_min), number_of(window.re_max), number_of(window.im_min),
          number_of(window.im_max)};
}

ComplexNumber point_of(std::complex<double> z) {
  return {number_of(z.real()), number_of(z.imag())};
}

Record plane_fields(const MethodInfo& method, const PlaneChoice& choice) {
  if (method.explicit_precond.empty()) return {};
  return {{"plane", name(choice.plane)},
          {"at", choice.plane == Plane::explicit_part ? point_of(choice.fixed) : Value()},
          {"explicit_at", choice.plane == Plane::implicit_part ? point_of(choice.fixed) : Value()}};
}

/// Fractions are strings in every number format.
Value fractions(const Numbers& numbers) {
  Words words;
  for (const Number& number : numbers) words.push_back(number.text());
  return words.empty() ? Value() : words;
}

void append(Record& record, const Record& more) {
  record.insert(record.end(), more.begin(), more.end());
}

Record limit_fields(const LimitSpectra& spectra) {
  const auto& stiff = spectra.stiff;
  return {{"rho_stiff", stiff ? stiff->radius : Value()},
          {"stiff_nilpotent", stiff ? stiff->nilpotent : Value()},
          {"stiff_index", stiff ? stiff->nilpotency_index : Value()},
          {"rho_nonstiff", spectra.nonstiff.radius},
          {"nonstiff_nilpotent", spectra.nonstiff.nilpotent},
          {"nonstiff_index", spectra.nonstiff.nilpotency_index},
          {"stiff_eigenvalues", stiff ? stiff->eigenvalues : Value()},
          {"nonstiff_eigenvalues", spectra.nonstiff.eigenvalues}};
}

/// What is undecided is null. That is every result when the analysis failed.
Record rounding_record(const InputRounding& input, Record results, const Words& undecided = {}) {
  const bool has_failed = input.evidence == Evidence::undecided && undecided.empty();
  for (Field& item : results) {
    if (has_failed || std::ranges::count(undecided, item.key) > 0) item.value = Value();
  }
  results.insert(results.begin(), {"note", input.note.empty() ? Value() : input.note});
  append(
      results,
      {{"assumed", input.assumed}, {"input_digits", input.digits}, {"evidence", input.evidence}});
  return results;
}

template <class Orders>
Record failure_fields(const Orders& orders) {
  return {{"embedded_order", orders.embedded_order},
          {"failed_condition", orders.failed ? orders.failed->condition : Value()},
          {"residual", orders.failed ? orders.failed->residual : Value()}};
}

template <class Orders>
Record order_fields(const Orders& orders) {
  Record record{{"order", orders.order},
                {"order_is_lower_bound", orders.order_is_lower_bound},
                {"linear_order", orders.linear_order},
                {"stage_order", orders.stage_order},
                {"error_norm", orders.error_norm}};
  if (orders.implicit_order)
    append(record,
           {{"implicit_order", orders.implicit_order}, {"explicit_order", orders.explicit_order}});
  return record;
}

Record meant_fields(const OrderWithinRounding& meant) {
  Record record = order_fields(meant);
  append(record, failure_fields(meant));
  record.push_back({"allowance", meant.allowance});
  return record;
}

Record meant_fields(const StabilityWithinRounding& meant) {
  return {{"a_stable", meant.a_stable},           {"l_stable", meant.l_stable},
          {"alpha_degrees", meant.alpha_degrees}, {"r_infinity", meant.r_infinity},
          {"real_interval", meant.real_interval}, {"imaginary_interval", meant.imaginary_interval}};
}

Record meant_fields(const SpectrumWithinRounding& meant) {
  Record record = limit_fields(meant.product);
  std::erase_if(record, [](const Field& item) { return item.key.ends_with("eigenvalues"); });
  return record;
}

void add_limits(Record& record, const ImexLimits& limits) {
  append(record, {{"growth", limits.growth},
                  {"explicit_radius", limits.explicit_radius.value},
                  {"advection_limit", limits.advection_limit.value},
                  {"limit_evidence",
                   std::max(limits.explicit_radius.evidence, limits.advection_limit.evidence)}});
  for (const auto& [key, limit] :
       {std::pair(std::string("explicit_radius"), limits.explicit_radius),
        std::pair(std::string("advection_limit"), limits.advection_limit)}) {
    append(record, {{key + "_stable", limit.stable},
                    {key + "_witness", limit.witness ? Value(std::vector(limit.witness->begin(),
                                                                         limit.witness->end()))
                                                     : Value()}});
  }
}

template <class Meant>
Field within_rounding(const std::optional<Meant>& meant) {
  return {"within_rounding", meant ? rounding_record(meant->input, meant_fields(*meant)) : Value()};
}

Field within_rounding(const std::optional<StabilityWithinRounding>& meant) {
  if (!meant) return {"within_rounding", Value()};
  Record record = rounding_record(meant->input, meant_fields(*meant), meant->undecided);
  record.push_back({"undecided", meant->undecided});
  return {"within_rounding", record};
}

template <class Member>
Value part_of(const std::optional<Design>& design, Member member) {
  return design ? Value((*design).*member) : Value();
}

/// All null when there is no design.
Record design_fields(const std::optional<Design>& design) {
  const auto part = [&](auto member) { return part_of(design, member); };
  return {{"order", part(&Design::order)},
          {"a_stable", part(&Design::a_stable)},
          {"l_stable", part(&Design::l_stable)},
          {"stiff_nilpotent", part(&Design::stiff_nilpotent)},
          {"evidence", part(&Design::evidence)},
          {"alpha_degrees", part(&Design::alpha_degrees)},
          {"max_imaginary_axis", part(&Design::max_imaginary_axis)},
          {"error_norm", part(&Design::error_norm)},
          {"objective", part(&Design::objective)}};
}

/// These follow all other keys, so that the columns of a CSV file keep their places.
Record design_marks(const std::optional<Design>& design) {
  return {{"value_evidence", part_of(design, &Design::value_evidence)},
          {"order_is_lower_bound", part_of(design, &Design::order_is_lower_bound)},
          {"objective_evidence", part_of(design, &Design::objective_evidence)},
          {"r_infinity", part_of(design, &Design::r_infinity)},
          {"max_rho", part_of(design, &Design::max_rho)},
          {"explicit_radius", part_of(design, &Design::explicit_radius)},
          {"advection_limit", part_of(design, &Design::advection_limit)}};
}

}  // namespace

Record record_of(const SpectrumReport& report) {
  Record record = method_record(report.method, limit_fields(report.product));
  Value rounded;
  if (const auto& table = report.rounded) {
    rounded = Record{{"rho_stiff", table->rho_stiff},
                     {"stiff_power_norm", table->stiff_power_norm},
                     {"max_power_norm", table->max_power_norm},
                     {"max_power", table->max_power},
                     {"power_norms", table->power_norms}};
  }
  Records sweeps;
  for (const LimitSpectra& sweep : report.sweeps) {
    append(sweeps.emplace_back(Record{{"sweep", length(sweeps) + 1}}), limit_fields(sweep));
  }
  append(record,
         {{"note", report.product.stiff
                       ? Value()
                       : "K_S does not exist: Q_Delta is singular, as in an explicit sweep"},
          {"evidence", report.evidence},
          {"value_evidence", report.value_evidence},
          {"rounded", rounded}});
  if (!report.method.explicit_precond.empty()) record.push_back({"norm_stiff", report.norm_stiff});
  if (report.at) append(record, {{"rho_at", report.at->radius}, {"norm_at", report.at->norm}});
  if (const auto& worst = report.worst) {
    append(record, {{"max_rho_imaginary", worst->imaginary},
                    {"max_rho_imaginary_at", worst->imaginary_at},
                    {"max_rho_real", worst->real},
                    {"max_rho_real_at", worst->real_at},
                    {"a_convergent", worst->a_convergent},
                    {"worst_evidence", worst->evidence}});
  }
  append(record, {{"per_sweep", sweeps}, within_rounding(report.within_rounding)});
  return record;
}

Record record_of(const Claim& claim, const ClaimReport& report) {
  Record record{{"name", claim.name}};
  append(record, method_record(report.method, {{"quantity", claim.quantity},
                                               {"claimed", claim.claimed},
                                               {"computed", report.truth ? Value(report.truth)
                                                                         : Value(report.number)},
                                               {"verdict", name(report.verdict)},
                                               {"evidence", report.evidence},
                                               {"reason", report.reason}}));
  if (!report.method.explicit_precond.empty()) record.push_back({"growth", claim.growth.text()});
  return record;
}

Record record_of(const StabilityReport& report) {
  Record record =
      method_record(report.method, {{"a_stable", report.a_stable},
                                    {"l_stable", report.l_stable},
                                    {"evidence", report.evidence},
                                    {"witness", report.witness},
                                    {"alpha_degrees", report.alpha_degrees},
                                    {"r_infinity", report.r_infinity},
                                    {"max_imaginary_axis", report.max_imaginary_axis},
                                    {"max_imaginary_axis_at", report.max_imaginary_axis_at},
                                    {"real_interval", report.real_interval},
                                    {"imaginary_interval", report.imaginary_interval},
                                    {"value_evidence", report.value_evidence}});
  if (report.imex) add_limits(record, *report.imex);
  if (report.value) {
    const auto& exact = report.exact_value;
    append(record, {{"value", report.value},
                    {"exact_value", fractions(exact ? Numbers{exact->re, exact->im} : Numbers())}});
  }
  append(record, {{"numerator", report.numerator},
                  {"denominator", report.denominator},
                  {"exact_numerator", fractions(report.exact_numerator)},
                  {"exact_denominator", fractions(report.exact_denominator)},
                  {"poles", report.poles},
                  within_rounding(report.within_rounding),
                  {"max_stage_infinity", report.max_stage_infinity}});
  return record;
}

Record record_of(const ContourReport& report) {
  Records curves;
  for (const Curve& curve : report.curves) {
    std::vector<ComplexNumber> points(curve.points.size());
    std::ranges::transform(curve.points, points.begin(), point_of);
    curves.push_back({{"closed", curve.closed}, {"points", points}});
  }
  Record record = method_record(report.method, {{"window", edges_of(report.window)},
                                                {"curves", curves},
                                                {"evidence", Evidence::numerical},
                                                {"level", report.level}});
  append(record, plane_fields(report.method, report.plane));
  record.push_back(
      {"whole_window", report.whole_window ? Value(edges_of(*report.whole_window)) : Value()});
  record.push_back({"omitted_islands", report.omitted_islands});
  return record;
}

Record record_of(const GridReport& report) {
  Record record =
      method_record(report.method, {{"window", edges_of(report.window)},
                                    {"re", numbers_of(report.re.data(), report.re.size())},
                                    {"im", numbers_of(report.im.data(), report.im.size())},
                                    {"values", DoubleMatrix{length(report.re), report.values}},
                                    {"evidence", Evidence::numerical}});
  append(record, plane_fields(report.method, report.plane));
  return record;
}

Record record_of(const OrderReport& report) {
  Record record = method_record(report.method, order_fields(report));
  append(record, {{"tolerance", report.tolerance}, {"evidence", report.evidence}});
  append(record, failure_fields(report));
  record.push_back(within_rounding(report.within_rounding));
  return record;
}

Record record_of(const TableauReport& report) {
  const ButcherTableau& tableau = report.tableau;
  Record record = method_record(report.method, {{"stages", tableau.A.rows()},
                                                {"evidence", report.evidence},
                                                {"A", tableau.A},
                                                {"b", tableau.b},
                                                {"c", tableau.c}});
  if (!tableau.b_embedded.empty()) record.push_back({"b_embedded", tableau.b_embedded});
  if (const auto& partner = report.explicit_tableau) {
    append(record,
           {{"A_explicit", partner->A}, {"b_explicit", partner->b}, {"c_explicit", partner->c}});
    if (!partner->b_embedded.empty())
      record.push_back({"b_embedded_explicit", partner->b_embedded});
  }
  return record;
}

Record record_of(const DesignReport& report, const DesignOptions& options) {
  const auto names = [](const std::vector<Claim>& claims) {
    Words words(claims.size());
    std::ranges::transform(claims, words.begin(), &Claim::name);
    return words;
  };
  Record record = method_record(report.method, design_fields(report.best));
  Record miss;
  if (report.nearest_miss) {
    miss = {{"precond", report.nearest_miss->precond}, {"unmet", names(report.unmet)}};
    append(miss, design_fields(report.nearest_miss));
    append(miss, design_marks(report.nearest_miss));
  }
  append(record, {{"require", names(claims_of(report.require, {}, options.growth))},
                  {"minimize", options.minimize ? name(*options.minimize) : Value()},
                  {"seed", static_cast<long long>(options.seed)},
                  {"screened", report.screened},
                  {"timed_out", report.timed_out},
                  {"nearest_miss", report.nearest_miss ? miss : Value()},
                  {"QDelta", report.best ? report.best->QDelta : Value()}});
  append(record, design_marks(report.best));
  append(record,
         {{"maximize", options.maximize ? name(*options.maximize) : Value()},
          {"growth", report.method.explicit_precond.empty() ? Value() : options.growth.text()},
          {"norm_stiff", part_of(report.best, &Design::norm_stiff)}});
  return record;
}

Records claim_records(const std::vector<DesignReport>& reports, const DesignOptions& options) {
  Records records;
  for (const DesignReport& report : reports) {
    if (!report.best) continue;
    const MethodInfo& method = report.method;
    const Record facts = design_fields(report.best);
    const std::size_t first = records.size();
    for (const std::string quantity : {"a_stable", "l_stable", "stiff_nilpotent", "order"}) {
      Record& record = records.emplace_back(Record{
          {"name", fmt::format("{} M={} K={}", method.quad_type, method.nodes, method.sweeps)}});
      const bool is_bound = quantity == "order" && report.best->order_is_lower_bound;
      const std::string claimed = (is_bound ? ">=" : "") + plain_text(field(facts, quantity));
      append(record, method_record(method, {{"quantity", quantity}, {"claimed", claimed}}));
    }
    const Record head(records.back().begin(), records.back().end() - 2);
    for (const Claim& claim : claims_of(report.require, {}, options.growth)) {
      if (is_among(claim.quantity, "a_stable l_stable stiff_nilpotent order")) continue;
      append(records.emplace_back(head),
             {{"quantity", claim.quantity}, {"claimed", claim.claimed}});
    }
    if (options.maximize) {
      append(records.emplace_back(head), {{"quantity", replaced(name(*options.maximize), "-", "_")},
                                          {"claimed", plain_text(report.best->objective)}});
    }
    for (std::size_t i = first; i < records.size() && !method.explicit_precond.empty(); ++i)
      records[i].push_back({"growth", options.growth.text()});
  }
  return records;
}

Records records_of(const std::vector<SolveReport>& reports) {
  Records records;
  for (const SolveReport& report : reports) {
    for (const SolveRun& run : report.runs) {
      records.push_back(
          method_record(report.method, {{"problem", report.problem},
                                        {"steps", run.steps},
                                        {"step_size", run.step_size},
                                        {"converged", run.converged},
                                        {"error", run.error},
                                        {"observed_order", run.observed_order},
                                        {"newton", run.newton},
                                        {"rhs", run.rhs},
                                        {"cost", run.cost},
                                        {"seconds", run.seconds},
                                        {"reason", run.converged ? Value() : run.reason},
                                        {"evidence", Evidence::numerical},
                                        {"solves", run.solves}}));
    }
  }
  return records;
}

}  // namespace sdckit::detail
