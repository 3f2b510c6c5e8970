#include "sdckit/experiment/runs.hpp"

namespace sdckit::detail {

std::vector<SolveRun> run_in_builtin_type(const RunSettings& settings) {
  if (settings.options.format == NumberFormat::of<float>()) return run_in<float>(settings);
  if (settings.options.format == NumberFormat::of<double>()) return run_in<double>(settings);
  return run_in<long double>(settings);
}

}  // namespace sdckit::detail
