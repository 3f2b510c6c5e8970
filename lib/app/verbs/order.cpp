#include "app/batch.hpp"
#include "app/verbs.hpp"
#include "io/record/result_fields.hpp"
#include "sdckit/analysis/order/order_conditions.hpp"

namespace sdckit::cli {
namespace {

ExitStatus run(const Arguments& arguments, const Output& output) {
  OrderOptions options{.format = output.number_format()};
  for (const Number& tolerance : arguments.numbers("--tolerance", 1)) options.tolerance = tolerance;
  const Jobs jobs = select_methods(arguments, output, [](const Method& method) {
    MethodInfo info = describe(method);
    detail::require_order_size(info);
    return info;
  });
  const auto reports =
      run_batch(jobs, output, [&](const Job& job) { return order(job.method, options); });
  output.write_results(
      detail::records_of(reports),
      {"order", "order_is_lower_bound", "linear_order", "stage_order", "implicit_order",
       "explicit_order", "embedded_order", "error_norm", "evidence"});
  return ExitStatus::done;
}

}  // namespace

Verb order_verb() {
  return {"order",
          "The order of accuracy, from the order conditions",
          "-p min-sr-ns -K 1..5",
          {"text", "json", "csv"},
          {{"--tolerance", "X",
            "Count a condition as met when it fails by at most X (default 0; for a tableau in long "
            "decimals, their rounding)"}},
          run};
}

}  // namespace sdckit::cli
