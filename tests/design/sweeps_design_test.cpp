#include <cmath>

#include "sdckit/design/models/error_gradient.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using namespace sdckit::test;

namespace {

/// A time limit would make the result depend on the machine.
DesignOptions for_sweeps(const SpectrumShape& spectrum) {
  return {.minimize = DesignObjective::sweeps, .time_limit_seconds = 1e6, .spectrum = spectrum};
}

}  // namespace

TEST_CASE("the pass back through the sweeps gives the slopes of differences") {
  for (const auto measure :
       {ConvergenceMeasure::error, ConvergenceMeasure::residual, ConvergenceMeasure::increment}) {
    for (const std::string explicit_precond : {"", "pic", "ee"}) {
      const ErrorGradient model(Scheme({.nodes = 3, .explicit_precond = explicit_precond}),
                                measure);
      std::vector<PointPair> pairs;
      for (int i = 1; i <= 6; ++i)
        pairs.push_back({{-0.3 * i, 0.7 * i}, {0, explicit_precond.empty() ? 0 : 0.1 * i}});
      const auto samples = model.samples_at(pairs);
      const Doubles diagonals{0.1, 0.3, 0.5, 0.3, 0.14, 0.37};
      Doubles gradient;
      Doubles unused;
      model.log_norm(samples, diagonals, 5, 8, gradient);
      for (int i = 0; i < length(diagonals); ++i) {
        const auto moved = [&](double shift) {
          Doubles other = diagonals;
          other[i] += shift;
          return model.log_norm(samples, other, 5, 8, unused);
        };
        CHECK(gradient[i] == doctest::Approx((moved(1e-6) - moved(-1e-6)) / 2e-6).epsilon(1e-6));
      }
    }
  }
}

TEST_CASE("a design needs no more sweeps than the prototype, and reports its rivals") {
  for (const Row& row : read_data("fewest_sweeps.csv")) {
    Method method = method_of(row);
    INFO(label(method), " ", row.at("spectrum"), " ", row.at("largest_z"));
    method.precond = "min-sr-s";
    const Design found = design(method, for_sweeps(spectrum_of(row))).best.value();
    const DesignSweeps& counts = found.sweeps.value();
    CHECK(counts.convergence.sweeps_needed.value() <= std::stoi(row.at("prototype")));
    const auto cell = [](std::optional<int> count) { return count ? std::to_string(*count) : ""; };
    CHECK(cell(counts.lu) == row.at("lu"));
    CHECK(cell(counts.min_sr_s) == row.at("min_sr_s"));
    CHECK(cell(counts.min_sr_ns) == row.at("min_sr_ns"));
    method.precond = found.precond;
    CHECK(convergence(method, {.spectrum = spectrum_of(row)}).sweeps_needed ==
          counts.convergence.sweeps_needed);
  }
}

TEST_CASE("a margin buys the count on the larger set") {
  DesignOptions options = for_sweeps({90, true, 3});
  const DesignSweeps tight = design({.nodes = 3}, options).best->sweeps.value();
  options.margin = 1.2;
  const Design wide = design({.nodes = 3}, options).best.value();
  CHECK(wide.sweeps->on_larger_spectrum.value() < tight.on_larger_spectrum.value());
  CHECK(wide.sweeps->on_larger_spectrum ==
        convergence({.nodes = 3, .precond = wide.precond}, {.spectrum = {90, true, "3.6"}})
            .sweeps_needed);
}

TEST_CASE("a design for a few eigenvalues says that it is a risk") {
  const DesignReport report = design({.nodes = 2}, for_sweeps({.points = {-3}}));
  CHECK(report.best->sweeps->convergence.evidence == Evidence::proved);
  CHECK(contains(report.warnings.at(0), "risk"));
  CHECK(design({.nodes = 2}, for_sweeps({0, false, 3})).warnings.empty());
}
