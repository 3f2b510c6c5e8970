// A set of z, or of pairs of z_I and z_E, and the maximum of a function over it.
#pragma once

#include <functional>

#include "sdckit/kernel/point_sets.hpp"

namespace sdckit::detail {

/// A list of at most this many points is always searched whole. A longer one is first thinned to
/// one point in each cell of this size.
inline constexpr int short_list = 2000;
inline constexpr double list_cell = 0.05;

struct WorstPoint {
  double value = -1;
  PointPair at{};
};

/// Every z of one set with every z_E of another.
class PairSet {
 public:
  /// `spacing` is that of sampled(). Two sets are sampled more coarsely than one.
  PairSet(const SpectrumShape& spectrum, const std::optional<SpectrumShape>& explicit_spectrum,
          double spacing);

  long long size() const { return std::ssize(rows_.points) * std::ssize(columns_.points); }
  PointPair operator[](long long index) const;
  /// Whether these pairs are the whole set.
  bool is_finite() const { return !rows_.is_path && !columns_.is_path; }
  /// With fewer points in each list of more than `most`: see representatives().
  PairSet thinned(double cell, int most) const;
  std::vector<PointPair> pairs() const;
  /// Without those z of a long list that lie in the left half-plane, in a cell whose representative
  /// `is_harmless` with every z_E.
  PairSet without_harmless(const std::function<bool(const PointPair&)>& is_harmless) const;

  /// The largest value of a smooth function. Peaks on an edge are climbed between the samples. A
  /// long list is searched through its representatives, and then round the best of those.
  WorstPoint maximum(const std::function<double(const PointPair&)>& function) const;

 private:
  WorstPoint climbed(const std::function<double(const PointPair&)>& function, int row,
                     int column) const;

  SampledSet rows_;
  SampledSet columns_{{0}};
};

}  // namespace sdckit::detail
