#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/write/plot/figure.hpp"
#include "io/write/plot/results/method_styles.hpp"
#include "io/write/plot/results/result_figures.hpp"

namespace sdckit::detail {
namespace {

std::array<std::string, 2> axis_labels(const MethodInfo& method, const PlaneChoice& plane) {
  if (method.explicit_precond.empty()) return {"Re z", "Im z"};
  const std::string fixed = fmt::format("{:g}{:+g}i", plane.fixed.real(), plane.fixed.imag());
  switch (plane.plane) {
    case Plane::implicit_part:
      return {"Re z_{I}, for z_{E} = " + fixed, "Im z_{I}"};
    case Plane::explicit_part:
      return {"Re z_{E}, for z_{I} = " + fixed, "Im z_{E}"};
    case Plane::fast_slow:
      return {"Im z_{E}", "Im z_{I}"};
    case Plane::diffusion_advection:
      return {"Re z_{I}", "Im z_{E}"};
    case Plane::worst_case:
      break;
  }
  return {"Re z_{E}, for the worst z_{I}", "Im z_{E}"};
}

/// With the axes of the plane, which an area must not cover.
template <class Report>
Panel plane_panel(const Report& report, std::string title) {
  const Window& box = report.window;
  const auto [x, y] = axis_labels(report.method, report.plane);
  std::vector<Polyline> axes;
  if (box.im_min < 0 && box.im_max > 0) axes.push_back({box.re_min, box.re_max});
  if (box.re_min < 0 && box.re_max > 0) axes.push_back({{0, box.im_min}, {0, box.im_max}});
  return {std::move(title),
          linear_axis(x, box.re_min, box.re_max),
          linear_axis(y, box.im_min, box.im_max),
          true,
          {{{}, Series::Style::guide, {guide_colour}, axes}}};
}

template <class Report>
std::string quantity_of(const Report& report) {
  if (report.plane.plane == Plane::worst_case) return "max |R|";
  return std::array{"|R(z)|", "ρ(K(z))", "|R(z) exp(−z)|"}[static_cast<int>(report.surface)];
}

/// What it means for the quantity to exceed the level.
std::string meaning_of(Surface surface, double level) {
  if (level < 1 || surface == Surface::order_star) return "";
  return surface == Surface::stability ? ": unstable" : ": the sweeps diverge";
}

/// For a caption: the family of nodes, if all methods have the same.
std::string on_nodes(const MethodInfos& methods) {
  for (const MethodInfo& method : methods) {
    if (method.rk.empty() && !varying_traits(methods).contains(Trait::family))
      return ", on " + trait_text(method, {Trait::family}) + " nodes";
  }
  return "";
}

Traits title_traits(const MethodInfos& methods) {
  Traits traits = varying_traits(methods);
  traits.insert({Trait::name, Trait::nodes, Trait::sweeps});
  return traits;
}

std::string outside_note(const std::vector<ContourReport>& reports) {
  double reach = 0;
  for (const ContourReport& report : reports) {
    if (const auto& whole = report.whole_window)
      reach = std::max({reach, whole->re_max, -whole->re_min, whole->im_max});
  }
  return reach == 0 ? ""
                    : fmt::format(" More curves lie outside, up to {:.9g} from the origin.", reach);
}

/// With at most so many points each way, which is more than print resolves.
HeatMap heat_map(const GridReport& report) {
  constexpr int most = 400;
  const int columns = std::min(length(report.re), most);
  const int rows = std::min(length(report.im), most);
  const auto nearest = [](int index, int count, int all) {
    return std::lround(index * (all - 1.0) / (count - 1));
  };
  HeatMap map{columns, {}};
  for (int j = 0; j < rows; ++j) {
    for (int i = 0; i < columns; ++i) {
      const double value = report.values[nearest(j, rows, length(report.im)) * report.re.size() +
                                         nearest(i, columns, length(report.re))];
      map.values.push_back(
          std::fmax(std::fmin(std::log10(value), HeatMap::decades), -HeatMap::decades));
    }
  }
  return map;
}

}  // namespace

std::string panel_key(const MethodInfo& method) {
  return trait_text(method, {Trait::family, Trait::nodes, Trait::sweeps});
}

Figure contour_figure(const std::vector<ContourReport>& reports) {
  const MethodInfos methods = methods_of(reports);
  Words keys;
  for (const MethodInfo& method : methods) index_in(keys, panel_key(method));
  const bool overlays = keys.size() < methods.size();
  const MethodStyles styles(methods, overlays ? Traits{Trait::name} : Traits{});
  Traits in_title = title_traits(methods);
  if (overlays) in_title.erase(Trait::name);
  Figure figure;
  for (const ContourReport& report : reports) {
    const int index = index_in(keys, panel_key(report.method));
    if (index == length(figure.panels))
      figure.panels.push_back(plane_panel(report, trait_text(report.method, in_title)));
    std::vector<Series>& series = figure.panels[index].series;
    series.insert(series.begin(), {{}, Series::Style::area, {shade_colour}, areas_above(report)});
    Series line = styles.series(report.method, Series::Style::line);
    if (overlays) series.push_back({{}, Series::Style::guide, line.pen, hatches_above(report)});
    for (const Curve& curve : report.curves) line.pieces.push_back(curve.points);
    series.push_back(std::move(line));
  }
  const ContourReport& first = reports.at(0);
  figure.caption =
      fmt::format("The curves {0} = {1}{2}. Shaded is {0} > {1}{3}{4}.{5}{6}", quantity_of(first),
                  first.level, on_nodes(methods), overlays ? " for at least one method" : "",
                  meaning_of(first.surface, first.level),
                  overlays ? " The ticks of a curve are on that side." : "", outside_note(reports));
  return figure;
}

Figure grid_figure(const std::vector<GridReport>& reports) {
  const MethodInfos methods = methods_of(reports);
  const Traits in_title = title_traits(methods);
  Figure figure;
  for (const GridReport& report : reports) {
    figure.panels.push_back(plane_panel(report, trait_text(report.method, in_title)));
    figure.panels.back().heat_map = heat_map(report);
  }
  figure.caption =
      fmt::format("{}{}. Blue is below 1, and red above{}.", quantity_of(reports.at(0)),
                  on_nodes(methods), meaning_of(reports[0].surface, 1));
  return figure;
}

}  // namespace sdckit::detail
