#include "sdckit/analysis/stability/approx_modulus.hpp"

#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <numbers>

namespace sdckit::detail {
namespace {

/// A distance from 0 at which |R| has a peak above 1, on the ray at this angle to the negative
/// axis.
std::optional<double> unstable_peak(const FactoredModulus& modulus, double degrees) {
  const std::complex<double> direction = -std::polar(1.0, degrees * std::numbers::pi / 180);
  const auto depth = [&](double t) { return -modulus.logarithm(std::exp(t) * direction); };
  double farthest = 1;
  for (const Singularity& s : modulus.singularities())
    farthest = std::max(farthest, std::abs(s.at));
  constexpr double first = -5;
  constexpr double step = 0.05;
  double before = 0;
  double middle = 0;
  for (int i = 0; first + i * step < std::log(farthest) + 9; ++i) {
    const double t = first + i * step;
    const double after = depth(t);
    if (i > 1 && middle < std::min(before, after)) {
      const auto [at, least] = boost::math::tools::brent_find_minima(depth, t - 2 * step, t, 26);
      if (least < 0) return std::exp(at);
    }
    before = std::exchange(middle, after);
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
