// Order and stability of a candidate in double precision, with no error bound.
#pragma once

#include "sdckit/analysis/order/trees.hpp"
#include "sdckit/design/models/sequence.hpp"
#include "sdckit/kernel/lanes.hpp"
#include "sdckit/method/approx_sweeps.hpp"

namespace sdckit::detail {

/// What all candidates of a search share, in double precision.
struct ApproxCollocation : StepRule<double> {
  explicit ApproxCollocation(const Scheme& scheme);

  /// As detail::guaranteed_order().
  int guaranteed_order(const Sequence& sequence) const;
  /// The sweeps with these diagonals, which follow one another, and the scheme's explicit part.
  std::vector<SplitSweep<double>> sweeps_with(const Doubles& diagonals) const;

  int explicit_stages;
  int limiting_order;
  Doubles nodes;
  Doubles weights;
  /// Those that the scheme lists, of which the last repeats. Empty unless the method is IMEX.
  std::vector<SweepPart<double>> explicit_parts;
};

/// The collocation method on u′ = λu, computed without cancellation.
struct CollocationAt {
  Point z;
  /// R, |R|² − 1, and 1 − U.
  Point value;
  double excess;
  Points error;
};

/// For z at this angle from the negative real axis, with each of these moduli.
std::vector<CollocationAt> collocation_on_ray(const Scheme& scheme, double degrees,
                                              const Doubles& radii);

struct ApproxAccuracy {
  int order = 0;
  double error_norm = 0;
};

class ApproxOrder {
 public:
  ApproxOrder();

  /// For u′ = λu, which costs little. The sweeps have the `guaranteed` order by theorem.
  static ApproxAccuracy linear(const Step<double>& step, int guaranteed);
  /// Where the trees are too many to screen, this is `linear`, which bounds the order.
  ApproxAccuracy nonlinear(const Step<double>& step, int guaranteed,
                           const ApproxAccuracy& linear) const;

 private:
  Forest forest_;
};

class ApproxRay {
 public:
  /// The ray at this angle from the negative real axis.
  ApproxRay(const Scheme& scheme, double degrees);

  struct Reading {
    /// Grows with |R|² − 1 at each sample where that is positive, and is 0 when there is none. A
    /// sum guides a simplex better than a maximum does. Samples near z = 0 are magnified, or a
    /// search would shrink their excess for ever in place of changing its sign.
    double excess = 0;
    bool vanishes_at_infinity = false;
  };

  /// With `safety` above 0, |R| must stay that share of its natural scale below 1. This leaves
  /// room for rounding, and for a peak between two samples. `order` is that of the step on u′ = λu.
  Reading measure(const Step<double>& step, int order, double safety) const;

 private:
  /// Consecutive samples, and the errors that the sweeps start from there.
  struct Block {
    PairOf<PointLanes> at;
    std::vector<PointLanes> errors;
  };

  /// The last sample stands for infinity.
  std::vector<CollocationAt> samples_;
  std::vector<Block> blocks_;
};

}  // namespace sdckit::detail
