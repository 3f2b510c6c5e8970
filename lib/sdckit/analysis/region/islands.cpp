// The curves round single zeros and poles. Most are so small that a quadtree would spend nearly all
// its cells on them, and so nearly circles that none is needed.
#include "sdckit/analysis/region/quadtree.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sdckit::detail {

Neighbourhood neighbourhood(const SurfaceFunction& function, const Singularity& centre,
                            double level, const Window& window) {
  const Point at = centre.at;
  const auto [narrow, wide] =
      std::minmax({window.re_max - window.re_min, window.im_max - window.im_min});
  const double own = function.own_radius(centre);
  if (own < 0x1p-40 * std::max(std::abs(at), wide)) return {centre};
  const double radius = own * std::exp((level - function.height(at + own)) / centre.power);
  const double largest = radius * std::numbers::e;
  const double inset = std::min({at.real() - window.re_min, window.re_max - at.real(),
                                 at.imag() - window.im_min, window.im_max - at.imag()});
  if (largest < std::min({own / 4, narrow / 32, inset})) return {centre, own, radius};
  if (largest < std::min(own, -inset)) return {centre, own};
  return {centre, std::min(own, radius / std::numbers::e)};
}

Curve island_curve(const SurfaceFunction& function, const Neighbourhood& around, double level) {
  const auto [at, power] = around.centre;
  const double ulp = 0x1p-52 * std::abs(at);
  double radius = around.island_radius.value();
  if (radius < 64 * ulp) return speck(around.centre, radius);
  // With so many corners a polygon is within 1/2000 of the diameter of its circle.
  constexpr int corners = 72;
  Curve curve{true, {}};
  for (int k = 0; k < corners; ++k) {
    const Point direction = std::polar(1.0, (power < 0 ? 2 : -2) * std::numbers::pi * k / corners);
    // Each step divides the error by eight or more, until rounding takes over.
    for (double last = HUGE_VAL;;) {
      const double before = radius;
      radius *= std::exp((level - function.height(at + radius * direction)) / power);
      const double change = std::abs(radius - before);
      if (!(change > ulp && change < last / 2)) break;
      last = change;
    }
    curve.points.push_back(at + radius * direction);
  }
  curve.points.push_back(curve.points.front());
  return curve;
}

bool is_unresolved(const Curve& curve, const SurfaceFunction& function, double level,
                   const Window& window) {
  const Window box = bounding_box(curve.points);
  if (!curve.closed || box.re_max - box.re_min > 1e-4 * (window.re_max - window.re_min) ||
      box.im_max - box.im_min > 1e-4 * (window.im_max - window.im_min))
    return false;
  const int stride = 1 + length(curve.points) / 8;
  for (int i = 0; i < length(curve.points); i += stride) {
    const Point z = curve.points[i];
    double error = std::abs(function.height(z) - level);
    for (const auto& [at, power] : function.singularities())
      error += power == 0 ? 0 : std::abs(power) * 0x1p-52 * length_of(z) / length_of(z - at);
    if (!(error <= 1e-7)) return true;
  }
  return false;
}

Curve speck(const Singularity& centre, double radius) {
  const Point at = centre.at;
  const Point turn(0, centre.power < 0 ? radius : -radius);
  return {true, {at + radius, at + turn, at - radius, at - turn, at + radius}};
}

}  // namespace sdckit::detail
