#pragma once

#include <array>

#include "sdckit/experiment/problems/settings.hpp"

namespace sdckit::detail {

/// Van der Pol's oscillator, from a point on its slow branch. The first jump comes at t ≈ 0.8.
struct VanDerPol {
  static constexpr int size = 2;
  double epsilon;

  explicit VanDerPol(const RunSettings& settings)
      : epsilon(settings.parameter<double>("epsilon")) {}

  std::array<double, size> start() const { return {2, -2.0 / 3 + 10 * epsilon / 81}; }

  template <class Scalar>
  std::array<Scalar, size> slope(const std::array<Scalar, size>& y) const {
    return {y[1], ((1.0 - y[0] * y[0]) * y[1] - y[0]) / epsilon};
  }
};

/// The same oscillator in its own time scale, from rest. It reaches the slow branch within a time
/// of about 1/μ, and first jumps at t ≈ 0.8·μ.
struct VanDerPolTransient {
  static constexpr int size = 2;
  double mu;

  explicit VanDerPolTransient(const RunSettings& settings) : mu(settings.parameter<double>("mu")) {}

  std::array<double, size> start() const { return {2, 0}; }

  template <class Scalar>
  std::array<Scalar, size> slope(const std::array<Scalar, size>& y) const {
    return {y[1], mu * (1.0 - y[0] * y[0]) * y[1] - y[0]};
  }
};

}  // namespace sdckit::detail
