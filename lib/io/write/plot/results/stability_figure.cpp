#include <algorithm>
#include <cmath>

#include "io/write/plot/figure.hpp"
#include "io/write/plot/results/method_styles.hpp"
#include "io/write/plot/results/result_figures.hpp"
#include "sdckit/analysis/stability/approx_modulus.hpp"

namespace sdckit::detail {
namespace {

/// Where the report puts its witness, if that is on the imaginary axis.
std::optional<double> witness_on_axis(const StabilityReport& report) {
  if (!report.witness) return std::nullopt;
  const auto y = report.witness->im.as<double>();
  const bool is_on_axis = y > 0 && std::abs(report.witness->re.as<double>()) <= 1e-3 * y;
  return is_on_axis && report.max_imaginary_axis != Number(1) ? std::optional(y) : std::nullopt;
}

/// Reaches past all poles, peaks and witnesses.
PlotAxis frequency_axis(const std::vector<StabilityReport>& reports) {
  std::vector<double> marks{0.3, 30};
  for (const StabilityReport& report : reports) {
    for (const ComplexNumber& pole : report.poles)
      marks.push_back(10 * std::hypot(pole.re.as<double>(), pole.im.as<double>()));
    for (const double y :
         {report.max_imaginary_axis_at.as<double>(), witness_on_axis(report).value_or(1)})
      marks.insert(marks.end(), {y / 4, 4 * y});
  }
  return log_axis("y", marks);
}

/// Evenly along the axis, and ever closer round the peak, however narrow that is.
std::vector<double> frequencies(const PlotAxis& axis, const StabilityReport& report) {
  constexpr int count = 800;
  std::vector<double> points;
  for (int i = 0; i <= count; ++i)
    points.push_back(std::exp(std::lerp(std::log(axis.low), std::log(axis.high), 1.0 * i / count)));
  if (const auto peak = report.max_imaginary_axis_at.as<double>(); std::isnormal(peak)) {
    for (int halvings = 6; halvings < 20; ++halvings)
      points.insert(points.end(),
                    {peak - std::ldexp(peak, -halvings), peak + std::ldexp(peak, -halvings)});
  }
  if (const auto witness = witness_on_axis(report)) points.push_back(*witness);
  std::ranges::sort(points);
  return points;
}

std::string caption_of(const std::vector<StabilityReport>& reports, const NamedMethods& methods,
                       const std::string& excess) {
  const auto any = [&](const auto& holds) { return std::ranges::any_of(reports, holds); };
  std::string caption =
      excess +
      " on the imaginary axis, on a logarithmic scale for both signs. A method is unstable where "
      "its curve enters the shade above 0.";
  if (any([](const StabilityReport& r) { return r.imex.has_value(); }))
    caption += " This is R(z_I, z_E) with z_I = iy and z_E = 0.";
  if (any([](const StabilityReport& r) { return r.within_rounding.has_value(); }))
    caption += " Rounded input is drawn as given.";
  Words hidden;
  for (int i = 0; i < length(reports); ++i) {
    if (reports[i].witness && !witness_on_axis(reports[i])) index_in(hidden, methods[i].label.text);
  }
  if (!hidden.empty())
    caption += " A pole left of the axis holds the witness for " + join(hidden, ", ") + ".";
  return caption;
}

}  // namespace

Figure stability_figure(const std::vector<Method>& methods,
                        const std::vector<StabilityReport>& reports, const MethodLabels& labels) {
  const PlotAxis x = frequency_axis(reports);
  std::vector<Polyline> curves;
  // The scale shows the least excess of any method, and every witness.
  double smallest = 1e-4;
  double largest = 10;
  for (int i = 0; i < length(reports); ++i) {
    const std::vector<double> points = frequencies(x, reports[i]);
    const std::vector<double> excess = approx_axis_excess(methods[i], points);
    Polyline& curve = curves.emplace_back();
    for (int j = 0; j < length(points); ++j) {
      curve.emplace_back(points[j], excess[j]);
      if (points[j] == witness_on_axis(reports[i])) largest = std::max(largest, excess[j]);
    }
    if (const double peak = std::ranges::max(excess); peak > 0)
      smallest = std::min(smallest, peak / 10);
  }
  const SignedLog scale(smallest);
  const bool is_imex = std::ranges::any_of(
      reports, [](const StabilityReport& report) { return report.imex.has_value(); });
  const PlotAxis y = scale.axis(is_imex ? "|R(iy, 0)| − 1" : "|R(iy)| − 1", -1, largest);
  const NamedMethods named = methods_of(reports, labels);
  const MethodStyles styles(named, {Trait::name});
  const Polyline upper_half{x.low, x.high, {x.high, y.high}, {x.low, y.high}};
  Figure figure{{}, caption_of(reports, named, y.label)};
  Words keys;
  for (int i = 0; i < length(reports); ++i) {
    const int index = index_in(keys, panel_key(named[i].info));
    if (index == length(figure.panels))
      figure.panels.push_back(
          {keys[index], x, y, false, {{{}, Series::Style::area, {shade_colour}, {upper_half}}}});
    std::vector<Series>& series = figure.panels[index].series;
    for (auto& point : curves[i]) {
      point.imag(scale.position(point.imag()));
      if (point.real() == witness_on_axis(reports[i]))
        series.push_back({"witness: |R| > 1 is proved", Series::Style::ring, {}, {{point}}});
    }
    series.push_back(styles.series(named[i], Series::Style::curve));
    series.back().pieces = {curves[i]};
  }
  return figure;
}

}  // namespace sdckit::detail
