// The objective stiff-error: what a sequence of diagonals loses in accuracy, on model problems.
// On a smooth solution g, the start's error at the nodes is a Taylor series in τ without a constant
// term, and the sweeps multiply it by the K(z). That is so whether the start copies or evaluates f.
//
// When the stiff eigenvector turns by α in a step, the slopes at two nodes meet at an angle, so Q
// gets the factors cos α(τ_m − τ_j). The slopes from which the result is summed also leak into the
// slow direction, where no later step damps them. With the last-node update those are the slopes
// before the last sweep, which is why a nilpotent K_S is not enough.
#include "sdckit/design/models/smooth_objective.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/kernel/enclosed.hpp"
#include "sdckit/kernel/point_sets.hpp"

namespace sdckit::detail {
namespace {

/// Term j of the solution is (pace·τ)^j/j!.
constexpr double pace = 0.7;
/// The weight of the error at each node, where the result's is 1. Nonlinear terms mix them.
constexpr double node_share = 0.2;
/// The mean is (Σ weight·ratio^p)^(1/p) with this p. At p = 0, one large gain would hide any loss.
constexpr double mean_power = 0.5;
/// The Taylor terms of the slow direction into which slopes leak.
constexpr int leak_terms = 3;

/// The probes have so many sizes |z|. Without a given spectrum, these reach a default size, and the
/// first few also lie on a ray at a default angle, with less weight.
constexpr int size_count = 14;
constexpr double default_largest = 3000;
constexpr double default_degrees = 80;
constexpr int default_ray_sizes = 10;
constexpr double default_ray_weight = 0.2;
/// From this size on, half of a probe's weight is for a start that evaluates f.
constexpr double stiff_size = 10;
/// Every second size from this one on has probes that turn. Without a bound on |z|, they are
/// stiffer.
constexpr double least_turning_size = 5;
constexpr double turning_weight = 1.5;
constexpr double turning_stiffness = 10;
constexpr std::array turns{0.3, 0.8};
/// The factors on the collocation error that no sweep removes.
constexpr double floor_share = 1.5;
constexpr double turning_floor_share = 0.01;

/// The collocation error of the solution's first term that the nodes do not resolve, over z.
Point collocation_error(const ApproxCollocation& rule, Point z) {
  const int size = rule.size;
  const PrecisionScope precision(128);
  const EnclosedPoint exact(z);
  EnclosedPoints errors;
  for (int m = 0; m < size; ++m) {
    double sum = -std::pow(rule.nodes[m], size + 1) / (size + 1);
    for (int j = 0; j < size; ++j) sum += rule.Q[m * size + j] * std::pow(rule.nodes[j], size);
    errors.push_back(
        times(exact, EnclosedPoint(sum * std::pow(pace, size) / std::tgamma(size + 1))));
  }
  std::vector<Ball> Q(rule.Q.size());
  for (int i = 0; i < length(Q); ++i) arb_set_d(Q[i], rule.Q[i]);
  solve_dense(shifted_system(Q, size, exact), size, errors);
  Points midpoints;
  for (const EnclosedPoint& error : errors) midpoints.push_back(error.approx());
  return output_of(rule, {z}, midpoints.data());
}

/// Stiff problems with the smooth solution Σ (0.7·τ)^j/j! and one eigenvalue z, for |z| from 1 to
/// 3000 or the bound of the spectrum. By default z lies on the negative axis, and with a fifth of
/// the weight on the ray at 80°; for a sector, on that axis and its edge. In some problems the
/// stiff eigenvector turns by 0.3 or 0.8 radians in a step, as on a moving front.
///
/// An error is that of the result, a fifth of that at each node, and that of collocation, which no
/// sweep removes. The score is the square of the mean square root of the ratios to the baseline.
class StiffModel {
 public:
  /// `baseline` holds the diagonals against which errors are measured.
  StiffModel(const ApproxCollocation& rule, const SpectrumShape& spectrum, const Doubles& baseline);

  /// The logarithm of the mean ratio to the baseline's error. Adds its gradient, if there is one.
  double log_error(const Doubles& diagonals, Doubles* gradient) const;

 private:
  struct Probe {
    Point z;
    double weight;
    /// The angle by which the stiff eigenvector turns in a step.
    double turn;
    Doubles Q{};
    /// Squares: the error that no sweep removes, and the baseline's.
    double floor = 0;
    double baseline = 1;
  };

  void add_probe(Point z, double weight, double turn = 0);
  double squared_error(const Probe& probe, ModelSweeps& sweeps, Doubles* gradient) const;

  const ApproxCollocation& rule_;
  /// The errors of the start, and the rows that give the error along the slow eigenvector.
  std::vector<Stages> starts_;
  std::vector<Doubles> leaks_;
  std::vector<Probe> probes_;
};

StiffModel::StiffModel(const ApproxCollocation& rule, const SpectrumShape& spectrum,
                       const Doubles& baseline)
    : rule_(rule) {
  for (int j = 1; j <= std::max(rule.size, leak_terms); ++j) {
    Stages start{};
    Doubles leak(rule.size);
    for (int m = 0; m < rule.size; ++m) {
      start[m] = std::pow(pace * rule.nodes[m], j) / std::tgamma(j + 1);
      leak[m] = rule.weights[m] * (1 - std::pow(rule.nodes[m], j)) / std::tgamma(j + 1);
    }
    if (j <= rule.size) starts_.push_back(start);
    if (j <= leak_terms) leaks_.push_back(leak);
  }
  const double largest = spectrum.largest ? spectrum.largest->as<double>() : default_largest;
  const double smallest = std::min(1.0, largest / 10);
  const double degrees = spectrum.degrees ? spectrum.degrees->as<double>() : default_degrees;
  const Point edge = ray_direction(degrees);
  for (int i = 0; i < size_count; ++i) {
    const double size = smallest * std::pow(largest / smallest, i / (size_count - 1.0));
    if (spectrum.degrees && degrees > 0) add_probe(size * edge, 1);
    if (!spectrum.degrees && i < default_ray_sizes) add_probe(size * edge, default_ray_weight);
    if (spectrum.is_edge_only) continue;
    add_probe(-size, size < stiff_size ? 1 : 0.5);
    if (size >= stiff_size) {
      // A start that evaluates f is |z| times further off, so the floor counts for that much less.
      add_probe(-size, 0.5);
      probes_.back().floor /= size * size;
    }
    if (i % 2 == 0 || size < least_turning_size) continue;
    for (const double turn : turns)
      add_probe(-size * (spectrum.largest ? 1 : turning_stiffness), turning_weight, turn);
  }
  ModelSweeps sweeps(rule, baseline);
  double total = 0;
  for (const Probe& probe : probes_) total += probe.weight;
  for (Probe& probe : probes_) {
    probe.weight /= total;
    probe.baseline = squared_error(probe, sweeps, nullptr);
  }
}

void StiffModel::add_probe(Point z, double weight, double turn) {
  Probe probe{z, weight, turn, rule_.Q};
  for (int m = 0; m < rule_.size; ++m) {
    for (int j = 0; j < rule_.size; ++j)
      probe.Q[m * rule_.size + j] *= std::cos(turn * (rule_.nodes[m] - rule_.nodes[j]));
  }
  const double share = turn > 0 ? turning_floor_share : floor_share;
  probe.floor = std::norm(share * collocation_error(rule_, z)) + 1e-60;
  probes_.push_back(std::move(probe));
}

double StiffModel::squared_error(const Probe& probe, ModelSweeps& sweeps, Doubles* gradient) const {
  const int last = sweeps.sweeps();
  const int summed = rule_.integrates ? last : last - 1;
  const double with_gradient = gradient != nullptr ? 2 : 0;
  double sum = probe.floor;
  sweeps.move_to({probe.z});
  for (const Stages& start : starts_) {
    sweeps.run(probe.Q, 0, start.data());
    if (probe.turn == 0) {
      const Point result = sweeps.result();
      sum += std::norm(result);
      sweeps.seed_result(with_gradient * std::conj(result));
      for (int m = 0; m < rule_.size; ++m) {
        const Point error = node_share * sweeps.after(last)[m];
        sum += std::norm(error);
        sweeps.seed(last, m, with_gradient * node_share * std::conj(error));
      }
    }
    for (int row = 0; row < length(leaks_) && probe.turn > 0; ++row) {
      Point leak = 0;
      for (int m = 0; m < rule_.size; ++m) leak += leaks_[row][m] * sweeps.after(summed)[m];
      sum += std::norm(leak);
      for (int m = 0; m < rule_.size; ++m)
        sweeps.seed(summed, m, with_gradient * leaks_[row][m] * std::conj(leak));
    }
    if (gradient != nullptr) sweeps.add_gradient(probe.Q, *gradient);
  }
  return sum;
}

double StiffModel::log_error(const Doubles& diagonals, Doubles* gradient) const {
  ModelSweeps sweeps(rule_, diagonals);
  Doubles own(diagonals.size());
  Doubles total(diagonals.size());
  double mean = 0;
  for (const Probe& probe : probes_) {
    std::ranges::fill(own, 0);
    const double square = squared_error(probe, sweeps, gradient != nullptr ? &own : nullptr);
    const double term = probe.weight * std::pow(square / probe.baseline, mean_power / 2);
    mean += term;
    for (int i = 0; i < length(own); ++i) total[i] += term * own[i] / (2 * square);
  }
  for (int i = 0; i < length(total) && gradient != nullptr; ++i) (*gradient)[i] += total[i] / mean;
  return std::log(mean) / mean_power;
}

}  // namespace

SmoothObjective stiff_error_objective(const ApproxCollocation& rule, const SpectrumShape& spectrum,
                                      const Doubles& baseline) {
  const auto log_error = [model = StiffModel(rule, spectrum, baseline)](const Doubles& diagonals,
                                                                        Doubles* gradient) {
    return model.log_error(diagonals, gradient);
  };
  return {log_error, [=](const Doubles& diagonals) { return log_error(diagonals, nullptr); }};
}

}  // namespace sdckit::detail
