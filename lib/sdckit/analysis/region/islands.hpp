// The curves round single zeros and poles. Most are so small that a quadtree would spend nearly all
// its cells on them, and so nearly circles that none is needed.
#pragma once

#include "sdckit/analysis/region/surface_function.hpp"

namespace sdckit::detail {

struct Neighbourhood {
  Singularity centre;
  /// No curve comes this close, but the island.
  double clear_radius = 0;
  /// The island is within a factor of e of this, and within a quarter of the clear radius. Nothing
  /// when there is none, or it is left to the quadtree.
  std::optional<double> island_radius{};
};

Neighbourhood neighbourhood(const Landscape& landscape, const Singularity& centre, double level,
                            const Window& window);

/// Requires an island.
Curve island_curve(const Landscape& landscape, const Neighbourhood& around, double level);

/// Whether double precision cannot place the points of a curve that is too small to see. It then
/// misses the level by more than 1e-7 of it, or may do so once its points and centre are rounded.
bool is_unresolved(const Curve& curve, const Landscape& landscape, double level,
                   const Window& window);

/// For an island too small to trace: a square with corners at this distance.
Curve speck(const Singularity& centre, double radius);

}  // namespace sdckit::detail
