#include "support.hpp"

#include "sdckit/kernel/pair_set.hpp"
#include "sdckit/kernel/peaks.hpp"

using namespace sdckit;
using namespace sdckit::detail;

TEST_CASE("peaks of a line and of a grid, with a plateau once") {
  const Doubles values{3, 1, 2, 2, 0, 5};
  CHECK(local_peaks(values) == std::vector{0, 2, 5});
  CHECK(highest_peaks(values, 2) == std::vector{5, 0});
  CHECK(local_peaks(values, {.width = 2}) == std::vector{0, 5});
  CHECK(local_peaks(values, {.width = 2, .joins_rows = false}) == std::vector{0, 2, 5});
  CHECK(local_peaks({1, 1e300, NAN, NAN}) == std::vector{1});
  CHECK(top_of_parabola({-1, 7, 7}, 1) == 8);
}

TEST_CASE("the maximum over a set lies between its samples") {
  const Point centre(0.5, 2.345);
  const auto closeness = [&](const PointPair& at) { return 1 / std::abs(at.z - centre); };
  const WorstPoint found = PairSet({}, {}, 0.2).maximum(closeness);
  CHECK(found.value == doctest::Approx(2).epsilon(1e-8));
  CHECK(found.at.z.imag() == doctest::Approx(centre.imag()).epsilon(1e-4));
}

TEST_CASE("an infinite eigenvalue is the stiff limit") {
  const auto report = [](const std::string& precond, const Points& points) {
    return convergence({.nodes = 3, .precond = precond}, {.spectrum = {.points = points}});
  };
  const ConvergenceReport nilpotent = report("min-sr-s", {-HUGE_VAL});
  CHECK(nilpotent.sweeps_needed == 3);
  CHECK(nilpotent.largest_z == HUGE_VAL);
  CHECK(nilpotent.worst_z == Point(-HUGE_VAL));
  CHECK(nilpotent.evidence == Evidence::numerical);
  CHECK(report("iepar", {-0.1, -HUGE_VAL}).rate == doctest::Approx(2.0 / 3));
  CHECK(report("min-sr-ns", {-0.1}).sweeps_needed.has_value());
  CHECK_FALSE(report("min-sr-ns", {-0.1, -HUGE_VAL}).sweeps_needed.has_value());
  CHECK(report("min-sr-ns", {-0.1, -HUGE_VAL}).step_margin == 0);
  // A finite point limits the step as it does alone.
  CHECK(report("min-sr-s", {0.5, -HUGE_VAL}).step_margin == report("min-sr-s", {0.5}).step_margin);
  CHECK_THROWS_AS(report("min-sr-s", {HUGE_VAL}), LimitError);
}
