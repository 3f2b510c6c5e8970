// What a picture shows, for gnuplot and for matplotlib.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sdckit/analysis/region/curves.hpp"

namespace sdckit::detail {

struct Pen {
  std::string colour = "#000000";
  /// Both count from 0, a solid line and a dot, and repeat after a few.
  int dash = 0;
  int marker = 0;

  bool operator==(const Pen&) const = default;
};

struct Series {
  /// A guide is a thin line with its label beside it. A ring goes round each point.
  enum class Style { line, marked_line, area, guide, ring, dots };
  /// Empty to keep it out of the legend.
  std::string label;
  Style style;
  Pen pen;
  /// The real part is x. The pieces are not joined.
  std::vector<Polyline> pieces;
};

struct Tick {
  double at;
  std::string label;
};

/// Its texts are never a user's, and may hold ^{…} and _{…}.
struct PlotAxis {
  std::string label;
  double low = 0;
  double high = 1;
  std::vector<Tick> ticks{};
  bool is_log = false;
};

/// Decimal logarithms at equally spaced points, from edge to edge of a panel and row by row.
struct HeatMap {
  /// The colours end at 10 to the power of ± this.
  static constexpr double decades = 2;
  int columns;
  std::vector<double> values;
};

struct Panel {
  std::string title;
  PlotAxis x;
  PlotAxis y;
  /// A part of the complex plane is drawn with its axes and equal scales.
  bool is_plane = false;
  std::vector<Series> series{};
  std::optional<HeatMap> heat_map{};
};

struct Figure {
  std::vector<Panel> panels;
  std::string caption;

  /// One series for each label and pen, without its points.
  std::vector<Series> legend() const;
  /// How many panels stand side by side.
  int columns() const;
};

/// With about five ticks, so that their labels never meet in a narrow panel.
PlotAxis linear_axis(std::string label, double low, double high);
/// For whole numbers.
PlotAxis counting_axis(std::string label, int first, int last);
/// Around those of the values that are positive and finite.
PlotAxis log_axis(std::string label, const std::vector<double>& values);

/// A logarithmic scale that has room for zero and both signs: it turns linear below a floor.
class SignedLog {
 public:
  /// The floor is the power of ten below `smallest`, the least size that must be told from zero.
  explicit SignedLog(double smallest);

  double position(double value) const;
  /// For low ≤ 0 ≤ high.
  PlotAxis axis(std::string label, double low, double high) const;

 private:
  int floor_;
};

/// The x or the y of all points.
std::vector<double> abscissas(const std::vector<Series>& series);
std::vector<double> ordinates(const std::vector<Series>& series);

/// A polygon for each part of that area. Cuts that stay inside it join the holes to the outline.
std::vector<Polyline> areas_above(const ContourReport& contour);

/// Short strokes from the curves to that side, evenly spaced.
std::vector<Polyline> hatches_above(const ContourReport& contour);

}  // namespace sdckit::detail
