// A figure at its printed size, so that gnuplot, pgfplots and matplotlib put everything in the same
// place. Lengths are in points of 1/72 inch, from the lower left corner.
#pragma once

#include "io/write/plot/figure.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

inline constexpr double points_per_cm = 72 / 2.54;
inline constexpr double tick_length = 2.5;
/// From a frame to the numbers at its ticks.
inline constexpr double number_gap = tick_length + 2;
/// The room for a legend's sample of a line, and between that and its text.
inline constexpr Point sample_size(26, 8);
inline constexpr double sample_gap = 4;
inline constexpr double legend_column_gap = 10;
inline constexpr const char* grid_colour = "#E4E4E4";

/// What is written beside an axis. Panels that have the same axis leave it to the outermost.
struct AxisText {
  bool has_numbers = true;
  /// The lines of its label, from top to bottom.
  Words label{};
  /// From the frame to the label.
  double label_gap = 0;
};

struct PlacedPanel {
  /// Without the styles `curve` and `hatched`, and without numbers that would overlap.
  Panel panel;
  Point corner{};
  Point size{};
  Words title{};
  AxisText x{};
  AxisText y{};
};

struct LegendEntry {
  Words lines;
  /// Its points lie between 0 and sample_size.
  std::vector<Series> sample;
  /// Of the sample. The first line is level with it.
  Point corner{};
};

struct Legend {
  /// Row by row.
  std::vector<LegendEntry> entries{};
  int columns = 1;
  double height = 0;
};

struct Page {
  Point size;
  double font_size;
  std::vector<PlacedPanel> panels{};
  /// Its y axis is written on its right.
  std::optional<PlacedPanel> colour_bar{};
  Legend legend{};
  Words caption{};
  /// The top of the caption, and so the foot of the legend.
  double caption_top = 0;

  double line_height() const { return 1.25 * font_size; }
};

/// Wraps the panels into rows of equal height. The default width is 12 cm for one panel, and 17 cm
/// for up to twelve.
Page lay_out(const Figure& figure, std::optional<double> width = {});

/// A guide for each order among the panel's slopes. It touches no series, and the nearest series
/// has that order. One that finds no such place is left out.
std::vector<Series> slope_guides(const PlacedPanel& placed, double font_size);

/// In as many columns as the page has room for. Its top is at the height 0.
Legend legend_of(const Figure& figure, const Page& page);

}  // namespace sdckit::detail
