#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sdckit/analysis/convergence/worst_point.hpp"
#include "sdckit/design/fewest_sweeps.hpp"
#include "sdckit/design/log_unknowns.hpp"
#include "sdckit/design/proof.hpp"
#include "sdckit/table.hpp"

namespace sdckit::detail {
namespace {

/// A diagonal can be fitted to fewer points than this, and be bad right beside them.
constexpr int few_points = 20;
/// Points count as one within this relative distance.
constexpr double same_point = 0.05;
/// A start has no entry below this, since the search takes logarithms.
constexpr double least_start = 1e-3;
/// The digits of the candidates, and of one more try with the best.
constexpr int short_digits = 5;
constexpr int long_digits = 9;
/// Of DesignSweeps::on_larger_spectrum.
constexpr double longer_step = 1.2;

ConvergenceOptions for_longer_steps(ConvergenceOptions question, double factor,
                                    SpectrumShape (*change)(const SpectrumShape&, double)) {
  question.spectrum = change(question.spectrum, factor);
  if (question.explicit_spectrum)
    question.explicit_spectrum = change(*question.explicit_spectrum, factor);
  return question;
}

/// `nullopt` also for a preconditioner that these nodes lack, or that has a pole in the set.
std::optional<int> count_of(const Method& method, const ConvergenceOptions& question) try {
  return convergence_count(method, question);
} catch (const SolverError&) {
  return std::nullopt;
} catch (const InputError&) {
  return std::nullopt;
}

/// The diagonals of MIN-SR-NS, of MIN-SR-S, and of the method's own preconditioner.
std::vector<Doubles> starts_for(const Method& method, int sweeps) {
  const PrecisionScope precision(96);
  std::vector<Doubles> starts;
  for (const Method& source :
       {with_found_precond(method, "min-sr-ns"), with_found_precond(method, "min-sr-s"), method}) {
    try {
      const Scheme scheme(source);
      Doubles diagonals;
      for (int k = 1; k <= sweeps; ++k)
        std::ranges::copy(approx(scheme.sweep(k).q_delta().diagonal()),
                          std::back_inserter(diagonals));
      for (int i = 0; i < length(diagonals); ++i)
        diagonals[i] = i % scheme.size() < scheme.rule().explicit_stages()
                           ? 0
                           : std::max(diagonals[i], least_start);
      if (std::ranges::count(starts, diagonals) == 0) starts.push_back(diagonals);
    } catch (const SolverError&) {
      continue;  // A user's nodes may have no MIN-SR-S.
    }
  }
  return starts;
}

std::string text_of(const Doubles& diagonals, int size, int digits) {
  Sequence sequence;
  for (int k = 0; k * size < length(diagonals); ++k)
    sequence.push_back(diagonal_sweep(entries_of(diagonals, k, size), digits));
  return precond_text(sequence);
}

}  // namespace

ConvergenceOptions question_of(const DesignOptions& options) {
  return {options.spectrum, options.explicit_spectrum, options.tolerance, options.measure};
}

DesignReport design_for_sweeps(const Method& method, const DesignOptions& options) {
  Method base = method;
  base.sweeps = method.sweeps.value_or(1);
  const Scheme scheme(base);
  const ConvergenceOptions question = question_of(options);
  const ConvergenceOptions with_margin = for_longer_steps(question, options.margin, grown);
  // This reports a point that is a pole of the collocation method, which no diagonal could mend.
  convergence_count(with_found_precond(base, "pic"),
                    {question.spectrum, question.explicit_spectrum, 1, question.measure, 1});
  const SweepsSearch search =
      search_fewest_sweeps(scheme, options, starts_for(base, scheme.sweeps()));

  // The search only sampled the set, so its candidates are counted again as they will be written.
  std::optional<std::pair<int, std::string>> best;
  const auto consider = [&](const std::string& precond) {
    const std::optional<int> count = count_of(with_found_precond(base, precond), with_margin);
    if (count && (!best || *count < best->first)) best = {*count, precond};
  };
  const bool is_slow_to_count =
      is_list(options.spectrum) && options.spectrum.points.size() > 100'000;
  const int most_counted = is_slow_to_count ? 2 : 5;
  for (int i = 0; i < std::min(length(search.candidates), most_counted); ++i)
    consider(text_of(search.candidates[i], scheme.size(), short_digits));
  if (!search.candidates.empty())
    consider(text_of(search.candidates[0], scheme.size(), long_digits));
  for (const char* exact : {"min-sr-s", "min-sr-ns"}) consider(exact);

  DesignReport report{.method = scheme.info(),
                      .best = {},
                      .nearest_miss = {},
                      .unmet = {},
                      .timed_out = search.timed_out,
                      .screened = search.descents};
  report.method.precond = best ? best->second : "";
  if (is_list(options.spectrum) &&
      thinned(sampled(options.spectrum, 1, Conjugates::merged).points, same_point).size() <
          few_points) {
    report.warnings.emplace_back(
        "a diagonal that is made for a few eigenvalues is a risk: it can need many more sweeps "
        "right beside them, or for an operator that is far from normal; give the matrix, or a "
        "margin");
  }
  if (!best) return report;

  const Method found = with_found_precond(base, best->second);
  Design& design = report.best.emplace();
  design.precond = found.precond;
  design.QDelta = coefficient_table(found, {.format = options.format}).QDelta;
  const auto longer = [](const SpectrumShape& shape, double factor) {
    return scaled(shape, factor);
  };
  design.sweeps = {convergence(found, question),
                   count_of(found, for_longer_steps(question, longer_step, longer)),
                   count_of(with_found_precond(base, "min-sr-s"), question),
                   count_of(with_found_precond(base, "min-sr-ns"), question),
                   count_of(with_found_precond(base, "lu"), question)};
  const ConvergenceReport& own = design.sweeps->convergence;
  design.objective = best->first;
  design.evidence = own.evidence;
  design.objective_evidence = options.margin == 1 ? own.evidence : Evidence::numerical;
  design.value_evidence = Evidence::numerical;
  report.warnings.insert(report.warnings.end(), own.warnings.begin(), own.warnings.end());
  return report;
}

}  // namespace sdckit::detail
