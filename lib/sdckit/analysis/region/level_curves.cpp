// Marching squares on a quadtree: a curve crosses each cell edge whose ends lie on opposite sides
// of the level, and the crossings in each cell are linked in pairs.
#include "sdckit/analysis/region/curves.hpp"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <set>

#include "sdckit/analysis/region/quadtree.hpp"
#include "sdckit/support/parallel.hpp"

namespace sdckit::detail {
namespace {

using Vertex = Quadtree::Vertex;
/// A cell edge, from its higher to its lower end, so that both cells beside it name it alike.
using Edge = std::pair<Vertex, Vertex>;
/// The edges where a curve enters and leaves a cell.
using Link = std::pair<Edge, Edge>;

Edge mirrored(const Edge& edge) {
  return {Quadtree::mirrored(edge.first), Quadtree::mirrored(edge.second)};
}

class Tracer {
 public:
  Tracer(const SurfaceFunction& function, double level, const Window& window, Detail detail)
      : function_(function),
        level_(level),
        window_(window),
        detail_(detail),
        tree_(function, level, window, detail) {}

  std::vector<Curve> trace() {
    link_leaves();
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
    add_islands(curves);
    for (const auto& [index, radius] : tree_.unresolved())
      add_speck(curves, tree_.neighbourhoods()[index].centre, radius);
    return curves;
  }

 private:
  bool is_above(const Vertex& vertex) const { return tree_.excess()(tree_.point(vertex)) > 0; }

  void link_leaves() {
    const std::vector<Quadtree::Square>& leaves = tree_.leaves();
    constexpr int run = 32;
    std::vector<std::vector<Link>> links((leaves.size() + run - 1) / run);
    parallel_runs(length(leaves), run, [&](int first, int end) {
      std::vector<Vertex> outline;
      for (int i = first; i < end; ++i) {
        tree_.outline(leaves[i], outline);
        link_crossings(leaves[i], outline, links[first / run]);
      }
    });
    for (const std::vector<Link>& some : links) {
      for (const auto& [from, to] : some) {
        next_.emplace(from, to);
        if (tree_.is_mirrored()) next_.emplace(mirrored(to), mirrored(from));
      }
    }
  }

  void link_crossings(const Quadtree::Square& square, const std::vector<Vertex>& outline,
                      std::vector<Link>& links) const {
    // Going anticlockwise, a curve enters where the values fall, and leaves where they rise.
    std::vector<std::pair<Edge, bool>> crossings;
    bool is_high = is_above(outline[0]);
    for (int i = 0; i < length(outline); ++i) {
      const Vertex& a = outline[i];
      const Vertex& b = outline[(i + 1) % outline.size()];
      const bool was_high = std::exchange(is_high, is_above(b));
      if (was_high != is_high) crossings.emplace_back(was_high ? Edge(a, b) : Edge(b, a), was_high);
    }
    const int count = length(crossings);
    const int step = count > 2 && !is_above(square.at(1, 1)) ? count - 1 : 1;
    for (int i = 0; i < count; ++i) {
      if (crossings[i].second)
        links.emplace_back(crossings[i].first, crossings[(i + step) % count].first);
    }
  }

  /// A point where the excess is at most `share` of that at the ends, or as small as it can be.
  Point locate(const Edge& edge, double share) const {
    const Excess& excess = tree_.excess();
    const Point from = tree_.point(edge.first);
    const Point span = tree_.point(edge.second) - from;
    const double high = excess(from);
    const double low = excess(tree_.point(edge.second));
    const double enough = std::max(share * std::min(high - low, 1.0), function_.resolution());
    const auto along = [&](double t) {
      const double value = excess(from + t * span);
      return std::abs(value) <= enough ? 0 : value;
    };
    const auto is_resolved = [&](double a, double b) {
      return std::abs((b - a) * span) <= 0x1p-52 * std::abs(from + a * span);
    };
    std::uintmax_t evaluations = 80;
    const auto [a, b] =
        boost::math::tools::toms748_solve(along, 0.0, 1.0, high, low, is_resolved, evaluations);
    return from + (a == b || std::abs(along(a)) < std::abs(along(b)) ? a : b) * span;
  }

  Polyline located(const std::vector<Edge>& edges, double share) const {
    Polyline points(edges.size());
    parallel_runs(length(edges), 8, [&](int first, int end) {
      for (int i = first; i < end; ++i) points[i] = locate(edges[i], share);
    });
    return points;
  }

  /// Most points are thinned out, so only the rest get all their digits.
  Curve follow(Edge start) {
    std::vector<Edge> edges{start};
    for (auto link = next_.extract(start); link; link = next_.extract(link.mapped()))
      edges.push_back(link.mapped());
    const bool is_closed = edges.back() == start;
    const Polyline rough = located(edges, 1e-3);
    if (detail_ == Detail::sketch) return {is_closed, rough};
    std::vector<Edge> kept;
    for (const int i : needed_points(rough, window_)) kept.push_back(edges[i]);
    return {is_closed, located(kept, 0)};
  }

  void add_islands(std::vector<Curve>& curves) const {
    std::vector<Neighbourhood> islands = tree_.neighbourhoods();
    std::erase_if(islands, [](const Neighbourhood& around) { return !around.island_radius; });
    const int first = length(curves);
    curves.resize(first + islands.size());
    parallel_for(length(islands),
                 [&](int i) { curves[first + i] = island_curve(function_, islands[i], level_); });
  }

  /// An island that is smaller than the finest cell is a circle about its zero or pole.
  void add_speck(std::vector<Curve>& curves, const Singularity& centre, double cell_radius) const {
    const double reach = 4 * cell_radius;
    const double radius = reach * std::exp(-tree_.excess()(centre.at + reach) / centre.power);
    const auto is_beside = [&](const Curve& curve) {
      return std::abs(curve.points[0] - centre.at) < 2 * reach;
    };
    if (radius <= reach && std::ranges::none_of(curves, is_beside))
      curves.push_back(speck(centre, radius));
  }

  const SurfaceFunction& function_;
  double level_;
  Window window_;
  Detail detail_;
  Quadtree tree_;
  std::map<Edge, Edge> next_;
};

}  // namespace

std::vector<Curve> level_curves(const SurfaceFunction& function, double level, const Window& window,
                                Detail detail) {
  return Tracer(function, level, window, detail).trace();
}

}  // namespace sdckit::detail
