#include <cmath>

#include "app/batch.hpp"
#include "app/verbs.hpp"
#include "io/record/result_fields.hpp"

namespace sdckit::cli {
namespace {

ExitStatus run(const Arguments& arguments, const Output& output) {
  const Jobs jobs = select_methods(arguments, output);
  double count = 0;
  for (const Job& job : jobs) count += std::pow(2 + job.info.nodes * job.info.sweeps, 2);
  output.require_room(count);
  output.write_tables(detail::records_of(run_batch(jobs, output, [&](const Job& job) {
    return butcher_tableau(job.method, output.number_format());
  })));
  return ExitStatus::done;
}

}  // namespace

Verb tableau_verb() {
  return {"tableau",
          "K sweeps as one Butcher tableau",
          "-M 2 -K 2 -p min-sr-flex --digits 6",
          table_formats(),
          {namespace_option()},
          run};
}

}  // namespace sdckit::cli
