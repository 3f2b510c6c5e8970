// One entry for each label and pen of a figure.
#include <algorithm>
#include <numeric>

#include "io/write/plot/lettering.hpp"
#include "io/write/plot/page.hpp"
#include "io/write/plot/strokes.hpp"

namespace sdckit::detail {
namespace {

void add_sample(std::vector<Series>& sample, Series::Style style, const Pen& pen) {
  using enum Series::Style;
  const Point up(0, sample_size.imag());
  const Polyline box{0, sample_size.real(), sample_size, up, 0};
  if (style == hatched) {
    sample.push_back({{}, guide, {pen.colour}, hatch_strokes({box}, pen.hatch_degrees, 4)});
    return;
  }
  const bool has_marker = style == marked_line || style == curve;
  if (style == line || has_marker)
    sample.push_back({{}, line, pen, {{up / 2.0, sample_size - up / 2.0}}});
  if (style != line)
    sample.push_back(
        {{}, has_marker ? marks : style, pen, {style == area ? box : Polyline{sample_size / 2.0}}});
}

std::vector<LegendEntry> entries_of(const Figure& figure, double text_width, double font_size) {
  using enum Series::Style;
  std::vector<const Series*> distinct;
  for (const Panel& panel : figure.panels) {
    for (const Series& series : panel.series) {
      const auto is_same = [&](const Series* other) {
        return other->label == series.label && other->pen == series.pen;
      };
      if (!series.label.empty() && series.style != guide && std::ranges::none_of(distinct, is_same))
        distinct.push_back(&series);
    }
  }
  // The methods come first.
  std::ranges::stable_sort(distinct, {}, [](const Series* series) {
    return series->style == area ? 2 : (series->style == ring || series->style == dots ? 1 : 0);
  });
  std::vector<LegendEntry> entries;
  for (const Series* series : distinct) {
    LegendEntry entry{lines_within(text_width, series->label, font_size), {}};
    add_sample(entry.sample, series->style, series->pen);
    // A hatched area is shown with the curve that bounds it.
    if (series->style == hatched) add_sample(entry.sample, curve, series->pen);
    entries.push_back(std::move(entry));
  }
  return entries;
}

}  // namespace

Legend legend_of(const Figure& figure, const Page& page) {
  const double room = page.size.real() - 4;
  const double indent = sample_size.real() + sample_gap;
  Legend legend{entries_of(figure, room - indent, page.font_size)};
  const int count = length(legend.entries);
  if (count == 0) return legend;
  // The left end of each column, and then the right end of the last.
  const auto edges_for = [&](int columns) {
    std::vector<double> edges(columns + 1);
    for (int i = 0; i < count; ++i) {
      double& width = edges[i % columns + 1];
      width = std::max(width, indent + printed_width(legend.entries[i].lines, page.font_size) +
                                  legend_column_gap);
    }
    std::partial_sum(edges.begin(), edges.end(), edges.begin());
    edges.back() -= legend_column_gap;
    return edges;
  };
  int rows = 1;
  while (rows < count && edges_for((count + rows - 1) / rows).back() > room) ++rows;
  legend.columns = (count + rows - 1) / rows;
  const std::vector<double> edges = edges_for(legend.columns);
  double top = 0;
  for (int i = 0; i < count; ++i) {
    LegendEntry& entry = legend.entries[i];
    if (i % legend.columns == 0) top = legend.height;
    entry.corner = {(page.size.real() - edges.back()) / 2 + edges[i % legend.columns],
                    -top - (page.line_height() + sample_size.imag()) / 2};
    legend.height = std::max(legend.height, top + page.line_height() * length(entry.lines) + 2);
  }
  return legend;
}

}  // namespace sdckit::detail
