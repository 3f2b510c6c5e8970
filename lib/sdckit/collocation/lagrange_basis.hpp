#pragma once

#include "sdckit/number/matrix.hpp"

namespace sdckit::detail {

/// The Lagrange polynomials ℓ_j of distinct nodes. Each result has a row per point and a column per
/// node. For nodes in [0, 1], cancellation costs up to guard_bits() of the working precision.
class LagrangeBasis {
 public:
  explicit LagrangeBasis(const Reals& nodes);
  static Bits guard_bits(int size) { return 5 * size / 2 + 16; }

  /// ℓ_j(point)
  RealMatrix values(const Reals& points) const;
  /// The derivative of that order of ℓ_j.
  RealMatrix derivatives(const Reals& points, int order) const;
  /// The integral of ℓ_j from `start` to the point.
  RealMatrix integrals(const Real& start, const Reals& points) const;

 private:
  /// 1, s, …, s^degree for s = point − centre_
  Reals powers(const Real& point, int degree) const;
  RealMatrix combine(const std::vector<Reals>& images_of_powers) const;

  Reals nodes_;
  /// Powers about the middle cancel half as many bits as powers about 0.
  Real centre_;
  /// Column j holds the coefficients of ∏_{k≠j} (t − τ_k) in those powers.
  RealMatrix numerators_;
  /// 1 / ∏_{k≠j} (τ_j − τ_k)
  Reals scales_;
};

}  // namespace sdckit::detail
