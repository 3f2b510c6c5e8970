#include "sdckit/region.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/analysis/iteration_matrix.hpp"
#include "sdckit/analysis/region/curves.hpp"
#include "sdckit/analysis/region/quadtree.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/support/parallel.hpp"
#include "sdckit/support/phase.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit {

using namespace detail;

void SurfaceFunction::fill_row(std::span<const double> re, double im,
                               std::span<double> values) const {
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

std::unique_ptr<SurfaceFunction> make_surface(const Scheme& scheme, Surface surface,
                                              const PlaneChoice& plane) {
  if (plane.plane == Plane::worst_case) return worst_case_surface(scheme);
  if (surface == Surface::convergence || plane.plane != Plane::implicit_part || plane.fixed != 0.0)
    return swept_surface(scheme, surface, plane);
  return modulus_surface(scheme, surface == Surface::order_star);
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
  const auto function = make_surface(scheme, options.surface, options.plane);
  const double level = std::log(options.level);
  const auto [window, whole] =
      options.window ? DefaultWindow{*options.window}
                     : default_window(*function, level, options.surface, options.plane.plane);
  const Phase phase("tracing the curves");
  std::vector<Curve> curves = level_curves(*function, level, window);
  const auto omitted = std::erase_if(curves, [&, &shown = window](const Curve& curve) {
    return is_unresolved(curve, *function, level, shown);
  });
  return {scheme.info(),
          window,
          std::move(curves),
          function->height({window.re_min, window.im_min}) > level + height_noise,
          options.plane,
          options.level,
          options.surface,
          whole,
          static_cast<int>(omitted)};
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
  const auto function = make_surface(scheme, options.surface, options.plane);
  const Window window =
      options.window
          ? *options.window
          : default_window(*function, options.plane.plane == Plane::worst_case ? 1e-3 : 0,
                           options.surface, options.plane.plane)
                .shown;
  GridReport report{scheme.info(),
                    window,
                    spaced(window.re_min, window.re_max, options.re_points),
                    spaced(window.im_min, window.im_max, options.im_points),
                    std::vector<double>(count),
                    options.plane,
                    options.surface};
  const Phase phase("evaluating the grid");
  const auto row = [&](int j) {
    return std::span(report.values).subspan(j * report.re.size(), report.re.size());
  };
  const int mirrored =
      function->is_mirrored() && window.im_min == -window.im_max ? options.im_points / 2 : 0;
  parallel_for(options.im_points - mirrored, [&](int j) {
    function->fill_row(report.re, report.im[j], row(j));
    if (j >= mirrored) return;
    const int image = options.im_points - 1 - j;
    report.im[image] = -report.im[j];
    std::ranges::copy(row(j), row(image).begin());
  });
  return report;
}

}  // namespace sdckit
