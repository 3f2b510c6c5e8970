#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "app/batch.hpp"
#include "app/verbs.hpp"
#include "io/record/result_fields.hpp"
#include "io/write/data/csv_writer.hpp"
#include "io/write/data/text_writer.hpp"
#include "sdckit/design/screen/request.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

void add_requirement(Requirements& require, const std::string& item) {
  const auto equals = item.find('=');
  const std::map<std::string, std::optional<Number>*> bounds{
      {"alpha", &require.alpha_degrees},
      {"r-infinity", &require.r_infinity},
      {"real-interval", &require.real_interval},
      {"imaginary-interval", &require.imaginary_interval},
      {"explicit-radius", &require.explicit_radius},
      {"advection-limit", &require.advection_limit},
      {"stiff-norm", &require.stiff_norm}};
  Words names{"a-stable", "l-stable", "stiff-nilpotent", "order"};
  for (const auto& bound : bounds) names.push_back(bound.first);
  const std::string& name =
      names[find_name("requirement", item.substr(0, item.find_first_of("<>=")), names)];
  const bool is_upper_bound = is_among(name, "r-infinity stiff-norm");
  if (item.find(is_upper_bound ? '>' : '<') != std::string::npos) {
    throw InputError(fmt::format("the requirement {} is {} bound", name,
                                 is_upper_bound ? "an upper" : "a lower"));
  }
  const std::string value(equals == std::string::npos ? "" : trimmed(item).substr(equals + 1));
  const bool takes_value = bounds.contains(name) || name == "order";
  if (takes_value ? value.empty() : item.find_first_of(">=") != std::string::npos) {
    throw InputError(
        fmt::format("the requirement {} {}", name,
                    takes_value ? "needs a value, as in alpha=85 or order=5" : "takes no value"));
  }
  if (name == "a-stable") require.a_stable = true;
  if (name == "l-stable") require.l_stable = true;
  if (name == "stiff-nilpotent") require.stiff_nilpotent = true;
  if ((bounds.contains(name) && *bounds.at(name)) || (name == "order" && require.order > 0))
    throw InputError(fmt::format("the requirement {} is given more than once", name));
  if (bounds.contains(name)) *bounds.at(name) = std::string(trimmed(value));
  if (name == "order")
    require.order = static_cast<int>(parse_integer("the required order", value, 1, 32));
}

SpectrumShape spectrum_of(const Arguments& arguments) {
  SpectrumShape spectrum;
  for (const Number& largest : arguments.numbers("--largest-z", 1)) spectrum.largest = largest;
  const auto text = arguments.text("--spectrum");
  if (!text) return spectrum;
  const Words parts = split(*text, '=');
  const int shape = find_name("spectrum", parts[0], {"real", "imaginary", "sector"});
  if (length(parts) != (shape == 2 ? 2 : 1))
    throw InputError("the spectrum is real, imaginary, or a sector such as sector=45");
  spectrum.degrees = shape == 2 ? Number(parts[1]) : Number(90 * shape);
  spectrum.is_edge_only = shape == 1;
  return spectrum;
}

DesignOptions options_of(const Arguments& arguments, const Output& output) {
  DesignOptions options{.divisors_only = arguments.has("--divisors-only"),
                        .format = output.number_format()};
  for (const std::string& list : arguments.all("--require")) {
    for (const std::string& item : split(list, ',')) add_requirement(options.require, item);
  }
  Words objectives;
  for (const auto objective :
       {DesignObjective::error, DesignObjective::rho, DesignObjective::rho_real,
        DesignObjective::rho_stiff, DesignObjective::stiff_error, DesignObjective::imex_error})
    objectives.push_back(name(objective));
  if (arguments.has("--minimize"))
    options.minimize = static_cast<DesignObjective>(arguments.choice("--minimize", objectives));
  if (arguments.has("--maximize")) {
    options.maximize = static_cast<DesignLimit>(arguments.choice(
        "--maximize", {name(DesignLimit::explicit_radius), name(DesignLimit::advection_limit)}));
  }
  for (const Number& growth : arguments.numbers("--growth", 1)) options.growth = growth;
  options.spectrum = spectrum_of(arguments);
  options.starts = arguments.integer("--starts", 1, 1'000'000);
  options.seed = arguments.integer("--seed", 0, 2'000'000'000).value_or(options.seed);
  options.time_limit_seconds = arguments.real("--time-limit").value_or(options.time_limit_seconds);
  return options;
}

/// Under a heading without the preconditioner, which is the answer and not the question.
void write_text(std::ostream& out, const Records& records, const NumberFormat& format) {
  Records shown;
  for (Record record : records) {
    const Value found = field(record, "precond");
    std::ranges::find(record, "precond", &Field::key)->value = "design";
    record.insert(record.begin(),
                  {"found", plain_text(found).empty() ? "nothing; a sequence may exist all the same"
                                                      : found});
    shown.push_back(std::move(record));
  }
  write_text_blocks(out, {{}, format, shown});
}

ExitStatus run(const Arguments& arguments, const Output& output) {
  const DesignOptions options = options_of(arguments, output);
  const Jobs jobs = select_methods(arguments, output, [&](const Method& method) {
    const Scheme scheme(method);
    check_design_request(scheme, options);
    arguments.allow_growth_if(scheme.explicit_part() != nullptr);
    return scheme.info();
  });
  if (output.format() == "claims" && arguments.has("--node-file"))
    throw InputError("a claims file cannot hold the nodes of --node-file");
  const auto reports = run_batch(
      jobs, output, [&](const Job& job) { return design(job.method, options); },
      Schedule::one_at_a_time);
  Records records;
  for (const DesignReport& report : reports) records.push_back(record_of(report, options));
  if (output.format() == "claims") {
    output.write([&](std::ostream& out) {
      write_csv_rows(out, output.document(claim_records(reports, options)));
    });
  } else {
    output.write_results(records,
                         [&](std::ostream& out) { write_text(out, records, options.format); });
  }
  ExitStatus status = ExitStatus::done;
  for (const DesignReport& report : reports) {
    if (report.best) continue;
    output.remark(
        "note",
        fmt::format("found nothing for M = {}, K = {}, which does not prove that nothing exists",
                    report.method.nodes, report.method.sweeps));
    status = ExitStatus::answer_is_no;
  }
  return status;
}

}  // namespace

Verb design_verb() {
  return {
      "design",
      "Search for diagonal preconditioners, and prove their properties",
      "-M 4 -K 4 --require l-stable,stiff-nilpotent,order=4",
      {"text", "json", "csv", "claims"},
      {{"--require", "LIST",
        "Any of a-stable, l-stable, alpha=DEG, stiff-nilpotent, order=P, r-infinity=X, "
        "stiff-norm=X, "
        "real-interval=X, imaginary-interval=X, explicit-radius=X, advection-limit=X. Repeatable",
        true},
       {"--minimize", "NAME",
        "stiff-error, imex-error, error, or the worst contraction: rho (left half-plane), rho-real "
        "(negative axis), "
        "rho-stiff. Default: stop at the simplest result"},
       {"--divisors-only", "", "Search among diag(tau)/c alone"},
       {"--maximize", "NAME", "For IMEX, explicit-radius or advection-limit"},
       {"--growth", "G", "The growth of a step that those limits allow (default 0.001)"},
       {"--spectrum", "SHAPE",
        "For stiff-error: real, imaginary or sector=DEG (default: mostly real)"},
       {"--largest-z", "R", "For stiff-error, the largest |z| (default: no bound)"},
       {"--starts", "N", "End a search with gradients after N starts"},
       {"--seed", "N", "Of the random choices (default 1)"},
       {"--time-limit", "SECONDS", "Of each search (default 30)"}},
      run};
}

}  // namespace sdckit::cli
