// Finds room for the thin lines that show an order. Lengths are in points.
#include <algorithm>
#include <cmath>
#include <limits>

#include "io/write/plot/lettering.hpp"
#include "io/write/plot/page.hpp"
#include "io/write/plot/strokes.hpp"

namespace sdckit::detail {
namespace {

/// More than the radius of a marker.
constexpr double clearance = 4.5;

/// Points along a guide from −half to half, and over the label that starts just right of its end.
Polyline footprint(Point half, Point label_size) {
  Polyline points = points_along({{-half, half}}, 0, 2);
  for (const double x : {0.0, 0.5, 1.0}) {
    for (const double y : {-0.5, 0.0, 0.5})
      points.push_back(half + Point(2 + x * label_size.real(), y * label_size.imag()));
  }
  return points;
}

/// The points of each series, and more along the lines between them.
std::vector<Polyline> series_points(const PlacedPanel& placed) {
  std::vector<Polyline> curves;
  for (const Series& series : placed.panel.series) {
    const std::vector<Polyline> lines = PaperMap(placed.panel, placed.size).to_paper(series.pieces);
    Polyline& points = curves.emplace_back(points_along(clipped_lines(lines, placed.size), 0, 2));
    for (const Polyline& line : lines) points.insert(points.end(), line.begin(), line.end());
  }
  return curves;
}

int nearest_curve(const std::vector<Polyline>& curves, Point place) {
  int nearest = 0;
  double least = std::numeric_limits<double>::infinity();
  for (int curve = 0; curve < length(curves); ++curve) {
    for (const Point z : curves[curve]) {
      if (const double squared = std::norm(z - place); squared < least) {
        least = squared;
        nearest = curve;
      }
    }
  }
  return nearest;
}

/// For each curve, the points of a grid over the frame that are nearer to it than to the others.
std::vector<Polyline> places_beside(const std::vector<Polyline>& curves, Point frame) {
  constexpr int steps = 90;
  std::vector<Polyline> places(curves.size());
  for (int i = 0; i < steps; ++i) {
    for (int j = 0; j < steps; ++j) {
      const Point place(frame.real() * i / steps, frame.imag() * j / steps);
      places[nearest_curve(curves, place)].push_back(place);
    }
  }
  return places;
}

bool is_clear(Point z, Point frame, const Polyline& occupied) {
  const double to_edge = std::min({z.real(), z.imag(), (frame - z).real(), (frame - z).imag()});
  return to_edge > 2 && std::ranges::none_of(occupied, [&](Point other) {
           return std::norm(z - other) < clearance * clearance;
         });
}

}  // namespace

std::vector<Series> slope_guides(const PlacedPanel& placed, double font_size) {
  if (placed.panel.slopes.empty()) return {};
  const PaperMap map(placed.panel, placed.size);
  const std::vector<Polyline> curves = series_points(placed);
  std::vector<Polyline> places = places_beside(curves, placed.size);
  Polyline occupied;
  for (const Polyline& curve : curves) occupied.insert(occupied.end(), curve.begin(), curve.end());
  std::vector<Series> guides;
  for (const Slope& slope : placed.panel.slopes) {
    const std::string label = std::to_string(slope.order);
    if (std::ranges::count(guides, label, &Series::label) > 0) continue;
    Polyline& centres = places[slope.series];
    const Point further(2 * slope.at.real(), std::ldexp(slope.at.imag(), slope.order));
    const Polyline ends = map.to_paper({{slope.at, further}})[0];
    const Point half = std::polar(6 + 0.04 * placed.size.real(), std::arg(ends[1] - ends[0]));
    const Polyline shape = footprint(half, {printed_width(label, font_size), 0.6 * font_size});
    // Below a rising curve, the label is on the far side.
    std::ranges::sort(centres, {}, [&](Point z) { return std::norm(z - ends[0] + Point(0, 3)); });
    const auto centre = std::ranges::find_if(centres, [&](Point z) {
      return std::ranges::all_of(
          shape, [&](Point offset) { return is_clear(z + offset, placed.size, occupied); });
    });
    if (centre == centres.end()) continue;
    for (const Point offset : shape) occupied.push_back(*centre + offset);
    guides.push_back({label,
                      Series::Style::guide,
                      {guide_colour},
                      map.to_values({{*centre - half, *centre + half}})});
  }
  return guides;
}

}  // namespace sdckit::detail
