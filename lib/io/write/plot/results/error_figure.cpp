#include <algorithm>
#include <array>
#include <cmath>

#include "io/write/plot/figure.hpp"
#include "io/write/plot/results/method_styles.hpp"
#include "io/write/plot/results/result_figures.hpp"

namespace sdckit::detail {
namespace {

/// Draws the order that most pairs of runs show below the last such pair, unless it is drawn.
void add_slope(const SolveReport& report, std::vector<Series>& guides) {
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
  const std::string label = std::to_string(orders[best]);
  if (std::ranges::count(guides, label, &Series::label) > 0) return;
  const double step = report.runs[best].step_size;
  const double error = report.runs[best].error->as<double>() / 4;
  const double ratio = report.runs[best - 1].step_size / step;
  Polyline ends{{step, error}, {step * ratio, error * std::pow(ratio, orders[best])}};
  if (ratio < 1) std::swap(ends[0], ends[1]);
  guides.push_back({label, Series::Style::guide, {guide_colour}, {ends}});
}

}  // namespace

Figure error_figure(const std::vector<ErrorPanel>& panels) {
  MethodInfos all;
  Traits traits;
  for (const ErrorPanel& panel : panels) {
    const MethodInfos own = methods_of(panel.reports);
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
  for (const auto& [reports, abscissa] : panels) {
    const auto axis = static_cast<int>(abscissa);
    std::vector<Series> lines;
    std::vector<Series> guides;
    for (const SolveReport& report : reports) {
      lines.push_back(styles.series(report.method, Series::Style::marked_line));
      Polyline& points = lines.back().pieces.emplace_back();
      for (const SolveRun& run : report.runs) {
        has_failures = has_failures || !run.error;
        const double x = std::array{run.step_size, run.cost, run.seconds}[axis];
        points.emplace_back(run.error ? x : 0, run.error ? run.error->as<double>() : 0);
      }
      if (abscissa == Abscissa::step_size) add_slope(report, guides);
    }
    has_guides = has_guides || !guides.empty();
    lines.insert(lines.end(), guides.begin(), guides.end());
    const std::string shared = trait_text(reports.at(0).method, in_title);
    figure.panels.push_back(
        {reports.at(0).problem + (shared.empty() ? "" : ": " + shared),
         log_axis(std::array{"step size", "modelled cost", "wall time in seconds"}[axis],
                  abscissas(lines)),
         log_axis("error", ordinates(lines)), false, lines});
  }
  const std::string common = shared_text(all);
  figure.caption = "The error of each run" + (common.empty() ? "" : ", for " + common) + "." +
                   (has_guides ? " Thin lines have the slopes written beside them." : "") +
                   (has_failures ? " Runs that failed are left out." : "");
  return figure;
}

}  // namespace sdckit::detail
