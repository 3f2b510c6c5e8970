// The objective imex-error. Its four points alone can be fitted at the cost of all others, so the
// search also counts a shorter step, and the stiff model.
#include "sdckit/design/models/smooth_objective.hpp"

#include <cmath>

namespace sdckit::detail {
namespace {

/// |R − exp(z_I + z_E)| for resolved waves, z_I = ±i/2 and ±i, in a slow flow, z_E = i/10, all
/// times `scale`: the logarithm of the `power`-norm over those four. Adds its gradient, if there is
/// one.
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

}  // namespace

SmoothObjective imex_error_objective(const ApproxCollocation& rule, const SpectrumShape& spectrum,
                                     const Doubles& baseline) {
  constexpr double short_step = 0.2;
  constexpr double short_step_share = 0.4;
  constexpr double stiff_share = 0.25;
  // The powers of two norms over those points: one is smooth, and one is the maximum.
  constexpr double smooth = 16;
  constexpr double sharp = 1e9;
  const auto log_error = [&rule, stiff = stiff_error_objective(rule, spectrum, baseline).log_error](
                             const Doubles& diagonals, Doubles* gradient) {
    const auto weigh = [&](double factor) {
      for (int i = 0; i < length(diagonals) && gradient != nullptr; ++i) (*gradient)[i] *= factor;
    };
    const double of_stiff = stiff(diagonals, gradient);
    weigh(stiff_share / short_step_share);
    const double of_short_steps = log_wave_error(rule, diagonals, smooth, short_step, gradient);
    weigh(short_step_share);
    return stiff_share * of_stiff + short_step_share * of_short_steps +
           log_wave_error(rule, diagonals, smooth, 1, gradient);
  };
  return {log_error, [&rule](const Doubles& diagonals) {
            return log_wave_error(rule, diagonals, sharp, 1, nullptr);
          }};
}

}  // namespace sdckit::detail
