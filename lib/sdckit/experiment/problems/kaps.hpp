#pragma once

#include <array>

#include "sdckit/experiment/problems/settings.hpp"

namespace sdckit::detail {

/// Kaps's problem, whose solution is (exp(−2t), exp(−t)) for every ε.
struct Kaps {
  static constexpr int size = 2;
  double epsilon;

  explicit Kaps(const RunSettings& settings) : epsilon(settings.parameter<double>("epsilon")) {}

  static std::array<double, size> start() { return {1, 1}; }

  template <class Scalar>
  std::array<Scalar, size> slope(const std::array<Scalar, size>& y) const {
    return {(y[1] * y[1] - y[0]) / epsilon - 2.0 * y[0], y[0] - y[1] * (1.0 + y[1])};
  }
};

}  // namespace sdckit::detail
