// The objective imex-error. Its four points alone can be fitted at the cost of all others, so the
// search also counts a shorter step, and the stiff model.
#include "sdckit/design/gradient/smooth_objective.hpp"

namespace sdckit::detail {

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
