#include "sdckit/design.hpp"

#include <omp.h>

#include <cmath>

#include "sdckit/design/models/screen.hpp"
#include "sdckit/order.hpp"
#include "sdckit/spectrum.hpp"
#include "sdckit/stability.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;

namespace {

/// A limit that no test reaches, so that none depends on the speed of the machine.
constexpr double unhurried = 3000;

/// Checks the result against the analysis, and returns it.
Design found(Method method, DesignOptions options) {
  options.time_limit_seconds = unhurried;
  const DesignReport report = design(method, options);
  REQUIRE(report.best);
  CHECK_FALSE(report.timed_out);
  method.precond = report.best->precond;
  method.sweeps = report.method.sweeps;
  INFO(label(method));
  const Requirements& require = options.require;
  const StabilityReport stable = stability(method);
  CHECK(stable.evidence == Evidence::proved);
  CHECK(stable.a_stable >= require.a_stable);
  CHECK(stable.l_stable >= require.l_stable);
  CHECK(approx(stable.alpha_degrees) >= approx(require.alpha_degrees.value_or(0)));
  CHECK(spectrum(method).product.stiff.value().nilpotent >= require.stiff_nilpotent);
  CHECK(order(method).order == report.best->order);
  CHECK(report.best->order >= require.order);
  return *report.best;
}

}  // namespace

TEST_CASE("the search matches the known sequences") {
  for (const int size : {3, 4})
    found({.nodes = size}, {.require = {.l_stable = true, .stiff_nilpotent = true, .order = 4}});
  for (const int size : {4, 5}) found({.nodes = size}, {.require = {.l_stable = true, .order = 6}});
}

TEST_CASE("a free sweep makes five nodes L-stable and nilpotent") {
  const Design result =
      found({.nodes = 5, .sweeps = 6}, {.require = {.l_stable = true, .stiff_nilpotent = true}});
  CHECK(result.QDelta.size() == 6);
}

TEST_CASE("other nodes, updates and requirements") {
  found({.nodes = 3, .quad_type = QuadType::lobatto}, {.require = {.a_stable = true, .order = 3}});
  found({.nodes = 2, .quad_type = QuadType::gauss}, {.require = {.a_stable = true}});
  found({.nodes = 5}, {.require = {.alpha_degrees = "87", .stiff_nilpotent = true}});
}

TEST_CASE("an objective improves on the simplest result, whatever the number of threads") {
  const Method method{.nodes = 2, .sweeps = 2};
  const DesignOptions options{.require = {.l_stable = true}, .minimize = DesignObjective::rho};
  const int threads = omp_get_max_threads();
  omp_set_num_threads(1);
  const Design serial = found(method, options);
  omp_set_num_threads(3);
  CHECK(found(method, options).precond == serial.precond);
  omp_set_num_threads(threads);

  const auto radius = [&](const std::string& precond, int y) {
    return approx(
        spectrum({.nodes = 2, .precond = precond, .sweeps = 2}, {.at = ComplexNumber{0, y}})
            .at.value()
            .radius);
  };
  const double worst = approx(serial.objective.value());
  for (const int y : {1, 2, 3, 5, 10, 100}) CHECK(radius(serial.precond, y) <= 1.01 * worst);
  CHECK(worst < radius("min-sr-flex", 3));
}

TEST_CASE("a failed search reports its nearest miss") {
  const DesignReport report =
      design({.nodes = 2}, {.require = {.l_stable = true, .order = 9}, .time_limit_seconds = 0.3});
  CHECK((!report.best && report.timed_out && report.method.precond.empty()));
  CHECK(report.nearest_miss.value().order < 9);
  REQUIRE(!report.unmet.empty());
  CHECK(report.unmet.back().name == "order=9");
}

TEST_CASE("the screening agrees with the analysis") {
  const Method base{.nodes = 4, .sweeps = 4};
  const detail::Screen screen(detail::Scheme(base), {.require = {.a_stable = true}});
  for (const char* divisors :
       {"1,4,3,2", "1,2,3,4", "1,2,4,6", "2,4,6,8", "1,1,1,1", "1,3/2,3,5"}) {
    INFO(std::string(divisors));
    detail::Sequence sequence;
    for (const std::string& c : detail::split(divisors, ','))
      sequence.push_back(detail::divisor_sweep(screen.rule().nodes, exact(c)));
    const Method method{.precond = detail::precond_text(sequence)};
    const detail::Score score = screen.score(sequence);
    REQUIRE(score.is_feasible() == stability(method).a_stable);
    const OrderReport accuracy = order(method);
    if (score.is_feasible())
      CHECK(std::abs(score.objective + 100 * accuracy.order -
                     std::log10(approx(accuracy.error_norm.value()))) < 1e-9);
  }
}

TEST_CASE("bad requests are refused") {
  CHECK(contains(error_of([] { design({.rk = "rk4"}); }), "Runge-Kutta"));
  CHECK(contains(error_of([] { design({.precond = "lu"}); }), "diagonals"));
  CHECK(contains(error_of([] { design({}, {.require = {.alpha_degrees = 91}}); }), "90"));
  CHECK(contains(error_of<LimitError>([] { design({.nodes = 11}); }), "10"));
}

TEST_CASE("the winner keeps the digits that its gain needs") {
  const Method method{.nodes = 3, .quad_type = QuadType::lobatto, .sweeps = 1};
  const DesignOptions options{.minimize = DesignObjective::rho_real, .time_limit_seconds = 600};
  // diag:0,0.20189,0.37673 has 0.04677, and the same in three digits 0.04761.
  CHECK(approx(design(method, options).best.value().max_rho.value()) < 0.0468);
}
