#include "sdckit/design/models/screen.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/design/models/request.hpp"

namespace sdckit::detail {
namespace {

/// On a whole axis, ρ is sampled at radii that grow geometrically, and at one that stands for ∞.
constexpr double first_radius = 0.7;
constexpr double radius_ratio = 1.6;
constexpr int radius_count = 16;
constexpr double stiff_radius = 1e12;
/// A set is sampled this coarsely, and a list is thinned to so many points.
constexpr double set_spacing = 0.25;
constexpr int most_listed_points = 64;
constexpr int halvings = 3;

double decades(double value) {
  return std::isnan(value) ? 30 : std::clamp(std::log10(value), -60.0, 30.0);
}

}  // namespace

double Score::rank() const {
  return is_feasible() ? objective : 100 * (1 + shortfall) + decades(excess);
}

Screen::Screen(const Scheme& scheme, const DesignOptions& options)
    : require_(options.require),
      objective_(needs_gradients(options) ? DesignObjective::rho_stiff
                                          : options.minimize.value_or(DesignObjective::error)),
      rule_(scheme) {
  const SpectrumShape& shape = options.spectrum;
  const bool is_radius =
      objective_ == DesignObjective::rho || objective_ == DesignObjective::rho_real;
  if (is_radius && (shape.degrees || shape.largest || !shape.points.empty())) {
    set_ = sampled(shape, set_spacing, Conjugates::merged);
    for (double cell = 0.05; !set_->is_path && length(set_->points) > most_listed_points;
         cell *= 1.3)
      set_->points = thinned(set_->points, cell);
  }
  // Diagonals are positive, so no pole lies to the left, and the edge of a sector decides.
  if (require_.a_stable || require_.l_stable) {
    ray_.emplace(scheme, 90);
  } else if (require_.alpha_degrees) {
    ray_.emplace(scheme, require_.alpha_degrees->as<double>());
  }
}

ApproxSweeps Screen::step_with(const Sequence& sequence) const {
  ApproxSweeps step{{rule_, {}, length(sequence)}};
  step.listed.reserve(sequence.size());
  for (const DiagonalSweep& sweep : sequence) {
    Doubles rest = rule_.Q;
    for (int m = 0; m < rule_.size; ++m) rest[m * rule_.size + m] -= sweep.entries[m];
    step.listed.push_back({{rule_.size, SweepShape::diagonal, sweep.entries, std::move(rest)}});
  }
  return step;
}

bool Screen::is_stiff_nilpotent(const Sequence& sequence) const {
  const std::vector<SweepKind> kinds = kinds_of(sequence);
  return is_one_nilpotent_solution(kinds) ||
         cancels_stiff_error(kinds, rule_.size, rule_.explicit_stages);
}

Score Screen::score(const Sequence& sequence, double safety) const {
  ++count_;
  Score score;
  if (require_.stiff_nilpotent && !is_stiff_nilpotent(sequence)) ++score.shortfall;
  const ApproxSweeps step = step_with(sequence);
  const int guaranteed = rule_.guaranteed_order(sequence);
  ApproxAccuracy accuracy = ApproxOrder::linear(step, guaranteed);
  if (ray_) {
    const ApproxRay::Reading reading = ray_->measure(step, accuracy.order, safety);
    score.excess = reading.excess;
    if (require_.l_stable && !reading.vanishes_at_infinity) ++score.shortfall;
  }
  // An order above the guaranteed one takes exact arithmetic to prove, which only divisors get.
  if (accuracy.order > guaranteed && !has_only_divisors(sequence)) ++score.shortfall;
  const bool needs_trees = objective_ == DesignObjective::error || require_.order > guaranteed;
  if (needs_trees && score.is_feasible() && accuracy.order >= require_.order)
    accuracy = order_.nonlinear(step, guaranteed, accuracy);
  score.shortfall += std::max(0, require_.order - accuracy.order);
  if (!score.is_feasible()) return score;
  score.objective = objective_ == DesignObjective::error
                        ? decades(accuracy.error_norm) - 100 * accuracy.order
                        : decades(worst_contraction(sequence).radius);
  if (objective_ == DesignObjective::rho_stiff && is_stiff_nilpotent(sequence))
    score.objective = decades(0);
  return score;
}

Candidate Screen::candidate(Sequence sequence) const {
  const Score found = score(sequence);
  return {std::move(sequence), found};
}

Screen::Contraction Screen::worst_contraction(const Sequence& sequence) const {
  const ApproxSweeps sweeps = step_with(sequence);
  // ρ is subharmonic, so its maximum over the half-plane lies on the imaginary axis.
  const Point direction = ray_direction(objective_ == DesignObjective::rho ? 90 : 0);
  const auto point_at = [&](double position) {
    return set_ ? set_->at(position) : first_radius * std::pow(radius_ratio, position) * direction;
  };
  Contraction worst{-1, 0};
  double place = 0;
  const auto visit = [&](double position) {
    const Point z = point_at(position);
    const double radius = sweeps.radius(z);
    if (radius <= worst.radius) return;
    worst = {radius, z};
    place = position;
  };
  if (!set_) visit(std::log(stiff_radius / first_radius) / std::log(radius_ratio));
  if (objective_ == DesignObjective::rho_stiff) return worst;
  for (int i = 0; i < (set_ ? length(set_->points) : radius_count); ++i) visit(i);
  // A fixed number of halvings costs a fraction of a climb, and a search calls this very often.
  for (int halving = 1; halving <= halvings && (!set_ || set_->is_path); ++halving) {
    const double centre = place;
    for (const double sign : {-1, 1}) visit(centre + std::ldexp(sign, -halving));
  }
  return worst;
}

}  // namespace sdckit::detail
