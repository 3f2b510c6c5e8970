// Order and stability of a candidate in double precision, with no error bound.
#pragma once

#include <complex>

#include "sdckit/analysis/order/trees.hpp"
#include "sdckit/design/screen/sequence.hpp"
#include "sdckit/method/scheme.hpp"

namespace sdckit::detail {

/// What all candidates of a search share, in double precision.
struct ApproxCollocation {
  explicit ApproxCollocation(const Scheme& scheme);

  /// As detail::guaranteed_order().
  int guaranteed_order(const Sequence& sequence) const;

  int size;
  int explicit_stages;
  int limiting_order;
  Doubles nodes;
  /// Row by row.
  Doubles Q;
  /// The step's result is output·U, or u₀ + h·output·F when `integrates`.
  Doubles output;
  bool integrates;
  Doubles weights;
  /// Q_E of each sweep. Empty when all are zero, or the method is not IMEX.
  std::vector<Doubles> explicit_q_deltas;
};

/// The collocation method on u′ = λu, computed without cancellation.
struct CollocationAt {
  std::complex<double> z;
  /// R, |R|² − 1, and 1 − U.
  std::complex<double> value;
  double excess;
  std::vector<std::complex<double>> error;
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
  explicit ApproxOrder(ApproxCollocation rule);

  /// For u′ = λu, which costs little.
  ApproxAccuracy linear(const Sequence& sequence) const;
  /// Where the trees are too many to screen, this is `linear`, which bounds the order.
  ApproxAccuracy nonlinear(const Sequence& sequence, const ApproxAccuracy& linear) const;

 private:
  /// stages = Q·old_slopes + D·(slopes − old_slopes)
  void integrate(const DiagonalSweep& sweep, const double* old_slopes, const double* slopes,
                 double* stages) const;
  double output(const double* slopes, const double* stages) const;

  ApproxCollocation rule_;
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
  /// room for rounding, and for a peak between two samples. More than one order a sweep comes from
  /// cancellation, which makes the samples nearest to 0 noise.
  Reading measure(const Sequence& sequence, double safety, bool gains_order) const;

 private:
  ApproxCollocation rule_;
  /// The last sample stands for infinity.
  Doubles re_;
  Doubles im_;
  /// Of the collocation method: R, |R|² − 1, and 1 − U with a row per node.
  std::vector<std::complex<double>> value_;
  Doubles excess_;
  Doubles error_re_;
  Doubles error_im_;
};

}  // namespace sdckit::detail
