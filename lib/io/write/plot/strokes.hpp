// The geometry of a series on paper. Lengths are in points.
#pragma once

#include "io/write/plot/figure.hpp"

namespace sdckit::detail {

/// From 0 at the axis's low end to 1 at its high end. Not finite for a value that has no place.
double share_of(const PlotAxis& axis, double value);
double value_at(const PlotAxis& axis, double share);

/// Converts between the values of a panel and points from the lower left corner of its frame.
class PaperMap {
 public:
  /// `panel` must outlive it.
  PaperMap(const Panel& panel, Point size) : panel_(panel), size_(size) {}

  std::vector<Polyline> to_paper(std::vector<Polyline> pieces) const;
  std::vector<Polyline> to_values(std::vector<Polyline> pieces) const;

 private:
  const Panel& panel_;
  Point size_;
};

/// The parts of the lines that lie between 0 and `size`. They break at points that are not finite.
std::vector<Polyline> clipped_lines(const std::vector<Polyline>& lines, Point size);

/// Parallel strokes that fill the polygons, whose last points repeat their first.
std::vector<Polyline> hatch_strokes(const std::vector<Polyline>& polygons, double degrees,
                                    double spacing);

/// Points along the lines, `spacing` apart. The first comes after `lead`.
Polyline points_along(const std::vector<Polyline>& lines, double lead, double spacing);

}  // namespace sdckit::detail
