#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ostream>
#include <set>

#include "app/methods.hpp"
#include "io/result_fields.hpp"
#include "io/write/data/writers.hpp"
#include "io/write/plot/results/result_figures.hpp"
#include "sdckit/analysis/stability_function.hpp"

namespace sdckit::app {
namespace {

std::string symbol(const StabilityReport& report) {
  const auto alpha = report.alpha_degrees.as<double>();
  // Rounded down, so that a near miss does not read as 90.
  const std::string angle =
      alpha == 0 ? "-" : fmt::format("{:.2f}", std::min(std::floor(alpha * 100), 8999.0) / 100);
  return (report.l_stable ? "L" : (report.a_stable ? "A" : angle)) +
         (report.evidence == Evidence::proved ? "" : "?");
}

std::string limit_symbol(const StepLimit& limit) {
  return (limit.value ? limit.value->text() : "-") +
         (limit.evidence == Evidence::proved ? "" : "?");
}

std::string verdict_of(bool a_stable, bool l_stable, const std::optional<Number>& alpha_degrees) {
  if (a_stable) return l_stable ? "L-stable" : "A-stable, but not L-stable";
  if (!alpha_degrees) return "not A-stable";
  if (alpha_degrees == Number()) return "not A-stable, and stable in no sector";
  return "not A-stable, but A(alpha)-stable to " + alpha_degrees->text() + " degrees";
}

std::string intended_verdict_of(const StabilityWithinRounding& intended) {
  if (!intended.a_stable.has_value()) return "undecided";
  if (!intended.l_stable.has_value()) return "A-stable (numerical), and L-stability is undecided";
  return verdict_of(*intended.a_stable, *intended.l_stable, intended.alpha_degrees) +
         " (numerical)";
}

/// Any IMEX limits and any verdict within rounding come first, since they matter most to a user.
std::string answer_of(const StabilityReport& report) {
  std::string answer =
      fmt::format("{} ({})", verdict_of(report.a_stable, report.l_stable, report.alpha_degrees),
                  name(report.evidence));
  if (const auto& intended = report.within_rounding; intended && !intended->input.note.empty()) {
    answer = fmt::format("within rounding {}; as given {}", intended_verdict_of(*intended), answer);
  }
  if (const auto& limits = report.imex) {
    const auto text = [](const StepLimit& limit) {
      return fmt::format("{} ({})", limit.value ? limit.value->text() : "none",
                         name(limit.evidence));
    };
    answer = fmt::format("explicit radius {}, advection limit {}; for z_E = 0, {}",
                         text(limits->explicit_radius), text(limits->advection_limit), answer);
  }
  return answer;
}

/// For each family and preconditioner, M down and K across.
void write_maps(std::ostream& out, const Jobs& jobs, const std::vector<StabilityReport>& reports) {
  Words titles;
  std::map<std::string, std::map<int, std::map<int, std::string>>> maps;
  std::set<int> sweeps;
  for (int i = 0; i < length(reports); ++i) {
    const StabilityReport& report = reports[i];
    const MethodInfo& method = report.method;
    // A name that chooses another sequence for each K, as "tuned" does, has one map.
    const std::optional<PrecondTerm> asked = leading_term(jobs[i].method.precond);
    const bool varies = asked && asked->takes == PrecondArgument::sweeps && !asked->sweeps;
    const std::string title =
        fmt::format("{} {}, {}, {}", method.node_type, method.quad_type,
                    varies ? asked->name : method.precond, name(method.update));
    const auto add = [&](const std::string& suffix, std::string cell) {
      if (!maps.contains(title + suffix)) titles.push_back(title + suffix);
      maps[title + suffix][method.nodes][method.sweeps] = std::move(cell);
    };
    if (const auto& limits = report.imex) {
      const std::string suffix =
          fmt::format(", explicit {}, growth {}: ", method.explicit_precond, limits->growth.text());
      add(suffix + "explicit_radius", limit_symbol(limits->explicit_radius));
      add(suffix + "advection_limit", limit_symbol(limits->advection_limit));
    }
    add(report.imex ? ": for z_E = 0" : "", symbol(report));
    sweeps.insert(method.sweeps);
  }
  for (const std::string& title : titles) {
    std::vector<Words> rows{{""}};
    for (const int k : sweeps) rows[0].push_back(fmt::format("K={}", k));
    for (auto& [size, cells] : maps[title]) {
      rows.push_back({fmt::format("M={}", size)});
      for (const int k : sweeps) rows.back().push_back(cells[k]);
    }
    out << title << '\n';
    write_columns(out, rows, "  ", 1);
    out << '\n';
  }
  if (reports[0].imex) out << "A limit of -: z_E = 0 already exceeds the growth.\n";
  out << "L: L-stable. A: A-stable. A number: A(alpha)-stable, in degrees. -: none of these. ?: "
         "not proved.\n";
}

struct StabilityRequest : Request {
  explicit StabilityRequest(const Verb& own_verb) : Request(own_verb) {
    methods.judges_stability = true;
  }

  Option<ComplexNumber> at{own, "--at", "RE,IM", "Also give R at this point"};
  Option<ComplexNumber> explicit_at{own, "--explicit-at", "RE,IM", "For IMEX, z_E there"};
  Option<Number> growth{own, "--growth", "G",
                        "For IMEX, the growth of a step that its limits allow (default 0.001)"};
  const Parameter& start = adopt(methods.start);
  const Parameter& plot = draws("|R(iy)| - 1, with the witness,");

  Answer run(const Output& output) const override;
};

Answer StabilityRequest::run(const Output& output) const {
  StabilityOptions options{output.number_format(), at.optional(), explicit_at.optional()};
  if (growth) options.growth = *growth;
  const Jobs jobs = select_methods(*this, output, [](const Method& method) {
    MethodInfo info = describe(method);
    require_stability_size(info);
    return info;
  });
  require_imex_for(growth, std::ranges::any_of(jobs, &Job::is_imex));
  double count = 0;
  for (const Job& job : jobs) count += 4.0 * job.info.nodes * job.info.sweeps;
  output.require_room(count);
  output.require_room_to_draw(length(jobs));
  const Labeller labeller = labeller_for(*this, jobs);
  const auto reports =
      run_batch(jobs, output, [&](const Job& job) { return stability(job.method, options); });
  Records records = records_of(reports);
  const bool spans_sizes = std::ranges::any_of(jobs, [&](const Job& job) {
    return job.info.nodes != jobs[0].info.nodes || job.info.sweeps != jobs[0].info.sweeps;
  });
  const bool has_maps = spans_sizes && jobs[0].info.rk.empty() && !at && !explicit_at &&
                        std::ranges::none_of(records, differs_within_rounding);
  const auto write_text = [=](std::ostream& out, const Document& document) {
    if (has_maps) return write_maps(out, jobs, reports);
    if (reports.size() == 1) out << answer_of(reports[0]) << '\n';
    write_text_results(
        out, document,
        {"a_stable", "l_stable", "evidence", "alpha_degrees", "r_infinity", "max_imaginary_axis",
         "growth", "explicit_radius", "advection_limit", "limit_evidence", "value"});
  };
  return {std::move(records),
          write_text,
          {},
          [=](const MethodLabels& labels) {
            return stability_figure(methods_of(jobs), reports, labels);
          },
          labeller};
}

}  // namespace

Verb stability_verb() {
  return {"stability",
          "The stability function, and whether the method is A- or L-stable",
          "-M 2..5 -K 1..5 -p min-sr-flex",
          Offer::rows_and_figure(),
          make<StabilityRequest>,
          [] { return fields_of(StabilityReport()); }};
}

}  // namespace sdckit::app
