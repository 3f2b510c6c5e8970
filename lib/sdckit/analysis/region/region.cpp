#include "sdckit/region.hpp"

#include <algorithm>
#include <cmath>
#include <exception>

#include "sdckit/analysis/region/level_curves.hpp"
#include "sdckit/analysis/region/polyline.hpp"
#include "sdckit/analysis/spectrum/iteration_matrix.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/support/parallel.hpp"
#include "sdckit/support/report_progress.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit {

using namespace detail;

void Landscape::fill_row(std::span<const double> re, double im, std::span<double> values) const {
  for (int i = 0; i < length(re); ++i) values[i] = std::exp(height({re[i], im}));
}

Scheme detail::surface_scheme(const Method& method, Surface surface, const PlaneChoice& plane) {
  const bool is_radius = surface == Surface::convergence;
  Scheme scheme(method, is_radius ? DefaultSweeps::one_if_constant : DefaultSweeps::one_per_node);
  require_range("for contours and grids, M*K",
                static_cast<long long>(scheme.size()) * scheme.sweeps(), 1, 400);
  if (is_radius) require_range("for contours and grids of rho, M", scheme.size(), 1, 16);
  if (scheme.explicit_part() == nullptr &&
      (plane.plane != Plane::implicit_part || plane.fixed != 0.0))
    throw NoSuchMethod(
        "a plane or a point with z_E needs an IMEX method; add an explicit preconditioner or "
        "tableau");
  if (plane.plane > Plane::explicit_part && plane.fixed != 0.0)
    throw InputError("the plane " + name(plane.plane) + " has no fixed point");
  if (!(std::abs(plane.fixed) <= 1e100))
    throw LimitError("the fixed point exceeds the limit of 1e100");
  if (plane.plane == Plane::worst_case && surface != Surface::stability)
    throw InputError("the worst case is of |R| only");
  return scheme;
}

std::string name(Plane plane) {
  return Words{"implicit", "explicit", "fast-slow", "diffusion-advection", "worst-case"}.at(
      static_cast<int>(plane));
}

namespace {

std::unique_ptr<Landscape> make_landscape(const Scheme& scheme, Surface surface,
                                          const PlaneChoice& plane) {
  if (plane.plane == Plane::worst_case) return worst_case_landscape(scheme);
  if (surface == Surface::convergence || plane.plane != Plane::implicit_part || plane.fixed != 0.0)
    return swept_landscape(scheme, surface, plane);
  return modulus_landscape(scheme, surface == Surface::order_star);
}

void validate(const std::optional<Window>& window) {
  if (!window) return;
  for (const auto& [low, high] :
       {std::pair(window->re_min, window->re_max), std::pair(window->im_min, window->im_max)}) {
    if (!(low < high)) throw InputError("the window needs RE0 < RE1 and IM0 < IM1");
    const double reach = std::max(std::abs(low), std::abs(high));
    if (reach > 1e100 || high - low < 1e-12 * reach || high - low < 1e-100) {
      throw LimitError(
          "the window exceeds the limits of double precision: its edges must be "
          "within 1e100 and differ in their first 12 digits");
    }
  }
}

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

Window automatic_window(const Landscape& landscape, double level, Surface surface, Plane plane) {
  // In these the region runs out to infinity along z_I.
  if (plane == Plane::fast_slow) return {-5, 5, 0, 12};
  if (plane == Plane::diffusion_advection) return {-30, 0, 0, 12};
  std::vector<double> distances{2};
  for (const Singularity& s : landscape.singularities()) distances.push_back(std::abs(s.at));
  std::ranges::sort(distances);
  // The fingers of an order star are near 0, and a far pole would shrink them to a dot.
  const double reach =
      surface == Surface::order_star ? 2 * distances[distances.size() / 2] : distances.back();
  const bool is_above_far_away = landscape.height({-1e7 * reach, 1e7 * reach}) > level;
  // The curve is bounded if some window has the far value all along its edge.
  for (double size = 2 * reach; surface != Surface::order_star && size < 1e4 * reach; size *= 3) {
    constexpr int samples = 128;
    bool is_outside = true;
    for (int i = 0; i <= samples && is_outside; ++i) {
      is_outside = (landscape.height(std::polar(size, 2 * 3.14159 * i / samples)) > level) ==
                   is_above_far_away;
    }
    if (!is_outside) continue;
    Polyline points;
    for (const Curve& curve : level_curves(landscape, level, {-size, size, -size, size})) {
      points.insert(points.end(), curve.points.begin(), curve.points.end());
    }
    if (!points.empty()) return window_around(points);
    break;
  }
  return window_around({{-1.2 * reach, 1.2 * reach}, {1.2 * reach, 0}});
}

std::vector<double> spaced(double low, double high, int count) {
  std::vector<double> values(count, low);
  for (int i = 1; i < count; ++i)
    values[i] = i + 1 == count ? high : low + i * ((high - low) / (count - 1));
  return values;
}

}  // namespace

ContourReport contour(const Method& method, const ContourOptions& options) {
  validate(options.window);
  if (!std::isnormal(options.level) || options.level < 0)
    throw InputError("the level must be positive");
  const Scheme scheme = surface_scheme(method, options.surface, options.plane);
  const auto landscape = make_landscape(scheme, options.surface, options.plane);
  const double level = std::log(options.level);
  report_progress("tracing the curves");
  const Window window =
      options.window ? *options.window
                     : automatic_window(*landscape, level, options.surface, options.plane.plane);
  return {scheme.info(),
          window,
          level_curves(*landscape, level, window),
          landscape->height({window.re_min, window.im_min}) > level + height_noise,
          options.plane,
          options.level};
}

GridReport grid(const Method& method, const GridOptions& options) {
  validate(options.window);
  require_range("the size of a grid", std::min(options.re_points, options.im_points), 1,
                limits::grid_points);
  const long long count = static_cast<long long>(options.re_points) * options.im_points;
  require_range("the number of grid points", count, 1, limits::grid_points);
  const Scheme scheme = surface_scheme(method, options.surface, options.plane);
  if (options.plane.plane == Plane::worst_case)
    require_range("for the worst case, the number of grid points", count, 1, 4'000'000);
  if (options.surface == Surface::convergence) {
    const long long size = scheme.size();
    require_range("for rho, the number of grid points times M^3", count * size * size * size, 1,
                  2'000'000'000);
  }
  const auto landscape = make_landscape(scheme, options.surface, options.plane);
  const Window window =
      options.window
          ? *options.window
          : automatic_window(*landscape, options.plane.plane == Plane::worst_case ? 1e-3 : 0,
                             options.surface, options.plane.plane);
  GridReport report{scheme.info(),
                    window,
                    spaced(window.re_min, window.re_max, options.re_points),
                    spaced(window.im_min, window.im_max, options.im_points),
                    std::vector<double>(count),
                    options.plane};
  report_progress("evaluating the grid");
  parallel_for(options.im_points, [&](int j) {
    landscape->fill_row(report.re, report.im[j],
                        std::span(report.values).subspan(j * report.re.size(), report.re.size()));
  });
  return report;
}

}  // namespace sdckit
