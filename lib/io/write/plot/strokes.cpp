#include "io/write/plot/strokes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace sdckit::detail {
namespace {

/// The range of t in [0, 1] for which from + t·(to − from) is in the box; reversed if there is
/// none.
std::pair<double, double> part_inside(Point from, Point to, Point size) {
  // Rounding must not cut a line that runs along an edge.
  constexpr double slack = 1e-6;
  double first = 0;
  double last = 1;
  for (const auto& [start, end, limit] : {std::array{from.real(), to.real(), size.real()},
                                          std::array{from.imag(), to.imag(), size.imag()}}) {
    if (!std::isfinite(end - start) || std::max(start, end) < -slack ||
        std::min(start, end) > limit + slack)
      return {1, 0};
    if (start == end) continue;
    const double at_zero = (-slack - start) / (end - start);
    const double at_limit = (limit + slack - start) / (end - start);
    first = std::max(first, std::min(at_zero, at_limit));
    last = std::min(last, std::max(at_zero, at_limit));
  }
  return {first, last};
}

}  // namespace

double share_of(const PlotAxis& axis, double value) {
  const auto scaled = [&](double x) { return axis.is_log ? std::log(x) : x; };
  return (scaled(value) - scaled(axis.low)) / (scaled(axis.high) - scaled(axis.low));
}

double value_at(const PlotAxis& axis, double share) {
  return axis.is_log ? std::exp(std::lerp(std::log(axis.low), std::log(axis.high), share))
                     : std::lerp(axis.low, axis.high, share);
}

std::vector<Polyline> PaperMap::to_paper(std::vector<Polyline> pieces) const {
  for (Polyline& piece : pieces) {
    for (Point& z : piece)
      z = {size_.real() * share_of(panel_.x, z.real()),
           size_.imag() * share_of(panel_.y, z.imag())};
  }
  return pieces;
}

std::vector<Polyline> PaperMap::to_values(std::vector<Polyline> pieces) const {
  for (Polyline& piece : pieces) {
    for (Point& z : piece)
      z = {value_at(panel_.x, z.real() / size_.real()),
           value_at(panel_.y, z.imag() / size_.imag())};
  }
  return pieces;
}

std::vector<Polyline> clipped_lines(const std::vector<Polyline>& lines, Point size) {
  std::vector<Polyline> parts;
  for (const Polyline& line : lines) {
    bool continues = false;
    for (int i = 1; i < length(line); ++i) {
      const auto [first, last] = part_inside(line[i - 1], line[i], size);
      if (first <= last) {
        const Point step = line[i] - line[i - 1];
        if (!continues) parts.push_back({line[i - 1] + first * step});
        parts.back().push_back(line[i - 1] + last * step);
      }
      continues = first <= last && last == 1;
    }
  }
  return parts;
}

std::vector<Polyline> hatch_strokes(const std::vector<Polyline>& polygons, double degrees,
                                    double spacing) {
  // Divided by this, the strokes are horizontal and at whole heights.
  const Point unit = std::polar(spacing, degrees * std::numbers::pi / 180);
  std::map<int, std::vector<double>> crossings;
  for (const Polyline& polygon : polygons) {
    for (int i = 1; i < length(polygon); ++i) {
      Point low = polygon[i - 1] / unit;
      Point high = polygon[i] / unit;
      if (low.imag() > high.imag()) std::swap(low, high);
      for (auto row = static_cast<int>(std::ceil(low.imag())); row < high.imag(); ++row) {
        crossings[row].push_back(
            std::lerp(low.real(), high.real(), (row - low.imag()) / (high - low).imag()));
      }
    }
  }
  std::vector<Polyline> strokes;
  for (auto& [row, places] : crossings) {
    std::ranges::sort(places);
    for (int i = 1; i < length(places); i += 2)
      strokes.push_back({unit * Point(places[i - 1], row), unit * Point(places[i], row)});
  }
  return strokes;
}

Polyline points_along(const std::vector<Polyline>& lines, double lead, double spacing) {
  Polyline points;
  double ahead = lead;
  for (const Polyline& line : lines) {
    for (int i = 1; i < length(line); ++i) {
      const Point step = line[i] - line[i - 1];
      while (ahead < std::abs(step)) {
        points.push_back(line[i - 1] + ahead / std::abs(step) * step);
        ahead += spacing;
      }
      ahead -= std::abs(step);
    }
  }
  return points;
}

}  // namespace sdckit::detail
