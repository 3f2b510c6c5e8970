// |R| on a ray into the left half-plane, in double precision with no error bound.
//
// Near 0, |R|² − 1 is far below the rounding error of R, and yet its sign decides A-stability. So
// R is split into the collocation method's value, computed once in balls, and the error of the
// sweeps, which is carried along without cancellation.
#pragma once

#include <complex>

#include "sdckit/design/screen/approx_collocation.hpp"

namespace sdckit::detail {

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
