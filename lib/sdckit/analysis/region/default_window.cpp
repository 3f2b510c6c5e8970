#include "sdckit/analysis/region/curves.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// Around the points and their mirror images, with a margin, and at most twice as long as wide.
Window window_around(Polyline points) {
  points.emplace_back(0, 0);
  const Window box = bounding_box(points);
  const double width = box.re_max - box.re_min;
  const double height = 2 * std::max(box.im_max, -box.im_min);
  const double half_width = 0.58 * std::max({width, height / 2, 1e-3});
  const double half_height = 0.58 * std::max({height, width / 2, 1e-3});
  // Edges with few digits read well, and print the same everywhere.
  const double scale =
      std::pow(10.0, 1 - std::floor(std::log10(std::min(half_width, half_height))));
  const auto up = [&](double x) { return std::ceil(x * scale) / scale; };
  const double middle = (box.re_min + box.re_max) / 2;
  return {-up(half_width - middle), up(middle + half_width), -up(half_height), up(half_height)};
}

double width_of(const Window& window) { return window.re_max - window.re_min; }

/// Around the curves within a square at whose edge the function has its far value.
std::optional<Window> around_curves(const SurfaceFunction& function, double level, double size,
                                    bool is_above_far_away) {
  for (const Detail detail : {Detail::sketch, Detail::full}) {
    Polyline points;
    for (const Curve& curve : level_curves(function, level, {-size, size, -size, size}, detail))
      points.insert(points.end(), curve.points.begin(), curve.points.end());
    // A sketch misses small islands, but each holds a singularity.
    for (const auto& [at, power] : function.singularities()) {
      const bool is_above =
          power == 0 ? function.rough_height(at * (1 + 1e-6), level) > level : power < 0;
      if (is_above != is_above_far_away) points.push_back(at);
    }
    if (points.empty()) continue;
    const Window window = window_around(points);
    if (detail == Detail::full || width_of(window) > size / 8) return window;
  }
  return std::nullopt;
}

/// Shows all curves, or if they are unbounded, all zeros and poles.
Window whole_window(const SurfaceFunction& function, double level, Surface surface) {
  std::vector<double> distances{2};
  for (const Singularity& s : function.singularities()) distances.push_back(std::abs(s.at));
  std::ranges::sort(distances);
  // The fingers of an order star are near 0, and a far pole would shrink them to a dot.
  const double reach =
      surface == Surface::order_star ? 2 * distances[distances.size() / 2] : distances.back();
  const auto is_above = [&](Point z) { return function.rough_height(z, level) > level; };
  const bool is_above_far_away = is_above({-1e7 * reach, 1e7 * reach});
  // The curve is bounded if some window has the far value all along its edge.
  for (double size = 2 * reach; surface != Surface::order_star && size < 1e4 * reach; size *= 3) {
    constexpr int samples = 128;
    bool is_outside = true;
    for (int i = 0; i <= (function.is_mirrored() ? samples / 2 : samples) && is_outside; ++i)
      is_outside = is_above(std::polar(size, 2 * 3.14159 * i / samples)) == is_above_far_away;
    if (!is_outside) continue;
    if (const auto window = around_curves(function, level, size, is_above_far_away)) return *window;
    break;
  }
  return window_around({{-1.2 * reach, 1.2 * reach}, {1.2 * reach, 0}});
}

/// Around the part below the level that lies to the left of the origin, if it ends within `limit`.
std::optional<Window> around_origin(const SurfaceFunction& function, double level, double limit) {
  constexpr double start = 0.05;
  double end = start;
  while (end < limit && function.rough_height(-end, level) <= level) end *= 1.25;
  if (end == start) return std::nullopt;
  for (double size = 2 * end; size < 2 * limit; size *= 2) {
    for (const Curve& curve :
         level_curves(function, level, {-size, size, -size, size}, Detail::sketch)) {
      const Window box = bounding_box(curve.points);
      if (curve.closed && box.re_min < -0.7 * end && box.re_max > -size / 32 &&
          box.im_min * box.im_max < 0)
        return window_around(curve.points);
    }
  }
  return std::nullopt;
}

}  // namespace

DefaultWindow default_window(const SurfaceFunction& function, double level, Surface surface,
                             Plane plane) {
  // In these the region runs out to infinity along z_I.
  if (plane == Plane::fast_slow) return {{-5, 5, 0, 12}};
  if (plane == Plane::diffusion_advection) return {{-30, 0, 0, 12}};
  const Phase phase("choosing the window");
  const Window whole = whole_window(function, level, surface);
  if (surface == Surface::order_star) return {whole};
  const std::optional<Window> near = around_origin(function, level, width_of(whole) / 4);
  if (near && width_of(*near) < width_of(whole) / 4) return {*near, whole};
  return {whole};
}

}  // namespace sdckit::detail
