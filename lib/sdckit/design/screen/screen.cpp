#include "sdckit/design/screen/screen.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/design/screen/request.hpp"
#include "sdckit/method/approx_sweeps.hpp"

namespace sdckit::detail {
namespace {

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
      rule_(scheme),
      order_(rule_) {
  const SpectrumShape& shape = options.spectrum;
  const bool is_radius =
      objective_ == DesignObjective::rho || objective_ == DesignObjective::rho_real;
  if (is_radius && (shape.degrees || shape.largest || !shape.points.empty())) {
    set_ = sampled(shape, 0.25, true);
    for (double cell = 0.05; !set_->is_path && set_->points.size() > 64; cell *= 1.3)
      set_->points = thinned(set_->points, cell);
  }
  // Diagonals are positive, so no pole lies to the left, and the edge of a sector decides.
  if (require_.a_stable || require_.l_stable) {
    ray_.emplace(scheme, 90);
  } else if (require_.alpha_degrees) {
    ray_.emplace(scheme, require_.alpha_degrees->as<double>());
  }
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
  ApproxAccuracy accuracy = order_.linear(sequence);
  const int guaranteed = rule_.guaranteed_order(sequence);
  const bool gains_order = accuracy.order > length(sequence) + (rule_.integrates ? 1 : 0);
  if (ray_) {
    const ApproxRay::Reading reading = ray_->measure(sequence, safety, gains_order);
    score.excess = reading.excess;
    if (require_.l_stable && !reading.vanishes_at_infinity) ++score.shortfall;
  }
  // An order above the guaranteed one takes exact arithmetic to prove, which only divisors get.
  if (accuracy.order > guaranteed && !has_only_divisors(sequence)) ++score.shortfall;
  const bool needs_trees = objective_ == DesignObjective::error || require_.order > guaranteed;
  if (needs_trees && score.is_feasible() && accuracy.order >= require_.order)
    accuracy = order_.nonlinear(sequence, accuracy);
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
  ApproxSweeps sweeps{.size = rule_.size, .q_deltas = {}, .rests = {}};
  for (const DiagonalSweep& sweep : sequence) {
    Doubles& q_delta = sweeps.q_deltas.emplace_back(rule_.Q.size());
    Doubles& rest = sweeps.rests.emplace_back(rule_.Q);
    for (int m = 0; m < rule_.size; ++m)
      rest[m * rule_.size + m] -= q_delta[m * rule_.size + m] = sweep.entries[m];
  }
  if (set_) {
    Contraction worst{-1, 0};
    double place = 0;
    const auto visit = [&](double position) {
      const double radius = sweeps.radius(set_->at(position));
      if (radius <= worst.radius) return;
      worst = {radius, set_->at(position)};
      place = position;
    };
    for (int i = 0; i < length(set_->points); ++i) visit(i);
    for (int halving = 1; halving <= 3 && set_->is_path; ++halving) {
      const double centre = place;
      for (const double sign : {-1, 1}) visit(centre + std::ldexp(sign, -halving));
    }
    return worst;
  }
  // ρ is subharmonic, so its maximum over the half-plane lies on the imaginary axis.
  const auto direction = objective_ == DesignObjective::rho ? std::complex(0.0, 1.0) : -1.0;
  Contraction worst{sweeps.radius(1e12 * direction), 1e12 * direction};
  if (objective_ == DesignObjective::rho_stiff) return worst;
  const auto visit = [&](std::complex<double> z) {
    const double radius = sweeps.radius(z);
    if (!(radius <= worst.radius)) worst = {radius, z};
  };
  for (int step = 0; step < 16; ++step) visit(0.7 * std::pow(1.6, step) * direction);
  for (int halving = 1; halving <= 3; ++halving) {
    const std::complex<double> centre = worst.at;
    const double ratio = std::pow(1.6, std::ldexp(1, -halving));
    visit(centre * ratio);
    visit(centre / ratio);
  }
  return worst;
}

}  // namespace sdckit::detail
