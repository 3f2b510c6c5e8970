// Runs independent tasks on all cores.
#pragma once

#include <functional>
#include <type_traits>

#include "app/methods.hpp"
#include "sdckit/claims.hpp"

namespace sdckit::app {

struct Task {
  std::string label;
  /// Larger tasks start first, so that no core is left alone with one at the end.
  double size;
  std::function<void()> run;
};

/// Tasks that are timed, or have threads of their own, run one at a time.
enum class Schedule { all_cores, one_at_a_time };

/// After a failure no further task starts, and the failure is rethrown with its task's label.
void run_tasks(const std::vector<Task>& tasks, const Output& output,
               Schedule schedule = Schedule::all_cores);

/// compute(job) for each job, in the order of the jobs.
template <class Compute>
auto run_batch(const Jobs& jobs, const Output& output, Compute compute,
               Schedule schedule = Schedule::all_cores) {
  std::vector<std::invoke_result_t<Compute, const Job&>> results(jobs.size());
  std::vector<Task> tasks;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const MethodInfo& info = jobs[i].info;
    tasks.push_back({detail::method_label(detail::method_record(info)),
                     info.nodes + 1e-3 * info.sweeps, [&, i] { results[i] = compute(jobs[i]); }});
  }
  run_tasks(tasks, output, schedule);
  return results;
}

/// Checks the claims on all cores, and returns a record for each.
detail::Records verdict_records(const std::vector<Claim>& claims, const Output& output);

}  // namespace sdckit::app
