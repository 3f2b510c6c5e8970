#include <fmt/core.h>

#include <algorithm>

#include "cli/batch.hpp"
#include "cli/verb.hpp"
#include "sdckit/design/proof.hpp"
#include "sdckit/output/csv_writer.hpp"
#include "sdckit/output/result_records.hpp"
#include "sdckit/output/text_writer.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

void add_requirement(Requirements& require, const std::string& item) {
  const auto equals = item.find('=');
  const Words names{"a-stable", "l-stable", "stiff-nilpotent", "alpha", "order"};
  const std::string& name =
      names[find_name("requirement", item.substr(0, item.find_first_of(">=")), names)];
  const std::string value(equals == std::string::npos ? "" : trimmed(item).substr(equals + 1));
  const bool takes_value = name == "alpha" || name == "order";
  if (takes_value ? value.empty() : item.find_first_of(">=") != std::string::npos) {
    throw InputError(
        fmt::format("the requirement {} {}", name,
                    takes_value ? "needs a value, as in alpha=85 or order=5" : "takes no value"));
  }
  if (name == "a-stable") require.a_stable = true;
  if (name == "l-stable") require.l_stable = true;
  if (name == "stiff-nilpotent") require.stiff_nilpotent = true;
  if ((name == "alpha" && require.alpha_degrees) || (name == "order" && require.order > 0))
    throw InputError(fmt::format("the requirement {} is given more than once", name));
  if (name == "alpha") require.alpha_degrees = std::string(trimmed(value));
  if (name == "order")
    require.order = static_cast<int>(parse_integer("the required order", value, 1, 32));
}

DesignOptions options_of(const Arguments& arguments, const Output& output) {
  DesignOptions options{.divisors_only = arguments.has("--divisors-only"),
                        .format = output.number_format()};
  for (const std::string& list : arguments.all("--require")) {
    for (const std::string& item : split(list, ',')) add_requirement(options.require, item);
  }
  Words objectives;
  for (const auto objective : {DesignObjective::error, DesignObjective::rho,
                               DesignObjective::rho_real, DesignObjective::rho_stiff})
    objectives.push_back(name(objective));
  if (arguments.has("--minimize"))
    options.minimize = static_cast<DesignObjective>(arguments.choice("--minimize", objectives));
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
    output.write(
        [&](std::ostream& out) { write_csv_rows(out, output.document(claim_records(reports))); });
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
  return {"design",
          "Search for diagonal preconditioners, and prove their properties",
          "-M 4 -K 4 --require l-stable,stiff-nilpotent,order=4",
          {"text", "json", "csv", "claims"},
          {{"--require", "LIST",
            "Any of a-stable, l-stable, alpha=DEG, stiff-nilpotent, order=P. Repeatable", true},
           {"--minimize", "NAME",
            "error, or the worst contraction: rho (left half-plane), rho-real (negative axis), "
            "rho-stiff. Default: stop at the simplest result"},
           {"--divisors-only", "", "Search among diag(tau)/c alone"},
           {"--seed", "N", "Of the random choices (default 1)"},
           {"--time-limit", "SECONDS", "Of each search (default 30)"}},
          run};
}

}  // namespace sdckit::cli
