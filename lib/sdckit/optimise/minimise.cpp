// Local minimisation in double precision, by NLopt.
#include "sdckit/optimise/optimise.hpp"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include "sdckit/error.hpp"

namespace sdckit::detail {

namespace {

using Optimiser = std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)>;

Minimum run(const Optimiser& optimiser, std::vector<double> start, int most_evaluations,
            double seconds) {
  nlopt_set_maxeval(optimiser.get(), most_evaluations);
  nlopt_set_maxtime(optimiser.get(), seconds);
  Minimum minimum{std::move(start), 0};
  const nlopt_result status = nlopt_optimize(optimiser.get(), minimum.point.data(), &minimum.value);
  if (status == NLOPT_INVALID_ARGS || status == NLOPT_OUT_OF_MEMORY)
    throw SolverError("NLopt could not start");
  return minimum;
}

}  // namespace

Minimum approx_minimum(const Objective& objective, std::vector<double> start,
                       const SimplexOptions& options) {
  const Optimiser optimiser(
      nlopt_create(options.in_subspaces ? NLOPT_LN_SBPLX : NLOPT_LN_NELDERMEAD, start.size()),
      nlopt_destroy);
  Objective callback = objective;
  const auto evaluate = [](unsigned size, const double* x, double* /*gradient*/, void* data) {
    const double value = (*static_cast<Objective*>(data))({x, x + size});
    return std::isnan(value) ? std::numeric_limits<double>::infinity() : value;
  };
  nlopt_set_min_objective(optimiser.get(), evaluate, &callback);
  nlopt_set_initial_step1(optimiser.get(), options.step);
  nlopt_set_xtol_rel(optimiser.get(), options.tolerance);
  return run(optimiser, std::move(start), options.most_evaluations, options.seconds);
}

std::vector<double> approx_constrained_minimum(SmoothProblem problem, std::vector<double> start,
                                               int most_evaluations, double seconds) {
  const Optimiser optimiser(nlopt_create(NLOPT_LD_SLSQP, start.size()), nlopt_destroy);
  const auto objective = [](unsigned /*size*/, const double* x, double* gradient, void* data) {
    return static_cast<SmoothProblem*>(data)->objective(x, gradient);
  };
  const auto constraints = [](unsigned /*count*/, double* values, unsigned /*size*/,
                              const double* x, double* gradients, void* data) {
    static_cast<SmoothProblem*>(data)->constraints(x, values, gradients);
  };
  nlopt_set_min_objective(optimiser.get(), objective, &problem);
  if (problem.constraints) {
    nlopt_add_inequality_mconstraint(optimiser.get(), problem.tolerances.size(), constraints,
                                     &problem, problem.tolerances.data());
  }
  nlopt_set_lower_bounds(optimiser.get(), problem.lower.data());
  nlopt_set_upper_bounds(optimiser.get(), problem.upper.data());
  nlopt_set_ftol_abs(optimiser.get(), problem.least_gain);
  for (std::size_t i = 0; i < start.size(); ++i)
    start[i] = std::clamp(start[i], problem.lower[i], problem.upper[i]);
  return run(optimiser, std::move(start), most_evaluations, seconds).point;
}

}  // namespace sdckit::detail
