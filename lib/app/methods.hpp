// The batch of methods that the options of a request span.
#pragma once

#include <functional>
#include <type_traits>

#include "app/method_options.hpp"
#include "app/output.hpp"
#include "sdckit/claims.hpp"
#include "sdckit/table.hpp"

namespace sdckit::app {

/// Every combination, in the order node type, quadrature type, M, preconditioner, K. Not checked.
/// Adds to `notes` what was assumed about files.
std::vector<Method> combinations(const Request& request, Words& notes);

struct Job {
  Method method;
  MethodInfo info;

  bool is_imex() const { return !info.explicit_precond.empty(); }
};

using Jobs = std::vector<Job>;

std::vector<Method> methods_of(const Jobs& jobs);

bool has_own_numbers(const Method& method);

/// Prints its method_warning(), if it has one.
void warn_of_method(const Method& method, const Output& output);

/// Fills in the defaults, and throws what the verb cannot take.
using Check = std::function<MethodInfo(const Method&)>;

struct Batch {
  Jobs jobs;
  Gaps gaps;
};

/// Throws NoSuchMethod when none exists.
Batch existing_methods(std::vector<Method> methods, const Check& check);

/// Notes the options of the request that none of the methods uses.
void note_idle_method_options(const Request& request, const Output& output,
                              const std::vector<Method>& methods);
/// The same for an option that concerns only the solver of MIN-SR-S.
void note_idle_without_min_sr_s(const Parameter& option, const Output& output,
                                const std::vector<Method>& methods);
/// Throws InputError when a --growth is given, but no method is IMEX.
void require_imex_for(const Parameter& growth, bool is_imex);

/// Throws InputError for an option of the method that is not about its nodes.
void require_nodes_alone(const Request& request);

/// The combinations of the request, with all their notes and warnings.
Batch select_batch(const Request& request, const Output& output, const Check& check = describe);
/// Those that exist, for a verb with one result for each. The output keeps the places of the
/// others.
Jobs select_methods(const Request& request, const Output& output, const Check& check = describe);

/// For a picture of the jobs. Throws InputError now if the request's labels do not suit them.
/// `compared` and `joins_sizes` are as for a Labeller.
Labeller labeller_for(const Request& request, const Jobs& jobs, Words compared = {},
                      bool joins_sizes = false);

/// Sets the tableau or the nodes.
void read_method_files(Method& method, const MethodOptions& options, Words& notes);

/// Returns the method's `precond`, `custom_precond` and `input_digits`. A file of sdckit's also
/// sets the nodes, K, the update and the explicit part of all `methods`, where no option does; a
/// contradiction is an error.
Method read_precond_file(std::vector<Method>& methods, const MethodOptions& options);

/// Sets `custom_explicit`, if there is such a file.
void read_explicit_file(std::vector<Method>& methods, const MethodOptions& options);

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
    tasks.push_back({method_label(method_record(info)), info.nodes + 1e-3 * info.sweeps,
                     [&, i] { results[i] = compute(jobs[i]); }});
  }
  run_tasks(tasks, output, schedule);
  return results;
}

/// Checks the claims on all cores, and returns a record for each.
Records verdict_records(const std::vector<Claim>& claims, const Output& output);

}  // namespace sdckit::app
