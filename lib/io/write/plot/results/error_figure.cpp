#include <algorithm>
#include <array>
#include <cmath>

#include "io/write/plot/figure.hpp"
#include "io/write/plot/results/method_styles.hpp"
#include "io/write/plot/results/result_figures.hpp"

namespace sdckit::detail {
namespace {

/// Adds the order that most pairs of runs show, at the last such pair.
void add_slope(const SolveReport& report, int series, std::vector<Slope>& slopes) {
  std::vector<long> orders;
  for (const SolveRun& run : report.runs) {
    const double order = run.observed_order.value_or(0);
    orders.push_back(std::abs(order - std::round(order)) < 0.3 ? std::lround(order) : 0);
  }
  int best = 0;
  long most = 0;
  for (int i = 1; i < length(orders); ++i) {
    if (const long count = std::ranges::count(orders, orders[i]); orders[i] > 0 && count >= most) {
      most = count;
      best = i;
    }
  }
  if (best == 0 || (most < 2 && length(orders) > 3)) return;
  const SolveRun& before = report.runs[best - 1];
  const SolveRun& run = report.runs[best];
  const Point middle(std::sqrt(before.step_size * run.step_size),
                     std::sqrt(before.error->as<double>()) * std::sqrt(run.error->as<double>()));
  if (std::isnormal(middle.imag()))
    slopes.push_back({static_cast<int>(orders[best]), middle, series});
}

}  // namespace

Figure error_figure(const std::vector<ErrorPanel>& panels, const MethodLabels& labels) {
  NamedMethods all;
  Traits traits;
  for (const ErrorPanel& panel : panels) {
    const NamedMethods own = methods_of(panel.reports, labels);
    all.insert(all.end(), own.begin(), own.end());
    traits.merge(varying_traits(own));
  }
  Traits in_title = varying_traits(all);
  if (in_title.contains(Trait::name)) traits.insert(Trait::name);
  std::erase_if(in_title, [&](Trait trait) { return traits.contains(trait); });
  const MethodStyles styles(all, traits);
  Figure figure;
  bool has_guides = false;
  bool has_failures = false;
  bool has_cost = false;
  auto method = all.begin();
  for (const auto& [reports, abscissa] : panels) {
    const auto axis = static_cast<int>(abscissa);
    std::vector<Series> lines;
    std::vector<Slope> slopes;
    for (const SolveReport& report : reports) {
      lines.push_back(styles.series(*method++, Series::Style::marked_line));
      Polyline& points = lines.back().pieces.emplace_back();
      for (const SolveRun& run : report.runs) {
        has_failures = has_failures || !run.error;
        const double x = std::array{run.step_size, run.cost, run.seconds}[axis];
        points.emplace_back(run.error ? x : 0, run.error ? run.error->as<double>() : 0);
      }
      if (abscissa == Abscissa::step_size) add_slope(report, length(lines) - 1, slopes);
    }
    has_cost = has_cost || abscissa == Abscissa::cost;
    const std::string shared = trait_text(reports.at(0).method, in_title);
    figure.panels.push_back(
        {reports.at(0).problem + (shared.empty() ? "" : ": " + shared),
         log_axis(std::array{"step size", "modelled cost", "wall time in seconds"}[axis],
                  abscissas(lines)),
         log_axis("error", ordinates(lines)), false, lines});
    figure.panels.back().slopes = slopes;
    has_guides = has_guides || !slopes.empty();
  }
  const std::string common = shared_text(all);
  figure.caption =
      "The error of each run" + (common.empty() ? "" : ", for " + common) + "." +
      (has_guides ? " Thin lines have the slopes written beside them." : "") +
      (has_cost
           ? " The cost of parallel sweeps is divided by 0.8·M, as for M threads at 80% efficiency."
           : "") +
      (has_failures ? " Runs that failed are left out." : "");
  return figure;
}

}  // namespace sdckit::detail
