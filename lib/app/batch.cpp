// Runs independent tasks on all cores.
#include "app/methods.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <numeric>

#include "io/result_fields.hpp"
#include "sdckit/progress.hpp"
#include "sdckit/support/parallel.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::app {

void run_tasks(const std::vector<Task>& tasks, const Output& output, Schedule schedule) {
  const auto count = static_cast<int>(tasks.size());
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int i) { return tasks[i].size; });
  std::vector<std::exception_ptr> failures(count);
  std::atomic<bool> failed = false;
  const std::unique_ptr<Progress> progress = output.progress(count);
  const auto run = [&](int i) {
    if (failed) return;
    try {
      const ProgressListener listener([&](std::string_view text) {
        if (progress) progress->set_activity(text);
      });
      const Phase phase(tasks[i].label);
      tasks[i].run();
      if (progress) progress->count_one_done();
    } catch (...) {
      failures[i] = std::current_exception();
      failed = true;
    }
  };
  // A single task keeps the threads for its own loops.
  if (count == 1 || schedule == Schedule::one_at_a_time) {
    for (int i = 0; i < count; ++i) run(i);
  } else {
    parallel_for(count, [&](int position) { run(order[position]); });
  }
  for (const int i : order) {
    if (!failures[i]) continue;
    if (count == 1) std::rethrow_exception(failures[i]);
    in_context(tasks[i].label, [&] { std::rethrow_exception(failures[i]); });
  }
}

Records verdict_records(const std::vector<Claim>& claims, const Output& output) {
  Records records(claims.size());
  std::vector<Task> tasks;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    tasks.push_back({quote(claims[i].name), static_cast<double>(claims[i].method.nodes), [&, i] {
                       records[i] = record_of(
                           fields_of(claims[i], verify(claims[i], output.number_format())));
                     }});
  }
  run_tasks(tasks, output);
  return records;
}

}  // namespace sdckit::app
