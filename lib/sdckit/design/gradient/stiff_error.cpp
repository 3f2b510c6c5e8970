// The objective stiff-error.
#include "sdckit/design/gradient/smooth_objective.hpp"

namespace sdckit::detail {

SmoothObjective stiff_error_objective(const ApproxCollocation& rule, const SpectrumShape& spectrum,
                                      const Doubles& baseline) {
  const auto log_error = [model = StiffModel(rule, spectrum, baseline)](const Doubles& diagonals,
                                                                        Doubles* gradient) {
    return model.log_error(diagonals, gradient);
  };
  return {log_error, [=](const Doubles& diagonals) { return log_error(diagonals, nullptr); }};
}

}  // namespace sdckit::detail
