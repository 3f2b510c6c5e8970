#include "sdckit/precondition/minimise.hpp"

#include <nlopt.h>

#include <cmath>
#include <limits>
#include <memory>

#include "sdckit/error.hpp"

namespace sdckit::detail {

Minimum approx_minimum(const Objective& objective, std::vector<double> start,
                       const SimplexOptions& options) {
  const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimiser(
      nlopt_create(options.in_subspaces ? NLOPT_LN_SBPLX : NLOPT_LN_NELDERMEAD, start.size()),
      nlopt_destroy);
  Objective callback = objective;
  const auto evaluate = [](unsigned size, const double* x, double* /*gradient*/, void* data) {
    const double value = (*static_cast<Objective*>(data))({x, x + size});
    return std::isnan(value) ? std::numeric_limits<double>::infinity() : value;
  };
  nlopt_set_min_objective(optimiser.get(), evaluate, &callback);
  nlopt_set_initial_step1(optimiser.get(), options.step);
  nlopt_set_maxeval(optimiser.get(), options.most_evaluations);
  nlopt_set_xtol_rel(optimiser.get(), options.tolerance);
  nlopt_set_maxtime(optimiser.get(), options.seconds);
  Minimum minimum{std::move(start), 0};
  const nlopt_result status = nlopt_optimize(optimiser.get(), minimum.point.data(), &minimum.value);
  if (status == NLOPT_INVALID_ARGS || status == NLOPT_OUT_OF_MEMORY) {
    throw SolverError("NLopt could not start");
  }
  return minimum;
}

}  // namespace sdckit::detail
