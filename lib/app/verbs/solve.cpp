#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "app/batch.hpp"
#include "app/idle_options.hpp"
#include "app/method_files.hpp"
#include "app/verbs.hpp"
#include "io/record/result_fields.hpp"
#include "io/write/data/text_writer.hpp"
#include "io/write/plot/result_figures.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

/// An option for each parameter of any problem.
Options parameter_options() {
  std::map<std::string, Words> defaults;
  for (const ProblemInfo& problem : problems()) {
    for (const auto& [name, value] : problem.parameters) {
      defaults[name].push_back(fmt::format("{:g} for {}", value.as<double>(), problem.name));
    }
  }
  Options options{{"--newton-tolerance", "X", "Default: the paper's, scaled to the precision"}};
  for (const auto& [name, values] : defaults)
    options.push_back({"--" + name, "X", "Default: " + join(values, ", ")});
  return options;
}

/// Measurements with the digits that a reader wants.
Records shortened(Records records) {
  for (Record& record : records) {
    for (Field& item : record) {
      if (const auto* x = std::get_if<double>(&item.value))
        item.value = fmt::format(fmt::runtime(item.key == "cost" ? "{:.0f}" : "{:.3g}"), *x);
      if (const auto* error = std::get_if<Number>(&item.value))
        item.value = fmt::format("{:.3e}", error->as<long double>());
    }
  }
  return records;
}

/// A table with both halves of an IMEX method also serves a problem that has no explicit part.
Jobs fitted_to(const ProblemInfo& problem, Jobs jobs, const Arguments& arguments,
               const Output& output) {
  if (problem.takes_imex || !arguments.has("--precond-file") || has_explicit_option(arguments))
    return jobs;
  for (Job& job : jobs) {
    if (job.info.explicit_precond.empty() || !job.info.rk.empty()) continue;
    output.remark("note", problem.name + " has no explicit part, so that of the file is not used");
    job.method.explicit_precond.clear();
    job.method.custom_explicit.clear();
    job.info = describe(job.method);
  }
  return jobs;
}

void note_idle_options(const Arguments& arguments, const Output& output, const Jobs& jobs,
                       const std::vector<ProblemInfo>& chosen) {
  if (std::ranges::none_of(jobs, [](const Job& job) { return job.info.rk.empty(); })) {
    note_idle(arguments, output, "--residual-tolerance",
              "on a Runge-Kutta method, which has no sweeps");
  }
  if (std::ranges::none_of(chosen, &ProblemInfo::needs_newton))
    note_idle(arguments, output, "--newton-tolerance", "on a problem that is solved directly");
  if (!output.may_be_drawn()) note_idle(arguments, output, "--against", "without --plot");
}

/// For a user who does not see the results, and would get the exit status alone.
void note_failures(const Records& records, const Output& output) {
  const auto has_failed = [](const Record& run) {
    return !std::get<bool>(field(run, "converged"));
  };
  const auto first = std::ranges::find_if(records, has_failed);
  if (first == records.end() || !output.has_file()) return;
  output.remark(
      "note", fmt::format("{} of {} runs failed; the first is {} in {} steps with {}: {}",
                          std::ranges::count_if(records, has_failed), records.size(),
                          plain_text(field(*first, "problem")), plain_text(field(*first, "steps")),
                          method_label(*first), plain_text(field(*first, "reason"))));
}

ExitStatus run(const Arguments& arguments, const Output& output) {
  if (!arguments.has("problem"))
    throw InputError("solve needs a problem; 'sdckit list' names them");
  SolveOptions options{
      .problem = *arguments.text("problem"),
      .steps = arguments.integers("--steps", "the number of steps", 1, 100'000'000),
      .format = output.number_format(),
      .evaluate_at_nodes = arguments.choice("--start", {"copy", "evaluate"}) == 1};
  for (const Number& tolerance : arguments.numbers("--residual-tolerance", 1))
    options.residual_tolerance = tolerance;
  for (const Option& option : parameter_options()) {
    for (const Number& value : arguments.numbers(option.key(), 1))
      options.parameters[option.key().substr(2)] = value;
  }
  const auto abscissa =
      static_cast<Abscissa>(arguments.choice("--against", {"step-size", "cost", "seconds"}));
  Jobs jobs = select_methods(arguments, output);
  for (const std::string& name : arguments.each_name("--compare"))
    jobs.push_back({{.rk = name}, describe({.rk = name})});
  std::vector<ProblemInfo> chosen;
  for (const std::string& name : split(options.problem, ',')) chosen.push_back(find_problem(name));
  note_idle_options(arguments, output, jobs, chosen);
  std::vector<SolveReport> reports;
  std::vector<ErrorPanel> panels;
  for (const ProblemInfo& problem : chosen) {
    options.problem = problem.name;
    const auto own = run_batch(
        fitted_to(problem, jobs, arguments, output), output,
        [&](const Job& job) { return solve(job.method, options); }, Schedule::one_at_a_time);
    panels.push_back({own, abscissa});
    reports.insert(reports.end(), own.begin(), own.end());
  }
  const Records records = records_of(reports);
  Words keys = with_method_keys(
      {"steps", "error", "observed_order", "newton", "rhs", "cost", "seconds", "reason"});
  if (chosen.size() > 1) keys.insert(keys.begin(), "problem");
  const auto write_text = [&](std::ostream& out) {
    write_text_table(out, shortened(records), keys);
  };
  output.write_with_picture([panels] { return error_figure(panels); },
                            [&] { output.write_results(records, write_text); });
  note_failures(records, output);
  const bool all_converged = std::ranges::all_of(reports, [](const SolveReport& report) {
    return std::ranges::all_of(report.runs, &SolveRun::converged);
  });
  return all_converged ? ExitStatus::done : ExitStatus::answer_is_no;
}

}  // namespace

Verb solve_verb() {
  Options options{
      {"problem", "PROBLEM", "One of those in 'sdckit list', or several, such as kaps,hires"},
      {"--compare", "NAME", "Also run this Runge-Kutta method. Repeatable", true},
      {"--steps", "LIST", "Numbers of steps (default: the paper's)"},
      {"--start", "NAME",
       "The first slopes: copy f(t, u) to all nodes (default), or evaluate f at their times"},
      {"--residual-tolerance", "X", "Stop sweeping at this residual; K is then the most sweeps"},
      plot_option("the error"),
      {"--against", "NAME", "The picture's x axis: step-size (default), cost or seconds"}};
  std::ranges::copy(parameter_options(), std::back_inserter(options));
  return {"solve",
          "Run the sweeper on a test problem",
          "lorenz -p min-sr-ns --steps 50,100,200",
          {"text", "json", "csv"},
          options,
          run};
}

}  // namespace sdckit::cli
