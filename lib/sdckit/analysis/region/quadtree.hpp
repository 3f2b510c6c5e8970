// The cells through which a level curve may pass, and the curves that are too small for cells.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <map>
#include <mutex>
#include <unordered_map>

#include "sdckit/analysis/region/curves.hpp"
#include "sdckit/analysis/region/surface_function.hpp"

namespace sdckit::detail {

/// The height above a level, which is positive where a point counts as above it. Each point and its
/// mirror image are evaluated once, for all threads.
class Excess {
 public:
  Excess(const SurfaceFunction& function, double level) : function_(function), level_(level) {}

  double operator()(Point z) const {
    if (function_.is_mirrored()) z.imag(std::abs(z.imag()));
    if (function_.is_cheap()) return evaluate(z);
    const Key key(z.real() + 0.0, z.imag() + 0.0);
    Shelf& shelf = shelves_[(PairHash()(key) >> 40) % shelves_.size()];
    std::unique_lock lock(shelf.mutex);
    if (const auto known = shelf.values.find(key); known != shelf.values.end())
      return known->second;
    lock.unlock();
    const double value = evaluate(z);
    lock.lock();
    return shelf.values[key] = value;
  }

 private:
  double evaluate(Point z) const {
    return std::clamp(function_.rough_height(z, level_) - level_, -1e3, 1e3) - height_noise;
  }

  using Key = std::pair<double, double>;
  /// The low bits of points of a lattice are all zero.
  struct PairHash {
    std::size_t operator()(const Key& key) const {
      const auto mix = [](std::uint64_t bits) { return (bits ^ bits >> 29) * 0x9e3779b97f4a7c15; };
      return mix(mix(mix(std::bit_cast<std::uint64_t>(key.first)) ^
                     std::bit_cast<std::uint64_t>(key.second))) >>
             8;
    }
  };
  struct Shelf {
    std::mutex mutex;
    std::unordered_map<Key, double, PairHash> values;
  };

  const SurfaceFunction& function_;
  double level_;
  /// The cache is split into so many parts that two threads seldom lock the same one.
  mutable std::array<Shelf, 64> shelves_;
};

struct Neighbourhood {
  Singularity centre;
  /// No curve comes this close, but the island.
  double clear_radius = 0;
  /// The island is within a factor of e of this, and within a quarter of the clear radius. Nothing
  /// when there is none, or it is left to the quadtree.
  std::optional<double> island_radius{};
};

Neighbourhood neighbourhood(const SurfaceFunction& function, const Singularity& centre,
                            double level, const Window& window);

/// Requires an island.
Curve island_curve(const SurfaceFunction& function, const Neighbourhood& around, double level);

/// Whether double precision cannot place the points of a curve that is too small to see. It then
/// misses the level by more than 1e-7 of it, or may do so once its points and centre are rounded.
bool is_unresolved(const Curve& curve, const SurfaceFunction& function, double level,
                   const Window& window);

/// For an island too small to trace: a square with corners at this distance.
Curve speck(const Singularity& centre, double radius);

class Quadtree {
 public:
  static constexpr int deepest = 50;
  /// A point of the finest lattice, which has 2^deepest steps across the window.
  using Vertex = std::pair<long, long>;

  struct Square {
    Vertex corner;
    int depth;

    /// The vertex that lies so many half sides from the corner.
    Vertex at(long right, long up) const {
      const long half = 1L << (deepest - depth - 1);
      return {corner.first + right * half, corner.second + up * half};
    }
    /// Anticlockwise.
    std::array<Vertex, 4> corners() const { return {at(0, 0), at(2, 0), at(2, 2), at(0, 2)}; }
  };

  static Vertex mirrored(const Vertex& vertex) {
    return {vertex.first, (1L << deepest) - vertex.second};
  }

  Quadtree(const SurfaceFunction& function, double level, const Window& window, Detail detail);

  Point point(const Vertex& vertex) const;
  /// Whether the picture is symmetric about the real axis. The leaves then cover its lower half.
  bool is_mirrored() const { return is_mirrored_; }
  const Excess& excess() const { return excess_; }
  const std::vector<Neighbourhood>& neighbourhoods() const { return neighbourhoods_; }
  const std::vector<Square>& leaves() const { return leaves_; }
  /// Anticlockwise round a leaf, with the corners of finer neighbours.
  void outline(const Square& leaf, std::vector<Vertex>& vertices) const;
  /// The neighbourhoods whose centre is in a leaf that could not be split, with that leaf's radius.
  const std::map<int, double>& unresolved() const { return unresolved_; }

 private:
  enum class Fate { drop, keep, split };
  struct Pending {
    Square square;
    /// The neighbourhoods that are within a few cells of its parent, and of itself.
    std::span<const int> inherited;
    std::vector<int> nearby{};
    Fate fate = Fate::keep;
  };

  Rectangle cell_of(const Square& square) const;
  /// In half sides of the cell.
  double distance(int neighbourhood, const Rectangle& cell) const;
  Fate fate_of(Pending& pending) const;
  SurfaceFunction::Crossing crossing(const Square& square, const Rectangle& cell) const;
  void keep(const Pending& pending);
  void walk(const Vertex& from, const Vertex& to, std::vector<Vertex>& outline) const;

  const SurfaceFunction& function_;
  double level_;
  Window window_;
  Detail detail_;
  bool is_mirrored_;
  Excess excess_;
  std::vector<Neighbourhood> neighbourhoods_;
  std::vector<Square> leaves_;
  /// The midpoints of the sides of the squares that were split, sorted.
  std::vector<Vertex> midpoints_;
  std::map<int, double> unresolved_;
};

}  // namespace sdckit::detail
