#include "sdckit/experiment/problems/heat.hpp"
#include "sdckit/experiment/problems/small_equations.hpp"
#include "sdckit/experiment/problems/small_system.hpp"
#include "sdckit/experiment/runs.hpp"

namespace sdckit::detail {

std::vector<SolveRun> run_in_double(const RunSettings& settings) {
  const auto run = [&](const auto& problem) {
    return run_all<double>(AnyProblem<double>::of(problem), settings);
  };
  const std::string& name = settings.options.problem;
  if (name == "kaps") return run(SmallSystem<Kaps>(settings));
  if (name == "van-der-pol") return run(SmallSystem<VanDerPol>(settings));
  if (name == "van-der-pol-transient") return run(SmallSystem<VanDerPolTransient>(settings));
  if (name == "hires") return run(SmallSystem<Hires>(settings));
  if (name == "heat") return run(Heat(settings));
  return run_in<double>(settings);
}

}  // namespace sdckit::detail
