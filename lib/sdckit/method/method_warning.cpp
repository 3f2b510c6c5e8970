// Stability is sampled in double here. That is enough for a warning, and takes milliseconds where
// the proofs of `stability` would hold up a table.
#include "sdckit/method/scheme.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "sdckit/method/approx_sweeps.hpp"

namespace sdckit::detail {
namespace {

using Point = std::complex<double>;

/// As the default growth of an IMEX method.
constexpr double tolerated_modulus = 1.001;
/// Every sequence of `tuned` is stable up to this angle, with its own K.
constexpr int promised_degrees = 89;

/// For nodes that end at 1, as those of the tuned sequences do.
class SampledStability {
 public:
  SampledStability(const Scheme& scheme, int sweeps) : sweeps_(ApproxSweeps::of(scheme, sweeps)) {
    const PrecisionScope precision(128);
    if (scheme.info().update == Update::quadrature) weights_ = approx(scheme.rule().weights());
  }

  /// The largest |R| for z at this angle from the negative real axis.
  double largest_on_ray(double degrees, Point z_explicit = 0) const {
    const Point direction = -std::polar(1.0, degrees * std::numbers::pi / 180);
    double largest = std::max(modulus(0, z_explicit), modulus(1e8 * direction, z_explicit));
    for (int step = -12; step < 100; ++step)
      largest = std::max(largest, modulus(std::pow(1.1, step) * direction, z_explicit));
    return largest;
  }

  /// The widest stable sector, in whole degrees up to the promised ones. The real axis is stable.
  int angle() const {
    int stable = 0;
    for (int unstable = promised_degrees + 1; unstable - stable > 1;) {
      const int middle = (stable + unstable) / 2;
      (largest_on_ray(middle) <= tolerated_modulus ? stable : unstable) = middle;
    }
    return stable;
  }

  /// As ImexLimits::explicit_radius, up to 4 and to about two digits.
  double explicit_radius() const {
    double stable = 0;
    double step = 2;
    for (int halvings = 0; halvings < 8; ++halvings, step /= 2) {
      if (is_stable_half_disc(stable + step)) stable += step;
    }
    return stable;
  }

 private:
  double modulus(Point z, Point z_explicit) const {
    ApproxSweeps::Entries stages(sweeps_.size, sweeps_.start);
    sweeps_.apply(z, 1, stages, 1, z_explicit);
    Point slope = 0;
    for (int m = 0; m < length(weights_); ++m) slope += weights_[m] * stages[m];
    return std::abs(weights_.empty() ? stages.back() : 1.0 + (z + z_explicit) * slope);
  }

  bool is_stable_half_disc(double radius) const {
    for (int step = -6; step <= 6; ++step) {
      const Point on_arc = -std::polar(radius, step * std::numbers::pi / 12);
      for (const Point z_explicit : {on_arc, Point(0, radius * step / 6)}) {
        if (largest_on_ray(90, z_explicit) > tolerated_modulus) return false;
      }
    }
    return true;
  }

  ApproxSweeps sweeps_;
  /// Empty unless the update is a quadrature.
  std::vector<double> weights_;
};

/// The end of a sentence about the sequence, or `nullopt` when it has kept its stability.
std::optional<std::string> lost_stability(const Scheme& scheme) {
  const SampledStability used(scheme, scheme.sweeps());
  if (const double largest = used.largest_on_ray(0); largest > tolerated_modulus) {
    return "it is unstable on the negative real axis, where " +
           (largest < 1e6 ? fmt::format("|R| reaches {:.3g}", largest) : "|R| exceeds 1e6");
  }
  if (const int degrees = used.angle(); degrees < promised_degrees)
    return fmt::format("it is stable only within about {} degrees of the negative axis", degrees);
  const std::optional<int>& own_sweeps = scheme.preconditioner().own_sweeps;
  if (scheme.explicit_part() == nullptr || !own_sweeps) return std::nullopt;
  const double radius = used.explicit_radius();
  const double own_radius = SampledStability(scheme, *own_sweeps).explicit_radius();
  if (radius >= 0.9 * own_radius) return std::nullopt;
  return fmt::format("it is unstable from about |z_E| = {:.2g}, in place of {:.2g}", radius,
                     own_radius);
}

}  // namespace

std::optional<std::string> method_warning(const Scheme& scheme) {
  const Preconditioner& preconditioner = scheme.preconditioner();
  if (preconditioner.is_searched) {
    return "min-search is where a search in double precision stalled. It need not be a minimum, "
           "and may differ on another machine, so no result for it is marked as proved";
  }
  const bool has_own_sweeps = preconditioner.own_sweeps == scheme.sweeps();
  const bool integrates = scheme.info().update == Update::quadrature;
  if (preconditioner.tuned_part.empty() || (has_own_sweeps && !integrates)) return std::nullopt;
  const std::optional<std::string> loss = lost_stability(scheme);
  if (!loss) return std::nullopt;
  const std::string purpose = preconditioner.own_sweeps
                                  ? fmt::format("K = {}", *preconditioner.own_sweeps)
                                  : "its own sweeps alone";
  return fmt::format("{} is made for {}{}; with M = {}, K = {}{} {}", preconditioner.tuned_part,
                     purpose, integrates ? " and the last-node update" : "", scheme.size(),
                     scheme.sweeps(), integrates ? " and a quadrature" : "", *loss);
}

}  // namespace sdckit::detail
