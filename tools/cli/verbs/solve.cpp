#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "cli/batch.hpp"
#include "cli/verb.hpp"
#include "sdckit/output/plot/result_figures.hpp"
#include "sdckit/output/result_records.hpp"
#include "sdckit/output/text_writer.hpp"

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
  const Words problems = split(options.problem, ',');
  std::vector<SolveReport> reports;
  std::vector<ErrorPanel> panels;
  for (const std::string& problem : problems) {
    options.problem = problem;
    const auto own = run_batch(
        jobs, output, [&](const Job& job) { return solve(job.method, options); },
        Schedule::one_at_a_time);
    panels.push_back({own, abscissa});
    reports.insert(reports.end(), own.begin(), own.end());
  }
  const Records records = records_of(reports);
  Words keys = with_method_keys(
      {"steps", "error", "observed_order", "newton", "rhs", "cost", "seconds", "reason"});
  if (problems.size() > 1) keys.insert(keys.begin(), "problem");
  const auto write_text = [&](std::ostream& out) {
    write_text_table(out, shortened(records), keys);
  };
  output.write_with_picture([panels] { return error_figure(panels); },
                            [&] { output.write_results(records, write_text); });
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
