// Plane geometry on the curves of a contour.
#include "sdckit/analysis/region/curves.hpp"

#include <algorithm>
#include <cmath>

namespace sdckit::detail {
namespace {

/// Marks the points between `first` and `last` that are needed.
void mark(const Polyline& points, int first, int last, double tolerance, std::vector<bool>& kept) {
  constexpr double longest_segment = 0.04;
  const Point chord = points[last] - points[first];
  const Point inverse = chord == Point() ? 0 : 1.0 / chord;
  int farthest = (first + last) / 2;
  double deviation = tolerance;
  for (int i = first + 1; i < last; ++i) {
    const Point offset = points[i] - points[first];
    const double along = std::clamp((offset * inverse).real(), 0.0, 1.0);
    if (const double gap = length_of(offset - along * chord); gap > deviation) {
      deviation = gap;
      farthest = i;
    }
  }
  if (last - first < 2 || (deviation == tolerance && std::abs(chord) <= longest_segment)) return;
  kept[farthest] = true;
  mark(points, first, farthest, tolerance, kept);
  mark(points, farthest, last, tolerance, kept);
}

}  // namespace

Point normalised(Point z, const Window& window) {
  return {(z.real() - window.re_min) / (window.re_max - window.re_min),
          (z.imag() - window.im_min) / (window.im_max - window.im_min)};
}

Window bounding_box(const Polyline& points) {
  const auto [left, right] = std::ranges::minmax(points, {}, [](Point z) { return z.real(); });
  const auto [bottom, top] = std::ranges::minmax(points, {}, [](Point z) { return z.imag(); });
  return {left.real(), right.real(), bottom.imag(), top.imag()};
}

std::vector<int> needed_points(const Polyline& points, const Window& window) {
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
  std::vector<int> result;
  for (int i = 0; i < length(points); ++i) {
    if (kept[i]) result.push_back(i);
  }
  return result;
}

}  // namespace sdckit::detail
