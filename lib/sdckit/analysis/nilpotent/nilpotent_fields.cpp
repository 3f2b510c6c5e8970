#include "sdckit/analysis/field_list.hpp"

namespace sdckit::detail {
namespace {

/// A list that is not complete gives only a lower bound. `most` is then the upper one.
Quantity at_least(int (*find)(const NilpotentReport&), const Measurement& most) {
  return {.of_report = [=](const Claim& claim) {
    const NilpotentReport report = nilpotent(claim.method, {.with_radii = false});
    const int value = find(report);
    return Enclosure{value, measured(value), report.complete ? measured(value) : most,
                     report.evidence, report.reason};
  }};
}

Quantity count(int (*find)(const NilpotentReport&)) { return at_least(find, measured_size({})); }

int real_count(const NilpotentReport& report) { return length(report.real); }

}  // namespace

Fields fields_of(const NilpotentReport& report, bool with_solutions) {
  Fields nodes = method_fields(report.method);
  nodes.erase(std::ranges::find(nodes, "precond", &ReportField::key), nodes.end());
  std::vector<Numbers> diagonals;
  Words preconds;
  Words labels;
  Numbers on_imaginary;
  Numbers on_real;
  std::optional<int> min_sr_s;
  for (const RealSolution& solution : report.real) {
    if (solution.is_min_sr_s) min_sr_s = length(diagonals);
    diagonals.push_back(solution.diagonal);
    preconds.push_back(solution.precond);
    on_imaginary.push_back(solution.max_rho_imaginary);
    on_real.push_back(solution.max_rho_real);
    Words marks;
    if (solution.is_increasing || solution.is_min_sr_s)
      marks.emplace_back(solution.is_min_sr_s ? "min-sr-s" : "increasing");
    for (const std::string& name : solution.beside) marks.push_back("beside " + name);
    labels.push_back(join(marks, ", "));
  }
  // A list without the certificate may still hold every solution, so no claim is refuted by it.
  const Quantity completeness = at_least(
      [](const NilpotentReport& own) { return own.complete ? 1 : 0; }, measured_truth(true));
  return nodes +
         Fields{
             {"solutions", report.solutions, "How many are proved, complex ones included",
              count([](const NilpotentReport& own) { return own.solutions; })},
             {"real_solutions", real_count(report), "How many of them are real", count(real_count)},
             {"increasing_solutions", report.increasing_solutions, "How many of those increase",
              count([](const NilpotentReport& own) { return own.increasing_solutions; })},
             {"complete", report.complete, "Whether it is proved that there are no others",
              completeness},
             {"evidence", report.evidence, "For the counts and the diagonals"},
             {"reason", unless_empty(report.reason), "Why the list is not complete"}} +
         only_if(
             with_solutions,
             {{"diagonals", NumberMatrix(diagonals), "The real solutions, a row of M entries each"},
              {"preconds", preconds, "For each, a text for -p"},
              {"labels", labels,
               "For each: min-sr-s, increasing, or beside (within 10% of) vdhs, min3 or min"},
              {"min_sr_s_index", min_sr_s, "Which one is min-sr-s, counted from 0"},
              {"max_rho_imaginary", on_imaginary,
               "For each, the largest rho on the imaginary axis"},
              {"max_rho_real", on_real, "For each, the largest rho on the negative real axis"},
              {"worst_evidence", report.radius_evidence,
               "For those radii, which are sampled for M > 12"}});
}

}  // namespace sdckit::detail
