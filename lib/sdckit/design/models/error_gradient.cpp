// Sweeps forwards on the error, and gets all derivatives from one pass back through the sweeps.
#include <algorithm>
#include <cmath>

#include "sdckit/design/models/error_gradient.hpp"
#include "sdckit/kernel/adjoint.hpp"
#include "sdckit/support/dispatch.hpp"

namespace sdckit::detail {
namespace {

constexpr int lane_count = PointLanes::width;
/// The range in which squares of the measure are followed.
constexpr double least_followed = 1e-280;
constexpr double most_followed = 1e280;
/// The height of diagonals that leave that range.
constexpr double overflowed_measure = 1e150;
/// A term is dropped where its square would be far too small to matter, and so is a whole block.
constexpr double negligible_term = 1e-20;
constexpr double negligible_block = 1e-12;

}  // namespace

/// The sweeps at `lane_count` samples.
class ErrorGradient::Block {
 public:
  Block(const ErrorGradient& model, const Doubles& diagonals, int sweeps)
      : rule_(model.rule_),
        measure_(model.measure_),
        tape_(rule_.sweeps_with(diagonals), sweeps),
        start_(rule_.size),
        measures_(rule_.size) {}

  /// Past the end of the samples, the lanes hold zeros.
  SDCKIT_DISPATCH_INLINED void sweep(const Samples& samples, int first) {
    PairOf<PointLanes> at{};
    for (int lane = 0; lane < lane_count; ++lane) {
      const bool exists = first + lane < length(samples);
      const Sample& sample = samples[exists ? first + lane : first];
      at.z.set(lane, sample.at.z);
      at.z_explicit.set(lane, sample.at.z_explicit);
      for (int m = 0; m < rule_.size; ++m) start_[m].set(lane, exists ? sample.error[m] : 0);
    }
    tape_.move_to(at);
    tape_.run(rule_.Q, PointLanes(), start_.data());
    const int last = tape_.sweeps();
    for (int m = 0; m < rule_.size; ++m) {
      measures_[m] = measure_at(rule_, measure_, at.z + at.z_explicit, m, tape_.after(last - 1),
                                tape_.after(last));
    }
  }

  double largest_square(int lane) const {
    double largest = 0;
    for (const PointLanes& measure : measures_) {
      const double square = std::norm(measure[lane]);
      largest = std::isnan(square) ? HUGE_VAL : std::max(largest, square);
    }
    return largest;
  }

  /// Returns Σ (|measure|²/scale)^(power/2), and adds its derivatives over `power` to the gradient.
  SDCKIT_DISPATCH_INLINED double add_gradient(double scale, int power, Doubles& gradient) {
    double sum = 0;
    for (int m = 0; m < rule_.size; ++m) {
      PointLanes factor;
      for (int lane = 0; lane < lane_count; ++lane) {
        const double square = std::norm(measures_[m][lane]);
        double term = square / scale;
        for (int reached = 2; reached < power; reached *= 2)
          term = term < negligible_term ? 0 : term * term;
        sum += term;
        if (term > 0) factor.set(lane, std::conj(measures_[m][lane]) * (term / square));
      }
      seed_measure(m, factor);
    }
    tape_.add_gradient(rule_.Q, gradient);
    return sum;
  }

 private:
  /// SweepTape::seed() for measure_at().
  void seed_measure(int m, const PointLanes& factor) {
    const int last = tape_.sweeps();
    tape_.seed(last, m, factor);
    if (measure_ == ConvergenceMeasure::increment) tape_.seed(last - 1, m, -1 * factor);
    if (measure_ != ConvergenceMeasure::residual) return;
    const PointLanes of_integral = times(tape_.at().z + tape_.at().z_explicit, factor);
    for (int j = 0; j < rule_.size; ++j)
      tape_.seed(last, j, -rule_.Q[m * rule_.size + j] * of_integral);
  }

  const ApproxCollocation& rule_;
  ConvergenceMeasure measure_;
  SweepTape<PointLanes> tape_;
  std::vector<PointLanes> start_;
  std::vector<PointLanes> measures_;
};

ErrorGradient::ErrorGradient(const Scheme& scheme, ConvergenceMeasure measure)
    : rule_(scheme), measure_(measure) {}

ErrorGradient::Samples ErrorGradient::samples_at(const std::vector<PointPair>& pairs) const {
  Samples samples;
  samples.reserve(pairs.size());
  for (const PointPair& at : pairs)
    samples.push_back({at, first_error(rule_, at.z + at.z_explicit)});
  return samples;
}

double ErrorGradient::log_norm(const Samples& samples, const Doubles& diagonals, int sweeps,
                               int power, Doubles& gradient) const {
  Block block(*this, diagonals, sweeps);
  gradient.assign(diagonals.size(), 0);
  // All terms are relative to the largest square so far, so that their powers cannot overflow.
  double scale = least_followed;
  double sum = 1;
  for (int first = 0; first < length(samples); first += lane_count) {
    block.sweep(samples, first);
    double largest = 0;
    for (int lane = 0; lane < lane_count; ++lane)
      largest = std::max(largest, block.largest_square(lane));
    if (largest > most_followed) {
      gradient.assign(diagonals.size(), 0);
      return std::log(overflowed_measure);
    }
    const double ratio = std::pow(std::min(largest, scale) / std::max(largest, scale), power / 2);
    if (largest > scale) {
      sum *= ratio;
      for (double& entry : gradient) entry *= ratio;
      scale = largest;
    } else if (ratio < negligible_block) {
      continue;
    }
    sum += block.add_gradient(scale, power, gradient);
  }
  for (double& entry : gradient) entry /= sum;
  return std::log(scale) / 2 + std::log(sum) / power;
}

Doubles ErrorGradient::log_measures(const Samples& samples, const Doubles& diagonals,
                                    int sweeps) const {
  Block block(*this, diagonals, sweeps);
  Doubles values(samples.size());
  for (int i = 0; i < length(samples); ++i) {
    if (i % lane_count == 0) block.sweep(samples, i);
    values[i] = std::log(block.largest_square(i % lane_count) + least_followed) / 2;
  }
  return values;
}

}  // namespace sdckit::detail
