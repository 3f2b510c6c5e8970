// Marching squares on a quadtree. By the maximum principle every closed curve of |R| surrounds a
// zero or a pole, so the tree is refined towards those until double precision ends.
#include "sdckit/analysis/region/level_curves.hpp"

#include <algorithm>
#include <array>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <map>
#include <set>

#include "sdckit/analysis/region/polyline.hpp"
#include "sdckit/support/cancel.hpp"

namespace sdckit::detail {
namespace {

constexpr int deepest = 50;
/// Cells that a curve crosses are at least this many halvings below the window.
constexpr int coarsest_on_curve = 7;

/// A point of the finest lattice, which has 2^deepest steps across the window.
using Vertex = std::pair<long, long>;

struct Square {
  Vertex corner;
  int depth;

  long side() const { return 1L << (deepest - depth); }
  Vertex at(long right, long up) const {
    return {corner.first + right * side() / 2, corner.second + up * side() / 2};
  }
  /// Anticlockwise.
  std::array<Vertex, 4> corners() const { return {at(0, 0), at(2, 0), at(2, 2), at(0, 2)}; }
};

/// From its higher to its lower end, so both cells beside it name it alike.
using Edge = std::pair<Vertex, Vertex>;

class Tracer {
 public:
  Tracer(const Landscape& landscape, double level, const Window& window)
      : landscape_(landscape), level_(level), window_(window) {}

  std::vector<Curve> trace() {
    subdivide({{0, 0}, 0}, landscape_.singularities());
    for (const Square& leaf : leaves_) link_crossings(leaf);
    std::set<Edge> reached;
    for (const auto& [from, to] : next_) reached.insert(to);
    std::vector<Edge> starts;
    for (const auto& [from, to] : next_) {
      if (!reached.contains(from)) starts.push_back(from);
    }
    std::vector<Curve> curves;
    curves.reserve(starts.size());
    for (const Edge& start : starts) curves.push_back(follow(start));
    while (!next_.empty()) curves.push_back(follow(next_.begin()->first));
    for (const auto& [singularity, radius] : specks_) add_speck(curves, singularity, radius);
    return curves;
  }

 private:
  Point point(const Vertex& vertex) const {
    return {std::lerp(window_.re_min, window_.re_max, std::ldexp(vertex.first, -deepest)),
            std::lerp(window_.im_min, window_.im_max, std::ldexp(vertex.second, -deepest))};
  }

  double excess(Point z) const {
    checkpoint();
    return std::clamp(landscape_.height(z) - level_, -1e3, 1e3) - height_noise;
  }

  double excess(const Vertex& vertex) {
    const auto [place, is_new] = excesses_.emplace(vertex, 0);
    if (is_new) place->second = excess(point(vertex));
    return place->second;
  }

  /// `nearby` holds the singularities that may be within a few cells.
  void subdivide(const Square& square, std::vector<Singularity> nearby) {
    const Rectangle cell{point(square.at(1, 1)),
                         (point(square.at(2, 2)) - point(square.corner)) / 2.0};
    const auto distance = [&](const Singularity& s) {
      return std::max(std::abs((s.at - cell.centre).real()) / cell.half.real(),
                      std::abs((s.at - cell.centre).imag()) / cell.half.imag());
    };
    std::erase_if(nearby, [&](const Singularity& s) { return distance(s) > 48; });
    const double nearest =
        nearby.empty() ? HUGE_VAL : distance(std::ranges::min(nearby, {}, distance));
    // Without a known power, rounding errors near the point set in early.
    const bool is_vague = std::ranges::count(nearby, 0, &Singularity::power) > 0;
    const bool can_split = square.depth < (is_vague ? 20 : deepest - 1) &&
                           std::abs(cell.half) > 0x1p-48 * std::abs(cell.centre);
    if (can_split &&
        (nearest < 2 || square.depth < 4 || needs_split(square, cell, !nearby.empty()))) {
      for (const Vertex& corner :
           {square.at(0, 0), square.at(1, 0), square.at(0, 1), square.at(1, 1)}) {
        subdivide({corner, square.depth + 1}, nearby);
      }
      return;
    }
    for (const Singularity& s : nearby) {
      if (s.power != 0 && distance(s) <= 1)
        specks_.emplace(std::pair(s.at.real(), s.at.imag()), std::abs(cell.half));
    }
    leaves_.push_back(square);
    for (const Vertex& corner : square.corners()) corners_.insert(corner);
  }

  bool needs_split(const Square& square, const Rectangle& cell, bool is_near_singularity) const {
    if (square.depth >= landscape_.finest_depth() && !is_near_singularity) return false;
    const Landscape::Crossing crossing = landscape_.crossing(cell, level_);
    return crossing == Landscape::Crossing::unclear ||
           (crossing == Landscape::Crossing::gentle && square.depth < coarsest_on_curve);
  }

  /// Appends the vertices from `from` up to, but without, `to`: also those of finer neighbours.
  void walk(const Vertex& from, const Vertex& to, std::vector<Vertex>& outline) const {
    const Vertex middle{(from.first + to.first) / 2, (from.second + to.second) / 2};
    if (!corners_.contains(middle)) return outline.push_back(from);
    walk(from, middle, outline);
    walk(middle, to, outline);
  }

  void link_crossings(const Square& square) {
    const std::array<Vertex, 4> corners = square.corners();
    std::vector<Vertex> outline;
    for (int side = 0; side < 4; ++side) walk(corners[side], corners[(side + 1) % 4], outline);
    // Going round anticlockwise, a curve enters where the outline descends, and leaves where it
    // climbs.
    std::vector<std::pair<Edge, bool>> crossings;
    for (int i = 0; i < length(outline); ++i) {
      const Vertex& a = outline[i];
      const Vertex& b = outline[(i + 1) % outline.size()];
      const bool descends = excess(a) > 0;
      if (descends != (excess(b) > 0))
        crossings.emplace_back(descends ? Edge(a, b) : Edge(b, a), descends);
    }
    const int count = length(crossings);
    const int step = count > 2 && excess(square.at(1, 1)) <= 0 ? count - 1 : 1;
    for (int i = 0; i < count; ++i) {
      if (crossings[i].second) next_[crossings[i].first] = crossings[(i + step) % count].first;
    }
  }

  Point locate(const Edge& edge) {
    const Point from = point(edge.first);
    const Point span = point(edge.second) - from;
    const auto along = [&](double t) { return excess(from + t * span); };
    const auto is_resolved = [&](double a, double b) {
      return std::abs((b - a) * span) <= 0x1p-52 * std::abs(from + a * span);
    };
    std::uintmax_t evaluations = 80;
    const auto [a, b] = boost::math::tools::toms748_solve(
        along, 0.0, 1.0, excess(edge.first), excess(edge.second), is_resolved, evaluations);
    return from + (std::abs(along(a)) < std::abs(along(b)) ? a : b) * span;
  }

  Curve follow(Edge start) {
    Curve curve{false, {locate(start)}};
    for (auto link = next_.extract(start); link; link = next_.extract(link.mapped())) {
      curve.closed = link.mapped() == start;
      curve.points.push_back(locate(link.mapped()));
    }
    curve.points = thinned(curve.points, window_);
    return curve;
  }

  /// An island that is smaller than the finest cell is a circle about its zero or pole.
  void add_speck(std::vector<Curve>& curves, std::pair<double, double> place,
                 double cell_radius) const {
    const Point at(place.first, place.second);
    const int power = std::ranges::find(landscape_.singularities(), at, &Singularity::at)->power;
    const double radius = 4 * cell_radius * std::exp(-excess(at + 4 * cell_radius) / power);
    const auto is_beside = [&](const Curve& curve) {
      return std::abs(curve.points[0] - at) < 8 * cell_radius;
    };
    if (radius > 4 * cell_radius || std::ranges::any_of(curves, is_beside)) return;
    const Point turn(0, power < 0 ? radius : -radius);
    curves.push_back({true, {at + radius, at + turn, at - radius, at - turn, at + radius}});
  }

  const Landscape& landscape_;
  double level_;
  Window window_;
  std::vector<Square> leaves_;
  std::set<Vertex> corners_;
  std::map<Vertex, double> excesses_;
  std::map<Edge, Edge> next_;
  /// The singularities inside the window, with the radius of their cell.
  std::map<std::pair<double, double>, double> specks_;
};

}  // namespace

std::vector<Curve> level_curves(const Landscape& landscape, double level, const Window& window) {
  return Tracer(landscape, level, window).trace();
}

}  // namespace sdckit::detail
