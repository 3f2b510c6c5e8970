// Differences on N equidistant points of the periodic interval [0, 2π).
#pragma once

#include <cmath>
#include <limits>

#include "sdckit/experiment/settings.hpp"

namespace sdckit::detail {

template <class Real>
class PeriodicGrid {
 public:
  explicit PeriodicGrid(const RunSettings& settings)
      : size_(static_cast<int>(settings.parameter<double>("grid-points"))) {
    using std::atan;
    spacing_ = 8 * atan(Real(1)) / size_;
  }

  int size() const { return size_; }
  const Real& spacing() const { return spacing_; }

  /// Calls visit(left, i, right) with the indices of each point and its neighbours.
  template <class Visit>
  void for_each(const Visit& visit) const {
    visit(size_ - 1, 0, 1);
    for (int i = 1; i + 1 < size_; ++i) visit(i - 1, i, i + 1);
    visit(size_ - 2, size_ - 1, 0);
  }

  /// Overwrites b with the solution of x_i − β·(x_(i−1) − 2·x_i + x_(i+1)) = b_i, for β ≥ 0. That
  /// operator is (1 − ρS)(1 − ρS⁻¹)/(1 − ρ)² with the shift S, so two recurrences invert it.
  void smooth(const Real& beta, Real* b) const {
    using std::sqrt;
    const Real rho = 2 * beta / (1 + 2 * beta + sqrt(1 + 4 * beta));
    recur(rho, b, 1);
    recur(rho, b + size_ - 1, -1);
  }

 private:
  /// x_i = ρ·x_(i−1) + (1 − ρ)·b_i around the circle.
  void recur(const Real& rho, Real* b, int stride) const {
    const Real share = 1 - rho;
    // The value before the first point is a weighted mean of those before it, as far as they count.
    Real sum = 0;
    Real power = 1;
    const Real negligible = std::numeric_limits<Real>::epsilon() / 16;
    for (int i = size_ - 1; i >= 0 && power > negligible; --i, power *= rho)
      sum += power * b[i * stride];
    Real x = share * sum / (1 - power);
    for (int i = 0; i < size_; ++i) b[i * stride] = x = rho * x + share * b[i * stride];
  }

  int size_;
  Real spacing_;
};

}  // namespace sdckit::detail
