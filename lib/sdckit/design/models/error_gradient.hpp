// What the search for the fewest sweeps minimises.
#pragma once

#include "sdckit/analysis/convergence/worst_point.hpp"
#include "sdckit/design.hpp"
#include "sdckit/design/models/approx_analysis.hpp"

namespace sdckit::detail {

/// The logarithm of the measure after some sweeps, as a smooth function of the diagonals. Threads
/// may share it.
class ErrorGradient {
 public:
  ErrorGradient(const Scheme& scheme, ConvergenceMeasure measure);

  /// A point with the error that the sweeps start from.
  struct Sample {
    PointPair at;
    Points error;
  };
  using Samples = std::vector<Sample>;
  Samples samples_at(const std::vector<PointPair>& pairs) const;

  /// The logarithm of the `power`-norm over all samples and nodes, where `power` is a power of two.
  /// `diagonals` holds M entries for each sweep, and the last sweep repeats. Fills in the
  /// derivatives by those entries.
  double log_norm(const Samples& samples, const Doubles& diagonals, int sweeps, int power,
                  Doubles& gradient) const;
  /// The logarithm of the measure at each sample.
  Doubles log_measures(const Samples& samples, const Doubles& diagonals, int sweeps) const;

 private:
  class Block;

  ApproxCollocation rule_;
  ConvergenceMeasure measure_;
};

}  // namespace sdckit::detail
