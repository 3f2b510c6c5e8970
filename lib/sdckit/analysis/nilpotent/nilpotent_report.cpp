#include "sdckit/nilpotent.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sdckit/analysis/nilpotent/solutions.hpp"
#include "sdckit/analysis/spectrum/worst_radius.hpp"
#include "sdckit/convergence.hpp"
#include "sdckit/number/decider.hpp"
#include "sdckit/support/parallel.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit {
namespace {

using namespace detail;

constexpr int default_starts = 2000;

Method with_precond(Method method, const std::string& precond) {
  method.precond = precond;
  return method;
}

/// Empty when these nodes do not have it.
Reals diagonal_of(const Method& nodes, const std::string& precond) try {
  return Scheme(with_precond(nodes, precond)).sweep(1).q_delta().diagonal();
} catch (const NoSuchMethod&) {
  return {};
} catch (const SolverError&) {
  return {};
}

void mark_named(NilpotentReport& report, const Method& nodes, const SolutionList& list) {
  const PrecisionScope precision(minor_bits);
  const Reals min_sr_s = diagonal_of(nodes, "min-sr-s");
  for (int i = 0; i < length(list.real) && !min_sr_s.empty(); ++i)
    report.real[i].is_min_sr_s = is_same_solution(min_sr_s, list.real[i]);
  for (const char* name : {"vdhs", "min3", "min"}) {
    const std::vector<double> published = approx(diagonal_of(nodes, name));
    if (published.empty() || list.real.empty()) continue;
    const auto distance = [&](const ProvedDiagonal& solution) {
      double largest = 0;
      for (int i = 1; i <= length(solution); ++i)
        largest =
            std::max(largest, std::abs(published.end()[-i] / solution.end()[-i].approx() - 1));
      return largest;
    };
    const auto nearest = std::ranges::min_element(list.real, {}, distance);
    if (distance(*nearest) <= 0.1)
      report.real[nearest - list.real.begin()].beside.emplace_back(name);
  }
}

Evidence find_radii(RealSolution& solution, const Method& method) {
  const Scheme scheme(method, DefaultSweeps::one_if_constant);
  if (scheme.size() > limits::worst_nodes) {
    const auto sampled = [&](const SpectrumShape& axis) {
      return fmt::format("{:.6g}", convergence(method, {.spectrum = axis, .most_sweeps = 1}).rate);
    };
    solution.max_rho_imaginary = sampled({90, true});
    solution.max_rho_real = sampled({0});
    return Evidence::numerical;
  }
  const Supremum imaginary = worst_radius(scheme, Axis::imaginary, worst_digits);
  const Supremum real = worst_radius(scheme, Axis::negative_real, worst_digits);
  solution.max_rho_imaginary = imaginary.value;
  solution.max_rho_real = real.value;
  return weaker(imaginary.evidence, real.evidence);
}

}  // namespace

NilpotentReport nilpotent(const Method& method, const NilpotentOptions& options) {
  const Scheme given(method);
  if (!given.collocation()) throw InputError("nilpotent needs nodes, not a Runge-Kutta method");
  require_range("for nilpotent, M", given.size(), 1, limits::nilpotent_nodes);
  require_range("the number of starts", options.starts.value_or(1), 1, 10'000'000);
  const Method nodes = nodes_of(method);
  const bool follows_paths =
      !options.starts && given.size() - given.rule().explicit_stages() <= most_unknowns;
  const SolutionList list =
      follows_paths ? all_solutions(given.collocation())
                    : searched_solutions(nodes, options.starts.value_or(default_starts));
  NilpotentReport report{.method = Scheme(nodes).info(),
                         .solutions = list.count,
                         .real = std::vector<RealSolution>(list.real.size()),
                         .complete = list.why_incomplete.empty(),
                         .reason = list.why_incomplete};
  const Phase phase(fmt::format("the digits and radii of {} real solutions", list.real.size()));
  std::vector<std::array<Evidence, 2>> evidence(list.real.size(),
                                                {Evidence::proved, Evidence::proved});
  parallel_for(length(list.real), [&](int i) {
    checkpoint();
    // A collocation keeps what it has computed, so each thread needs its own.
    const SharedCollocation collocation = Scheme(nodes).collocation();
    RealSolution& solution = report.real[i];
    solution.diagonal = decide(
        std::max(minor_bits, starting_bits(options.format)), evidence[i][0], [&](Decider& decider) {
          const Reals diagonal = refined(collocation, list.real[i]);
          solution.is_increasing = true;
          for (int m = 1; m < length(diagonal) && solution.is_increasing; ++m)
            solution.is_increasing = decider.sign(diagonal[m] - diagonal[m - 1]) > 0;
          return decider.round(diagonal, options.format);
        });
    solution.precond = precond_for(collocation, list.real[i]);
    if (options.with_radii)
      evidence[i][1] = find_radii(solution, with_precond(nodes, solution.precond));
  });
  for (int i = 0; i < length(list.real); ++i) {
    report.evidence = weaker(report.evidence, evidence[i][0]);
    report.radius_evidence = weaker(report.radius_evidence, evidence[i][1]);
    if (report.real[i].is_increasing) ++report.increasing_solutions;
  }
  mark_named(report, nodes, list);
  return report;
}

}  // namespace sdckit
