#pragma once

#include <complex>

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

}  // namespace sdckit::detail
