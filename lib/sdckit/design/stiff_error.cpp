// The objective stiff-error.
#include "sdckit/design/gradient/models.hpp"
#include "sdckit/design/searches.hpp"

namespace sdckit::detail {

SmoothObjective stiff_error_objective(const Search& search, const Doubles& baseline) {
  const auto log_error = [model =
                              StiffModel(search.screen.rule(), search.options.spectrum, baseline)](
                             const Doubles& diagonals, Doubles* gradient) {
    return model.log_error(diagonals, gradient);
  };
  return {log_error, [=](const Doubles& diagonals) { return log_error(diagonals, nullptr); }};
}

}  // namespace sdckit::detail
