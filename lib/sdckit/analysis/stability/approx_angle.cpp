#include "sdckit/analysis/stability/approx_modulus.hpp"

#include <cmath>
#include <numbers>

#include "sdckit/kernel/peaks.hpp"
#include "sdckit/kernel/point_sets.hpp"

namespace sdckit::detail {
namespace {

/// A distance from 0 at which |R| has a peak above 1, on the ray at this angle to the negative
/// axis.
std::optional<double> unstable_peak(const FactoredModulus& modulus, double degrees) {
  const Point direction = ray_direction(degrees);
  const auto height = [&](double t) { return modulus.logarithm(std::exp(t) * direction); };
  double farthest = 1;
  for (const Singularity& s : modulus.singularities())
    farthest = std::max(farthest, std::abs(s.at));
  // In t = log |z|, to well past the farthest zero or pole.
  constexpr double first = -5;
  constexpr double step = 0.05;
  const double last = std::log(farthest) + 9;
  Doubles heights;
  for (int i = 0; first + i * step < last; ++i) heights.push_back(height(first + i * step));
  for (const int i : local_peaks(heights)) {
    if (i == 0 || i + 1 == length(heights)) continue;
    const double t = first + i * step;
    const Summit summit = climb([&](double by) { return height(t + by); }, step, Accuracy::full);
    if (summit.value > 0) return std::exp(t + summit.offset);
  }
  return std::nullopt;
}

std::optional<AngleGuess> bisect(const FactoredModulus& modulus) {
  std::optional<AngleGuess> guess;
  double stable = 0;
  double unstable = 90;
  // Past a pole a ray may be stable again.
  for (const auto& [at, power] : modulus.singularities()) {
    if (power < 0) unstable = std::min(unstable, std::abs(std::arg(-at)) * 180 / std::numbers::pi);
  }
  for (int halvings = 0; halvings < 50; ++halvings) {
    const double middle = (stable + unstable) / 2;
    const std::optional<double> distance = unstable_peak(modulus, middle);
    (distance ? unstable : stable) = middle;
    if (distance) guess = {middle, *distance};
  }
  return guess;
}

}  // namespace

std::optional<AngleGuess> approx_stability_angle(StabilityFunction function) {
  while (function.numerator.back().sign().value_or(0) == 0) function.numerator.pop_back();
  try {
    return bisect(FactoredModulus(function));
  } catch (const Unresolved&) {
    return std::nullopt;
  } catch (const LimitError&) {
    return std::nullopt;
  }
}

}  // namespace sdckit::detail
