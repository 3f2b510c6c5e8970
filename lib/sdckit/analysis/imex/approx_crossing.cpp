// The search, in double precision, for the smallest |z_E| at which |R| reaches a bound.
#include "sdckit/analysis/imex/step_limit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sdckit/kernel/peaks.hpp"
#include "sdckit/optimise/optimise.hpp"

namespace sdckit::detail {
namespace {

using std::numbers::pi;

/// sinh of this is as good as infinity.
constexpr double edge_length = 34;
/// The scan takes even steps along the edge while R varies, and then ever longer ones.
constexpr double even_step = 0.08;
constexpr double even_length = 8;
constexpr int arc_steps = 12;
/// It polishes so many dips, if their radius is within this factor of the smallest.
constexpr int polished_dips = 2;
constexpr double rival_ratio = 1.1;

/// Free coordinates: z_I has the size sinh(along), and z_E the angle π + sin(around)·π/2.
struct EdgePoint {
  double along = 0;
  double around = 0;
  double radius = HUGE_VAL;
};

class Search {
 public:
  Search(const SplitFunction& function, LimitKind kind, double bound)
      : function_(function), is_disc_(kind == LimitKind::explicit_radius), bound_(bound) {}

  PointPair point(const EdgePoint& place) const {
    return {z_of(place.along), place.radius * direction_of(place.around)};
  }

  EdgePoint place_of(const PointPair& point) const {
    const double sine = std::clamp(std::arg(-point.z_explicit) / (pi / 2), -1.0, 1.0);
    return {std::asinh(is_disc_ ? point.z.imag() : -point.z.real()), std::asin(sine),
            std::abs(point.z_explicit)};
  }

  /// The best direction for each z_I of a grid, where that is better than both its neighbours.
  std::vector<EdgePoint> scan() const {
    std::vector<EdgePoint> line;
    double best = largest_crossing;
    for (double along = 0; along < edge_length;
         along += along < even_length ? even_step : along / 4) {
      const Points slice = function_.approx_slice(z_of(along));
      EdgePoint& place = line.emplace_back(EdgePoint{along});
      for (int step = 0; step <= (is_disc_ ? arc_steps : 0); ++step) {
        const double around = std::asin(2.0 * step / arc_steps - 1);
        const double radius =
            first_crossing(slice, direction_of(around), std::min(place.radius, 1.5 * best));
        if (radius < place.radius) place = {along, around, radius};
      }
      best = std::min(best, place.radius);
    }
    Doubles heights;
    for (const EdgePoint& place : line) heights.push_back(-place.radius);
    std::vector<EdgePoint> dips;
    for (const int i : highest_peaks(heights, polished_dips)) {
      if (line[i].radius < rival_ratio * best) dips.push_back(line[i]);
    }
    return dips;
  }

  /// In turn, moves to the peak of |R| at this radius, and inwards to where |R| is the bound.
  EdgePoint polish(EdgePoint place) const {
    for (int round = 0; round < 12; ++round) {
      const auto depth = [&](const std::vector<double>& x) {
        return -approx_modulus(function_.approx_slice(z_of(x[0])),
                               place.radius * direction_of(x.back()));
      };
      std::vector<double> start{place.along, place.around};
      start.resize(is_disc_ ? 2 : 1);
      const std::vector<double> peak =
          approx_minimum(depth, start, {round == 0 ? 0.05 : 0.005, 120, 1e-7}).point;
      const Points slice = function_.approx_slice(z_of(peak[0]));
      const double radius = first_crossing(slice, direction_of(peak.back()), place.radius);
      if (!(radius < place.radius)) break;
      const bool has_settled = radius > place.radius * (1 - 1e-8);
      place = {peak[0], peak.back(), radius};
      if (has_settled) break;
    }
    return place;
  }

 private:
  Point z_of(double along) const {
    const double size = std::sinh(std::clamp(along, -edge_length, edge_length));
    return is_disc_ ? std::complex(0.0, size) : std::complex(-std::abs(size), 0.0);
  }

  Point direction_of(double around) const {
    if (!is_disc_) return {0, 1};
    const double angle = std::sin(around) * pi / 2;
    return {-std::max(0.0, std::cos(angle) - 1e-16), -std::sin(angle)};
  }

  /// The first radius up to `limit` at which |R| reaches the bound; infinity when there is none.
  double first_crossing(const Points& slice, Point direction, double limit) const {
    const auto is_above = [&](double radius) {
      return approx_modulus(slice, radius * direction) > bound_;
    };
    double low = 0;
    double high = std::min(1e-4, limit);
    while (!is_above(high)) {
      if (high >= limit) return HUGE_VAL;
      low = std::exchange(high, std::min(limit, high * (high < 0.01 ? 2 : 1.05)));
    }
    for (int step = 0; step < 200 && high - low > 1e-13 * high; ++step) {
      const double middle = (low + high) / 2;
      (is_above(middle) ? high : low) = middle;
    }
    return high;
  }

  const SplitFunction& function_;
  bool is_disc_;
  double bound_;
};

}  // namespace

std::optional<PointPair> approx_first_crossing(const SplitFunction& function, LimitKind kind,
                                               double bound) {
  const Search search(function, kind, bound);
  std::vector<EdgePoint> places = search.scan();
  if (places.empty()) return std::nullopt;
  for (EdgePoint& place : places) place = search.polish(place);
  return search.point(std::ranges::min(places, {}, &EdgePoint::radius));
}

PointPair approx_crossing_near(const SplitFunction& function, LimitKind kind, double bound,
                               const PointPair& start) {
  const Search search(function, kind, bound);
  return search.point(search.polish(search.place_of(start)));
}

}  // namespace sdckit::detail
