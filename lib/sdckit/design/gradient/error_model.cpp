// What a sequence of diagonals loses in accuracy, on model problems and in double precision.
// On a smooth solution g, the start's error at the nodes is a Taylor series in τ without a constant
// term, and the sweeps multiply it by the K(z). That is so whether the start copies or evaluates f.
//
// When the stiff eigenvector turns by α in a step, the slopes at two nodes meet at an angle, so Q
// gets the factors cos α(τ_m − τ_j). The slopes from which the result is summed also leak into the
// slow direction, where no later step damps them. With the last-node update those are the slopes
// before the last sweep, which is why a nilpotent K_S is not enough.
#include "sdckit/design/gradient/models.hpp"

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

}  // namespace

StiffModel::StiffModel(const ApproxCollocation& rule, const SpectrumShape& spectrum,
                       const Doubles& baseline)
    : rule_(rule) {
  for (int j = 1; j <= std::max(rule.size, 3); ++j) {
    Stages start{};
    Doubles leak(rule.size);
    for (int m = 0; m < rule.size; ++m) {
      start[m] = std::pow(pace * rule.nodes[m], j) / std::tgamma(j + 1);
      leak[m] = rule.weights[m] * (1 - std::pow(rule.nodes[m], j)) / std::tgamma(j + 1);
    }
    if (j <= rule.size) starts_.push_back(start);
    if (j <= 3) leaks_.push_back(leak);
  }
  const double largest = spectrum.largest ? spectrum.largest->as<double>() : 3000;
  const double smallest = std::min(1.0, largest / 10);
  const double degrees = spectrum.degrees ? spectrum.degrees->as<double>() : 80;
  const Point edge = ray_direction(degrees);
  constexpr int count = 14;
  for (int i = 0; i < count; ++i) {
    const double size = smallest * std::pow(largest / smallest, i / (count - 1.0));
    if (spectrum.degrees ? degrees > 0 : i < 10)
      add_probe(size * edge, spectrum.degrees ? 1 : 0.2, 0);
    if (spectrum.is_edge_only) continue;
    add_probe(-size, size < 10 ? 1 : 0.5, 0);
    if (size >= 10) {
      // A start that evaluates f is |z| times further off, so the floor counts for that much less.
      add_probe(-size, 0.5, 0);
      probes_.back().floor /= size * size;
    }
    if (i % 2 == 0 || size < 5) continue;
    for (const double turn : {0.3, 0.8}) add_probe(-size * (spectrum.largest ? 1 : 10), 1.5, turn);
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
  const double share = turn > 0 ? 0.01 : 1.5;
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

double log_wave_error(const ApproxCollocation& rule, const Doubles& diagonals, double power,
                      double scale, Doubles* gradient) {
  const Point slow(0, 0.1 * scale);
  const std::array fast{Point(0, -scale), Point(0, -scale / 2), Point(0, scale / 2),
                        Point(0, scale)};
  ModelSweeps sweeps(rule, diagonals);
  Stages ones;
  ones.fill(1);
  const auto error_at = [&](Point z) {
    sweeps.move_to({z, slow});
    sweeps.run(rule.Q, 1, ones.data());
    return sweeps.result() + (rule.integrates ? 1.0 : 0.0) - std::exp(z + slow);
  };
  double largest = 1e-300;
  for (const Point z : fast) largest = std::max(largest, std::abs(error_at(z)));
  double sum = 0;
  for (const Point z : fast) sum += std::pow(std::abs(error_at(z)) / largest, power);
  for (int i = 0; i < length(fast) && gradient != nullptr; ++i) {
    const Point error = error_at(fast[i]) / largest;
    sweeps.seed_result(std::conj(error) * std::pow(std::abs(error), power - 2) / (sum * largest));
    sweeps.add_gradient(rule.Q, *gradient);
  }
  return std::log(largest) + std::log(sum) / power;
}

}  // namespace sdckit::detail
