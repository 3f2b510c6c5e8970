#include <omp.h>

#include <cmath>

#include "sdckit/design/models/smooth_objective.hpp"
#include "sdckit/design/models/stability_samples.hpp"
#include "sdckit/order.hpp"
#include "sdckit/solve.hpp"
#include "sdckit/spectrum.hpp"
#include "sdckit/stability.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;
using detail::Doubles;

namespace {

/// With the preconditioner of one round, whose time no limit cuts short.
Method tuned(Method method, DesignOptions options) {
  options.time_limit_seconds = 3000;
  options.starts = 16;
  const DesignReport report = design(method, options);
  REQUIRE(report.best);
  method.precond = report.best->precond;
  return method;
}

void check_gradient(const std::function<double(const Doubles&, Doubles*)>& function,
                    const Doubles& at) {
  Doubles gradient(at.size());
  function(at, &gradient);
  for (std::size_t i = 0; i < at.size(); ++i) {
    // Of fourth order, since the tiny errors of short steps are too noisy for a smaller shift.
    constexpr double shift = 1e-4;
    const auto rise = [&](double by) {
      Doubles above = at;
      Doubles below = at;
      above[i] += by;
      below[i] -= by;
      return function(above, nullptr) - function(below, nullptr);
    };
    const double slope = (8 * rise(shift) - rise(2 * shift)) / (12 * shift);
    CHECK(gradient[i] == doctest::Approx(slope).epsilon(1e-5));
  }
}

constexpr DesignObjective stiff_error = DesignObjective::stiff_error;

}  // namespace

TEST_CASE("the gradients agree with differences") {
  const Doubles at{0.1, 0.3, 0.5, 0.2, 0.25, 0.3, 0.15, 0.4, 0.35};
  for (const QuadType quad_type : {QuadType::radau_right, QuadType::gauss}) {
    const detail::Scheme scheme({.nodes = 3, .quad_type = quad_type, .explicit_precond = "ee+pic"});
    const detail::ApproxCollocation rule(scheme);
    check_gradient(detail::stiff_error_objective(rule, {}, Doubles(9, 0.4)).log_error, at);
    check_gradient(detail::imex_error_objective(rule, {}, Doubles(9, 0.4)).log_error, at);
    const detail::Sample sample{
        .z = {-1, 3}, .z_explicit = {0, 1}, .start = {1, 2, 3}, .base = 0.5};
    check_gradient(
        [&](const Doubles& d, Doubles* g) {
          detail::ModelSweeps sweeps(rule, d);
          return sample.value(rule.Q, sweeps, 1, g);
        },
        at);
  }
}

TEST_CASE("stiff-error finds a stable sequence that beats MIN-SR-S, on any number of threads") {
  const int threads = omp_get_max_threads();
  omp_set_num_threads(1);
  const Method method = tuned({}, {.minimize = stiff_error});
  omp_set_num_threads(3);
  CHECK(tuned({}, {.minimize = stiff_error}).precond == method.precond);
  omp_set_num_threads(threads);
  const StabilityReport stable = stability(method);
  CHECK((approx(stable.alpha_degrees) >= 89 && approx(stable.r_infinity) <= 0.5));
  const auto error = [](const Method& each) {
    return approx(solve(each, {.problem = "kaps", .steps = {8}}).runs[0].error.value());
  };
  CHECK(error(method) < error({}) / 5);
}

TEST_CASE("stiff-error combines with requirements") {
  const Method three{.nodes = 3, .sweeps = 4};
  CHECK(stability(tuned(three, {.require = {.l_stable = true}, .minimize = stiff_error})).l_stable);
  CHECK(spectrum(tuned(three, {.require = {.stiff_nilpotent = true}, .minimize = stiff_error}))
            .product.stiff.value()
            .nilpotent);
  CHECK(order(tuned(three, {.require = {.order = 5}, .minimize = stiff_error})).order == 5);
  CHECK(tuned(three, {.minimize = stiff_error, .divisors_only = true})
            .precond.starts_with("divisors:"));
  const Method lobatto =
      tuned({.nodes = 3, .quad_type = QuadType::lobatto}, {.minimize = stiff_error});
  CHECK(approx(stability(lobatto).alpha_degrees) >= 89);
  const Method gauss = tuned({.nodes = 3, .quad_type = QuadType::gauss}, {.minimize = stiff_error});
  CHECK(approx(stability(gauss).alpha_degrees) >= 89);
}

TEST_CASE("a search for a spectrum serves that spectrum") {
  const Method for_waves = tuned({}, {.minimize = stiff_error, .spectrum = {90, true, 3}});
  const Method for_decay = tuned({}, {.minimize = stiff_error, .spectrum = {0}});
  CHECK(approx(stability(for_waves).imaginary_interval) >= 3);
  CHECK(stability(for_decay).real_interval.text() == "inf");
  const auto error = [](const Method& method, const char* problem, int steps) {
    return approx(solve(method, {.problem = problem, .steps = {steps}}).runs[0].error.value_or(1));
  };
  CHECK(error(for_waves, "dahlquist", 4) < error(for_decay, "dahlquist", 4));
  CHECK(error(for_waves, "prothero-robinson", 10) > error(for_decay, "prothero-robinson", 10));
}

TEST_CASE("the limits of an IMEX method are raised or required") {
  const Method pair{.nodes = 2, .sweeps = 3, .explicit_precond = "pic"};
  const auto radius = [](const Method& method) {
    return approx(stability(method).imex.value().explicit_radius.value.value());
  };
  CHECK(radius(tuned(pair, {.maximize = DesignLimit::explicit_radius})) > 1.65);
  CHECK(radius(tuned(pair, {.require = {.explicit_radius = 1},
                            .minimize = DesignObjective::imex_error})) >= 1);
}

TEST_CASE("rho reports the supremum beside the sampled value") {
  const Method method{.nodes = 2, .sweeps = 1};
  const Design found =
      design(method, {.minimize = DesignObjective::rho, .time_limit_seconds = 3000}).best.value();
  CHECK(found.max_rho ==
        spectrum({.nodes = 2, .precond = found.precond}, {.worst = true}).worst.value().imaginary);
  CHECK(approx(found.objective.value()) <= approx(found.max_rho.value()) * 1.00001);
}

TEST_CASE("requests that do not fit together are refused") {
  const auto fault = [](const DesignOptions& options) {
    return error_of([&] { design({}, options); });
  };
  CHECK(contains(fault({.maximize = DesignLimit::explicit_radius}), "IMEX"));
  CHECK(contains(fault({.minimize = DesignObjective::error, .spectrum = {0}}), "stiff-error"));
  CHECK(contains(fault({.require = {.r_infinity = 1}, .minimize = DesignObjective::rho}),
                 "can be required"));
  CHECK(contains(fault({.minimize = stiff_error, .spectrum = {91}}), "90"));
}

TEST_CASE("a bound on the stiff norm holds the inner stages down") {
  DesignOptions options{
      .minimize = DesignObjective::stiff_error, .time_limit_seconds = 600, .starts = 16};
  CHECK(approx(design({}, options).best.value().norm_stiff) > 0.1);
  options.require.stiff_norm = "0.01";
  const Design found = design({}, options).best.value();
  CHECK((approx(found.norm_stiff) <= 0.01 && approx(found.objective.value()) < 0.5));
  const Method method{.precond = found.precond, .explicit_precond = "pic"};
  CHECK(spectrum(method).norm_stiff.value() == found.norm_stiff);
  CHECK(approx(stability({.precond = found.precond}).max_stage_infinity.value()) <= 0.01);
}
