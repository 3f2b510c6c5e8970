#include "sdckit/experiment/runs.hpp"

namespace sdckit::detail {

std::vector<SolveRun> run_in_float_or_long_double(const RunSettings& settings) {
  if (settings.options.format == NumberFormat::of<float>()) return run_in<float>(settings);
  return run_in<long double>(settings);
}

}  // namespace sdckit::detail
