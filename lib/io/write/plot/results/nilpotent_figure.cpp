#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/write/plot/results/method_styles.hpp"
#include "io/write/plot/results/result_figures.hpp"

namespace sdckit::detail {
namespace {

/// In the order in which they are drawn.
enum Kind : std::uint8_t { other, least_radius, increasing, min_sr_s };

std::vector<Series> empty_series(Series::Style style) {
  return {{"other solutions", style, {"#AAAAAA", 3, 9}, {}},
          {"least radius on waves", style, {"#D55E00", 1, 1}, {}},
          {"other increasing ones", style, {"#009E73", 2, 2}, {}},
          {"min-sr-s", style, usual_pen("min-sr-s"), {}}};
}

PlotAxis axis_from_zero(const std::string& label, std::vector<double> values) {
  values.push_back(0);
  const auto [low, high] = std::ranges::minmax(values);
  return linear_axis(label, 1.05 * low, high > 0 ? 1.05 * high : 1);
}

void add_panels(Figure& figure, const NilpotentReport& report) {
  std::vector<Series> entries = empty_series(Series::Style::marked_line);
  std::vector<Series> radii = empty_series(Series::Style::marked_line);
  const auto on_waves = [](const RealSolution& each) {
    return each.max_rho_imaginary.as<double>();
  };
  const auto best = std::ranges::min_element(report.real, {}, on_waves);
  for (const RealSolution& solution : report.real) {
    Kind kind = &solution == &*best ? least_radius : other;
    if (solution.is_increasing) kind = increasing;
    if (solution.is_min_sr_s) kind = min_sr_s;
    Polyline& line = entries[kind].pieces.emplace_back();
    for (const Number& entry : solution.diagonal)
      line.emplace_back(length(line) + 1, entry.as<double>());
    const std::complex point(solution.max_rho_real.as<double>(), on_waves(solution));
    if (std::isfinite(std::abs(point))) radii[kind].pieces.push_back({point});
  }
  for (std::vector<Series>* series : {&entries, &radii})
    std::erase_if(*series, [](const Series& each) { return each.pieces.empty(); });
  figure.panels.push_back({trait_text(report.method, {Trait::family, Trait::nodes}),
                           counting_axis("node", 1, std::max(2, report.method.nodes)),
                           axis_from_zero("entry of the diagonal", ordinates(entries)), false,
                           entries});
  figure.panels.push_back(
      {fmt::format("{} real solutions{}", report.real.size(), report.complete ? "" : " were found"),
       axis_from_zero("largest ρ on the negative real axis", abscissas(radii)),
       axis_from_zero("largest ρ on the imaginary axis", ordinates(radii)), false, radii});
}

}  // namespace

Figure nilpotent_figure(const std::vector<NilpotentReport>& reports) {
  Figure figure{
      {}, "The real diagonals that make the stiff limit nilpotent, and how fast they converge."};
  for (const NilpotentReport& report : reports) add_panels(figure, report);
  return figure;
}

}  // namespace sdckit::detail
