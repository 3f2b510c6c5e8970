#include "sdckit/analysis/region/polyline.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sdckit/support/length.hpp"

namespace sdckit::detail {
namespace {

using Point = std::complex<double>;

/// The window becomes the unit square.
Point normalised(Point z, const Window& window) {
  return {(z.real() - window.re_min) / (window.re_max - window.re_min),
          (z.imag() - window.im_min) / (window.im_max - window.im_min)};
}

/// Marks the points between `first` and `last` that are needed.
void mark(const Polyline& points, int first, int last, double tolerance, std::vector<bool>& kept) {
  constexpr double longest_segment = 0.04;
  const Point chord = points[last] - points[first];
  int farthest = (first + last) / 2;
  double deviation = tolerance;
  for (int i = first + 1; i < last; ++i) {
    const Point offset = points[i] - points[first];
    const double along = chord == Point() ? 0 : std::clamp((offset / chord).real(), 0.0, 1.0);
    if (const double gap = std::abs(offset - along * chord); gap > deviation) {
      deviation = gap;
      farthest = i;
    }
  }
  if (last - first < 2 || (deviation == tolerance && std::abs(chord) <= longest_segment)) return;
  kept[farthest] = true;
  mark(points, first, farthest, tolerance, kept);
  mark(points, farthest, last, tolerance, kept);
}

/// From 0 to 4, anticlockwise from the lower left corner.
double edge_position(Point z, const Window& window) {
  const Point p = normalised(z, window);
  const std::array<double, 4> gaps{p.imag(), 1 - p.real(), 1 - p.imag(), p.real()};
  const std::array<double, 4> positions{p.real(), 1 + p.imag(), 3 - p.real(), 4 - p.imag()};
  return positions[std::ranges::min_element(gaps) - gaps.begin()];
}

Point corner(int index, const Window& window) {
  index %= 4;
  return {index == 1 || index == 2 ? window.re_max : window.re_min,
          index >= 2 ? window.im_max : window.im_min};
}

}  // namespace

Window bounding_box(const Polyline& points) {
  const auto [left, right] = std::ranges::minmax(points, {}, [](Point z) { return z.real(); });
  const auto [bottom, top] = std::ranges::minmax(points, {}, [](Point z) { return z.imag(); });
  return {left.real(), right.real(), bottom.imag(), top.imag()};
}

Polyline thinned(const Polyline& points, const Window& window) {
  // Relative to its own first point, a tiny island keeps its digits.
  const Window shifted{points[0].real(), points[0].real() + (window.re_max - window.re_min),
                       points[0].imag(), points[0].imag() + (window.im_max - window.im_min)};
  Polyline unit;
  for (const Point z : points) unit.push_back(normalised(z, shifted));
  const Window box = bounding_box(unit);
  const double extent = std::max(box.re_max - box.re_min, box.im_max - box.im_min);
  std::vector<bool> kept(points.size());
  kept.front() = kept.back() = true;
  mark(unit, 0, length(points) - 1, std::min(5e-5, 5e-4 * extent), kept);
  Polyline result;
  for (int i = 0; i < length(points); ++i) {
    if (kept[i]) result.push_back(points[i]);
  }
  return result;
}

Polyline area_above(const ContourReport& contour) {
  const Window& window = contour.window;
  Polyline polygon;
  // Each piece is a path from the lower left corner and back, so the cuts cancel.
  const auto add_loop = [&](const Polyline& loop) {
    polygon.push_back(corner(0, window));
    polygon.insert(polygon.end(), loop.begin(), loop.end());
    polygon.push_back(loop.front());
  };
  std::vector<const Curve*> open;
  for (const Curve& curve : contour.curves) {
    if (curve.closed) {
      add_loop(curve.points);
    } else {
      open.push_back(&curve);
    }
  }
  if (open.empty() && contour.corner_is_above) {
    add_loop({corner(0, window), corner(1, window), corner(2, window), corner(3, window)});
  }
  // From where a curve leaves, the area goes on anticlockwise along the edge to the next start.
  while (!open.empty()) {
    Polyline loop;
    const Curve* const first = open.front();
    for (const Curve* curve = first; curve != first || loop.empty();) {
      loop.insert(loop.end(), curve->points.begin(), curve->points.end());
      const double exit = edge_position(curve->points.back(), window);
      const auto ahead = [&](const Curve* other) {
        return std::fmod(edge_position(other->points.front(), window) - exit + 4, 4);
      };
      const auto next = std::ranges::min_element(open, {}, ahead);
      curve = *next;
      for (int c = static_cast<int>(exit) + 1; c <= exit + ahead(curve); ++c)
        loop.push_back(corner(c, window));
      open.erase(next);
    }
    add_loop(loop);
  }
  return polygon;
}

}  // namespace sdckit::detail
