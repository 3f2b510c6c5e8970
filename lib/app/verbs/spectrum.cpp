#include "app/batch.hpp"
#include "app/idle_options.hpp"
#include "app/verbs.hpp"
#include "io/record/result_fields.hpp"
#include "io/write/plot/result_figures.hpp"
#include "sdckit/analysis/spectrum/iteration_matrix.hpp"
#include "sdckit/analysis/spectrum/worst_radius.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

ExitStatus run(const Arguments& arguments, const Output& output) {
  const SpectrumOptions options{output.number_format(), arguments.point("--at"),
                                arguments.point("--explicit-at"), arguments.has("--worst")};
  const Jobs jobs = select_methods(arguments, output, [&](const Method& method) {
    MethodInfo info = describe_table(method);
    require_spectrum_size(info);
    if (options.worst) require_worst_size(info);
    return info;
  });
  note_idle(arguments, output, "--update", "on the iteration matrix");
  double count = 0;
  for (const Job& job : jobs) count += 4.0 * job.info.nodes * (job.info.sweeps + 1);
  output.require_room(count);
  const auto reports =
      run_batch(jobs, output, [&](const Job& job) { return spectrum(job.method, options); });
  Records records = records_of(reports);
  for (std::size_t i = 0; i < records.size() && output.format() == "text"; ++i) {
    if (reports[i].method.sweeps == 1)
      std::erase_if(records[i], [](const Field& item) { return item.key == "per_sweep"; });
  }
  const Words keys{"rho_stiff",
                   "stiff_index",
                   "rho_nonstiff",
                   "nonstiff_index",
                   "evidence",
                   "rounded.rho_stiff",
                   "rounded.stiff_power_norm",
                   "norm_stiff",
                   "rho_at",
                   "norm_at",
                   "max_rho_imaginary",
                   "max_rho_real",
                   "a_convergent",
                   "worst_evidence",
                   "note"};
  output.write_with_picture(
      [reports, format = options.format] { return spectrum_figure(reports, format); },
      [&] { output.write_results(records, keys); });
  return ExitStatus::done;
}

}  // namespace

Verb spectrum_verb() {
  return {
      "spectrum",
      "Spectral radii and nilpotency, of the exact method and of its rounded table",
      "-M 2..8 -p min-sr-s -p lu",
      {"text", "json", "csv"},
      {{"--at", "RE,IM", "Also give the radius and the norm of K(z) at this point"},
       {"--explicit-at", "RE,IM", "For IMEX, z_E there; without --at, z_I is infinite"},
       {"--worst", "", "Also give the largest radius on each axis, and whether all are below 1"},
       plot_option("radii and norms against M, or against the sweep,")},
      run};
}

}  // namespace sdckit::cli
