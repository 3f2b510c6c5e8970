#include "sdckit/experiment/problems/heat.hpp"
#include "sdckit/experiment/problems/hires.hpp"
#include "sdckit/experiment/problems/kaps.hpp"
#include "sdckit/experiment/problems/small_system.hpp"
#include "sdckit/experiment/problems/van_der_pol.hpp"
#include "sdckit/experiment/runs.hpp"

namespace sdckit::detail {

std::vector<SolveRun> run_in_double_only(const RunSettings& settings) {
  const std::string& name = settings.options.problem;
  if (name == "kaps") return run_all<double>(SmallSystem<Kaps>(settings), settings);
  if (name == "van-der-pol") return run_all<double>(SmallSystem<VanDerPol>(settings), settings);
  if (name == "van-der-pol-transient")
    return run_all<double>(SmallSystem<VanDerPolTransient>(settings), settings);
  if (name == "hires") return run_all<double>(SmallSystem<Hires>(settings), settings);
  return run_all<double>(Heat(settings), settings);
}

}  // namespace sdckit::detail
