// Stability is sampled in double here. That is enough for a warning, and takes milliseconds where
// the proofs of `stability` would hold up a table.
#include "sdckit/method/scheme.hpp"

#include <fmt/format.h>

#include <cmath>

#include "sdckit/kernel/pair_set.hpp"
#include "sdckit/method/approx_sweeps.hpp"

namespace sdckit::detail {
namespace {

/// As the default growth of an IMEX method.
constexpr double tolerated_modulus = 1.001;
/// Every sequence of `tuned` is stable up to this angle, with its own K.
constexpr int promised_degrees = 89;
/// An IMEX method may lose a tenth of the radius that it has with its own K.
constexpr double tolerated_radius_share = 0.9;
/// With a smaller radius than this, it has none to lose.
constexpr double least_radius = 1.0 / 64;
constexpr int radius_halvings = 12;

class SampledStability {
 public:
  SampledStability(const Scheme& scheme, int sweeps) : sweeps_(ApproxSweeps::of(scheme, sweeps)) {}

  /// The largest |R| for z at this angle from the negative real axis.
  double largest_on_ray(int degrees, const std::optional<SpectrumShape>& explicit_set = {}) const {
    constexpr double spacing = 0.05;
    const PairSet set({.degrees = degrees, .is_edge_only = true}, explicit_set, spacing);
    return set
        .maximum([&](const PointPair& at) { return std::abs(sweeps_.value(at.z, at.z_explicit)); })
        .value;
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

  /// As ImexLimits::explicit_radius, up to 4 and to about three decimals.
  double explicit_radius() const {
    double stable = 0;
    double step = 2;
    for (int halvings = 0; halvings < radius_halvings; ++halvings, step /= 2) {
      if (is_stable_half_disc(stable + step)) stable += step;
    }
    return stable;
  }

 private:
  bool is_stable_half_disc(double radius) const {
    return largest_on_ray(90, SpectrumShape{.largest = Number::exactly(radius)}) <=
           tolerated_modulus;
  }

  ApproxSweeps sweeps_;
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
  if (own_radius < least_radius || radius >= tolerated_radius_share * own_radius)
    return std::nullopt;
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
