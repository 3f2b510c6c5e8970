// Sets of z, and the points that stand for them in a search for the worst one.
#pragma once

#include "sdckit/convergence.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

using Point = std::complex<double>;
using Points = std::vector<Point>;

/// An unbounded set is sampled up to this |z|.
inline constexpr double farthest_z = 1e8;
/// A list of more points than this is not swept whole.
inline constexpr int long_list = 50'000;

/// Throws InputError or LimitError.
void check_shape(const SpectrumShape& shape);

/// "real", "imaginary" or "sector=DEG". Throws InputError.
SpectrumShape parse_shape(std::string_view text);

bool is_list(const SpectrumShape& shape);
/// Infinite for an unbounded set.
double largest_modulus(const SpectrumShape& shape);
/// Whether z lies in a set that is not a list.
bool holds(const SpectrumShape& shape, Point z);
/// The set for a step that is `factor` times as long.
SpectrumShape scaled(SpectrumShape shape, double factor);
/// The same, together with the sets for the steps between that and the given one.
SpectrumShape grown(const SpectrumShape& shape, double factor);

/// The points of a list, or the edge of any other set. A function that is analytic in the set has
/// its largest modulus there.
struct SampledSet {
  Points points;
  /// Whether the segments between consecutive points belong to the set.
  bool is_path = false;

  /// A position between two indices lies between their points.
  Point at(double position) const;
};

/// On an edge, neighbours are about spacing·max(1, |z|) apart. With `may_mirror`, a point stands
/// for its conjugate too. A list that is not long keeps each distinct point once.
SampledSet sampled(const SpectrumShape& shape, double spacing, bool may_mirror);

/// Numbers the cells of a polar grid, which have sides of about cell·|z|.
long long cell_of(Point z, double cell);
/// The index of the outermost point in each cell. Increasing.
std::vector<int> representatives(const Points& points, double cell);
Points thinned(const Points& points, double cell);

/// Its corners, anticlockwise.
Points convex_hull(Points points);

}  // namespace sdckit::detail
