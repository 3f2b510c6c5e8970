// The cells through which a level curve may pass. By the maximum principle every closed curve of
// |R| surrounds a zero or a pole, so the tree is refined towards those until their neighbourhood is
// known, or double precision ends.
#include "sdckit/analysis/region/quadtree.hpp"

#include <cmath>
#include <numeric>

#include "sdckit/support/parallel.hpp"

namespace sdckit::detail {
namespace {

/// Cells that a curve crosses are at least this many halvings below the window.
constexpr int coarsest_on_curve = 7;
constexpr int finest_in_sketch = 6;

/// From the middle outwards, so that mirror images in the lattice are mirror images to the bit.
double coordinate(long steps, double low, double high) {
  const double offset = static_cast<double>(steps) * (2.0 / (1L << Quadtree::deepest)) - 1;
  return std::lerp((low + high) / 2, offset < 0 ? low : high, std::abs(offset));
}

}  // namespace

Quadtree::Quadtree(const SurfaceFunction& function, double level, const Window& window,
                   Detail detail)
    : function_(function),
      level_(level),
      window_(window),
      detail_(detail),
      is_mirrored_(function.is_mirrored() && window.im_min == -window.im_max),
      excess_(function, level) {
  if (detail == Detail::full) {
    for (const Singularity& centre : function.singularities())
      neighbourhoods_.push_back(neighbourhood(function, centre, level, window));
  }
  std::vector<Pending> parents{{{}, {}, std::vector<int>(neighbourhoods_.size())}};
  std::iota(parents[0].nearby.begin(), parents[0].nearby.end(), 0);
  std::vector<Pending> layer{{{{0, 0}, 0}, parents[0].nearby}};
  while (!layer.empty()) {
    // Neighbours share corners, so a thread takes several.
    parallel_runs(length(layer), 16, [&](int first, int end) {
      for (int i = first; i < end; ++i) layer[i].fate = fate_of(layer[i]);
    });
    std::vector<Pending> next;
    next.reserve(4 * std::ranges::count(layer, Fate::split, &Pending::fate));
    for (const Pending& pending : layer) {
      const Square& square = pending.square;
      if (pending.fate == Fate::keep) keep(pending);
      if (pending.fate != Fate::split) continue;
      midpoints_.insert(midpoints_.end(),
                        {square.at(1, 0), square.at(2, 1), square.at(1, 2), square.at(0, 1)});
      for (int quarter = 0; quarter < (is_mirrored_ && square.depth == 0 ? 2 : 4); ++quarter)
        next.push_back({{square.at(quarter % 2, quarter / 2), square.depth + 1}, pending.nearby});
    }
    parents = std::exchange(layer, std::move(next));
  }
  std::ranges::sort(midpoints_);
}

Point Quadtree::point(const Vertex& vertex) const {
  return {coordinate(vertex.first, window_.re_min, window_.re_max),
          coordinate(vertex.second, window_.im_min, window_.im_max)};
}

Rectangle Quadtree::cell_of(const Square& square) const {
  return {point(square.at(1, 1)), (point(square.at(2, 2)) - point(square.corner)) / 2.0};
}

double Quadtree::distance(int neighbourhood, const Rectangle& cell) const {
  const Point gap = neighbourhoods_[neighbourhood].centre.at - cell.centre;
  return std::max(std::abs(gap.real()) / cell.half.real(), std::abs(gap.imag()) / cell.half.imag());
}

Quadtree::Fate Quadtree::fate_of(Pending& pending) const {
  const Square& square = pending.square;
  const Rectangle cell = cell_of(square);
  const double radius = length_of(cell.half);
  bool is_due = square.depth < 4;
  bool is_vague = false;
  pending.nearby.reserve(pending.inherited.size());
  for (const int index : pending.inherited) {
    const double cells = distance(index, cell);
    if (cells > 48) continue;
    const Neighbourhood& around = neighbourhoods_[index];
    const double gap = length_of(around.centre.at - cell.centre);
    if (gap + radius < around.clear_radius) return Fate::drop;
    is_due =
        is_due || cells < 2 || (around.island_radius && gap - radius < around.clear_radius / 4);
    // Without a known power, rounding errors near the point set in early.
    is_vague = is_vague || around.centre.power == 0;
    pending.nearby.push_back(index);
  }
  const int finest = detail_ == Detail::sketch ? finest_in_sketch
                     : pending.nearby.empty()  ? function_.finest_depth()
                     : is_vague                ? 20
                                               : deepest - 1;
  if (square.depth >= finest || radius <= 0x1p-48 * length_of(cell.centre)) return Fate::keep;
  if (is_due) return Fate::split;
  using enum SurfaceFunction::Crossing;
  const SurfaceFunction::Crossing found = crossing(square, cell);
  if (found == unclear || (found == gentle && square.depth < coarsest_on_curve)) return Fate::split;
  return found == excluded ? Fate::drop : Fate::keep;
}

SurfaceFunction::Crossing Quadtree::crossing(const Square& square, const Rectangle& cell) const {
  if (const auto bounded = function_.crossing(cell, level_)) return *bounded;
  const double middle = excess_(cell.centre);
  double variation = 0;
  for (const Vertex& corner : square.corners())
    variation = std::max(variation, std::abs(excess_(point(corner)) - middle));
  return std::abs(middle) < 1.5 * variation ? SurfaceFunction::Crossing::unclear
                                            : SurfaceFunction::Crossing::none;
}

void Quadtree::keep(const Pending& pending) {
  const Square& square = pending.square;
  leaves_.push_back(square);
  const Rectangle cell = cell_of(square);
  const auto is_inside = [&](int index, const Rectangle& box) {
    return neighbourhoods_[index].centre.power != 0 && distance(index, box) <= 1;
  };
  for (const int index : pending.nearby) {
    if (!is_inside(index, cell)) continue;
    unresolved_.emplace(index, std::abs(cell.half));
    for (int other = 0; is_mirrored_ && other < length(neighbourhoods_); ++other) {
      if (is_inside(other, {std::conj(cell.centre), cell.half}))
        unresolved_.emplace(other, std::abs(cell.half));
    }
  }
}

/// Appends the vertices from `from` up to, but without, `to`.
void Quadtree::walk(const Vertex& from, const Vertex& to, std::vector<Vertex>& outline) const {
  const Vertex middle{(from.first + to.first) / 2, (from.second + to.second) / 2};
  if (!std::ranges::binary_search(midpoints_,
                                  is_mirrored_ ? std::min(middle, mirrored(middle)) : middle))
    return outline.push_back(from);
  walk(from, middle, outline);
  walk(middle, to, outline);
}

void Quadtree::outline(const Square& leaf, std::vector<Vertex>& vertices) const {
  const std::array<Vertex, 4> corners = leaf.corners();
  vertices.clear();
  for (int side = 0; side < 4; ++side) walk(corners[side], corners[(side + 1) % 4], vertices);
}

}  // namespace sdckit::detail
