// |R| on a ray into the left half-plane, in double precision with no error bound.
//
// Near 0, |R|² − 1 is far below the rounding error of R, and yet its sign decides A-stability. So
// R is split into the collocation method's value, computed once in balls, and the error of the
// sweeps, which is carried along without cancellation.
#include "sdckit/design/models/approx_analysis.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sdckit/kernel/forward.hpp"
#include "sdckit/support/dispatch.hpp"

namespace sdckit::detail {
namespace {

constexpr int sample_count = 80;
static_assert(sample_count % PointLanes::width == 0);
/// The first few lie a decade apart.
constexpr int nearest_samples = 3;
constexpr double nearest_radius = 1e-4;
/// The share of the scale of |R|² − 1 that is taken for a rounding error where |R| = 1.
constexpr double forgiven_share = 1e-6;

/// A radius that stands for infinity, and the |R| there that stands for 0.
struct FarEnd {
  double radius;
  double modulus;
};

/// A quadrature multiplies the rounding errors by z.
FarEnd far_end(const StepRule<double>& rule) {
  return rule.integrates ? FarEnd{1e8, 1e-5} : FarEnd{1e14, 1e-10};
}

/// Samples are dense at moderate |z|, where R varies, and sparse towards 0 and infinity: the
/// logarithm of the radius is a cubic, from about 0.04 to 1e5.
double radius_of_sample(int index) {
  if (index < nearest_samples) return nearest_radius * std::pow(10, index);
  constexpr double densest_radius = 6;
  constexpr double densest_place = 0.42;
  constexpr double slope = 7;
  constexpr double cubic = 28;
  const double place =
      (index - nearest_samples) / (sample_count - nearest_samples - 2.0) - densest_place;
  return densest_radius * std::exp(place * (slope + cubic * place * place));
}

/// The part of ApproxRay::Reading::excess at one sample, where the result has this error.
double excess_at(const CollocationAt& at, Point error, double safety) {
  const double square = std::norm(error);
  const double excess = at.excess + 2 * times(std::conj(at.value), error).real() + square;
  const double radius = at.z.imag() - at.z.real();
  const double scale =
      (std::abs(at.excess) + 2 * std::sqrt(square)) * std::min({1.0, radius, 10 / radius});
  const double margin = excess + (safety - forgiven_share) * scale;
  return margin <= 0 ? 0 : std::log1p(margin / std::sqrt(std::min(1.0, scale)));
}

}  // namespace

ApproxRay::ApproxRay(const Scheme& scheme, double degrees) {
  Doubles radii(sample_count, far_end(ApproxCollocation(scheme)).radius);
  for (int s = 0; s + 1 < sample_count; ++s) radii[s] = radius_of_sample(s);
  samples_ = collocation_on_ray(scheme, degrees, radii);
  for (int s = 0; s < sample_count; ++s) {
    const int lane = s % PointLanes::width;
    if (lane == 0) blocks_.push_back({{}, std::vector<PointLanes>(scheme.size())});
    blocks_.back().at.z.set(lane, samples_[s].z);
    for (int m = 0; m < scheme.size(); ++m)
      blocks_.back().errors[m].set(lane, samples_[s].error[m]);
  }
}

SDCKIT_DISPATCH_INLINED
ApproxRay::Reading ApproxRay::measure(const Step<double>& step, int order, double safety) const {
  std::array<Point, sample_count> errors;
  SweepAt<PointLanes> sweep;
  std::vector<PointLanes> old(step.size);
  std::vector<PointLanes> next;
  for (int b = 0; b < length(blocks_); ++b) {
    const Block& block = blocks_[b];
    next = block.errors;
    for (const SplitSweep<double>& matrices : step.listed) {
      old.swap(next);
      sweep.move_to(matrices, block.at);
      sweep.run(step.Q, PointLanes(), old, next);
    }
    const PointLanes error = output_of(step, block.at, next.data());
    for (int lane = 0; lane < PointLanes::width; ++lane)
      errors[b * PointLanes::width + lane] = error[lane];
  }
  // More than one order a sweep comes from cancellation, which makes the nearest samples noise.
  const bool gains_order = order > step.sweeps + (step.integrates ? 1 : 0);
  Reading reading;
  for (int s = gains_order ? nearest_samples : 0; s + 1 < sample_count; ++s)
    reading.excess += excess_at(samples_[s], errors[s], safety);
  reading.vanishes_at_infinity =
      std::abs(samples_.back().value + errors.back()) < far_end(step).modulus;
  return reading;
}

}  // namespace sdckit::detail
