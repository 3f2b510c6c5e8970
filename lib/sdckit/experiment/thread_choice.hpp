#pragma once

#include <array>

namespace sdckit::detail {

/// Whether the next step should use threads. Short steps lose more by sharing their nodes than they
/// gain, at a size that depends on the problem and the machine, so both ways are timed regularly.
class ThreadChoice {
 public:
  bool is_threaded() const { return prefers_threads() != is_trial(); }

  void record(double seconds) {
    double& mean = means_[is_threaded() ? 1 : 0];
    // The first step also starts the threads.
    const double weight = steps_ < 2 || mean == 0 ? 1 : (is_trial() ? 0.5 : 0.125);
    mean += weight * (seconds - mean);
    ++steps_;
  }

 private:
  bool prefers_threads() const { return means_[0] == 0 || means_[1] < means_[0]; }
  bool is_trial() const { return steps_ % 48 == 4 && means_[1] < 0.01; }

  int steps_ = 0;
  /// The recent seconds of a step, without and with threads.
  std::array<double, 2> means_{};
};

}  // namespace sdckit::detail
