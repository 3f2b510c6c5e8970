// The cells through which a level curve may pass. By the maximum principle every closed curve of
// |R| surrounds a zero or a pole, so the tree is refined towards those until their neighbourhood is
// known, or double precision ends.
#pragma once

#include <array>
#include <map>

#include "sdckit/analysis/region/excess.hpp"
#include "sdckit/analysis/region/islands.hpp"
#include "sdckit/analysis/region/level_curves.hpp"

namespace sdckit::detail {

class Quadtree {
 public:
  static constexpr int deepest = 50;
  /// A point of the finest lattice, which has 2^deepest steps across the window.
  using Vertex = std::pair<long, long>;

  struct Square {
    Vertex corner;
    int depth;

    /// In half sides from the corner.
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

  Quadtree(const Landscape& landscape, double level, const Window& window, Detail detail);

  Point point(const Vertex& vertex) const;
  /// Then the leaves are those of the lower half.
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
  Landscape::Crossing crossing(const Square& square, const Rectangle& cell) const;
  void keep(const Pending& pending);
  void walk(const Vertex& from, const Vertex& to, std::vector<Vertex>& outline) const;

  const Landscape& landscape_;
  double level_;
  Window window_;
  Detail detail_;
  bool is_mirrored_;
  Excess excess_;
  std::vector<Neighbourhood> neighbourhoods_;
  std::vector<Square> leaves_;
  /// Of the sides of the squares that were split; sorted.
  std::vector<Vertex> midpoints_;
  std::map<int, double> unresolved_;
};

}  // namespace sdckit::detail
