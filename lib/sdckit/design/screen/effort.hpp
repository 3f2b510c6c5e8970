// What makes a search repeatable, and what ends it.
#pragma once

#include <chrono>
#include <cstdint>
#include <random>

#include "sdckit/support/length.hpp"

namespace sdckit::detail {

/// The standard fixes the engine's output but not that of its distributions, so these are ours.
class Random {
 public:
  /// Each task has a stream of its own, so that it does not matter which thread runs it.
  Random(std::uint64_t seed, std::uint64_t task) : engine_(seed * 0x9E3779B97F4A7C15 + task) {}

  /// In [0, count).
  int below(int count) { return static_cast<int>(engine_() % count); }
  /// In [0, 1).
  double share() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }

  template <class List>
  const auto& pick(const List& list) {
    return list[below(length(list))];
  }

  template <class List>
  void shuffle(List& list) {
    for (int i = length(list); i > 1; --i) std::swap(list[i - 1], list[below(i)]);
  }

 private:
  std::mt19937_64 engine_;
};

class Deadline {
 public:
  explicit Deadline(double seconds) : seconds_(seconds) {}
  double seconds_left() const {
    return seconds_ - std::chrono::duration<double>(Clock::now() - start_).count();
  }
  bool has_passed() const { return seconds_left() <= 0; }

 private:
  using Clock = std::chrono::steady_clock;
  double seconds_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace sdckit::detail
