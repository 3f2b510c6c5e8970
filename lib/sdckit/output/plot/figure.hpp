// Pictures, drawn by gnuplot.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sdckit/analysis/region/polyline.hpp"

namespace sdckit::detail {

struct Series {
  enum class Style { line, marked_line, area };
  /// Empty to keep it out of the legend.
  std::string label;
  Style style;
  /// An index into the palette, or nothing for black lines and grey areas.
  std::optional<int> colour;
  /// The real part is x. The pieces are not joined.
  std::vector<Polyline> pieces;
};

struct Panel {
  std::string title;
  std::string x_label;
  std::string y_label;
  bool log_x = false;
  bool log_y = false;
  /// Whether x takes whole values only.
  bool counts_x = false;
  /// A part of the complex plane, drawn with its axes and equal scales.
  std::optional<Window> window{};
  std::vector<Series> series{};
};

using Figure = std::vector<Panel>;

/// Whether it ends in .svg, .png or .pdf.
bool is_picture_name(const std::string& path);
/// Throws InputError unless it does, and can be written.
void require_picture_name(const std::string& path);

/// The gnuplot commands that write the figure to standard output. Texts are only ever data in it.
std::string gnuplot_script(const Figure& figure, const std::string& path);

/// Throws InputError, saying how to install it, when gnuplot is missing.
void draw(const Figure& figure, const std::string& path);

}  // namespace sdckit::detail
