// Differences on N equidistant points of the periodic interval [0, 2π).
#pragma once

#include <array>
#include <cmath>
#include <limits>

#include "sdckit/experiment/problems/settings.hpp"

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
  void recur(const Real& rho, Real* b, std::ptrdiff_t stride) const {
    using std::log, std::pow;
    // The value before the first point is a weighted mean of those before it, as far as they count.
    const auto reach =
        static_cast<double>(log(std::numeric_limits<Real>::epsilon() / 16) / log(rho));
    const int count = reach >= 0 && reach < size_ ? static_cast<int>(reach) + 1 : size_;
    const Real last = run<false>(rho, 0, b + (size_ - count) * stride, stride, count);
    run<true>(rho, last / (1 - pow(rho, count)), b, stride, size_);
  }

  /// Four points at a time, so that only one product in four waits for the one before.
  template <bool writes>
  static Real run(Real rho, Real x, Real* b, std::ptrdiff_t stride, int count) {
    const Real share = 1 - rho;
    const std::array<Real, 4> powers{rho, rho * rho, rho * rho * rho, rho * rho * rho * rho};
    int i = 0;
    for (; i + 4 <= count; i += 4) {
      const Real before = x;
      Real own = 0;
      for (int k = 0; k < 4; ++k) {
        own = k == 0 ? Real(share * b[i * stride]) : Real(rho * own + share * b[(i + k) * stride]);
        x = own + powers[k] * before;
        if constexpr (writes) b[(i + k) * stride] = x;
      }
    }
    for (; i < count; ++i) {
      x = rho * x + share * b[i * stride];
      if constexpr (writes) b[i * stride] = x;
    }
    return x;
  }

  int size_;
  Real spacing_;
};

}  // namespace sdckit::detail
