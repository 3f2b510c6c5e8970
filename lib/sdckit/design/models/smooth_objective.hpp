// What the search with gradients can minimise. Each objective has a file of its own.
#pragma once

#include <array>
#include <functional>

#include "sdckit/design.hpp"
#include "sdckit/design/models/approx_analysis.hpp"
#include "sdckit/kernel/adjoint.hpp"
#include "sdckit/limits.hpp"

namespace sdckit::detail {

using Stages = std::array<Point, limits::design_nodes>;

/// Diagonal sweeps on a scalar linear problem. It refers to the rule.
class ModelSweeps : public SweepTape<Point> {
 public:
  ModelSweeps(const ApproxCollocation& rule, const Doubles& diagonals)
      : SweepTape(rule.sweeps_with(diagonals), length(diagonals) / rule.size), rule_(rule) {}

  /// The step's result, without the u₀ of a quadrature; and seed() for it.
  Point result() const { return output_of(rule_, at(), after(sweeps())); }
  void seed_result(Point factor) {
    if (rule_.integrates) factor = times(factor, at().z + at().z_explicit);
    for (int m = 0; m < rule_.size; ++m) seed(sweeps(), m, factor * rule_.output[m]);
  }

 private:
  const ApproxCollocation& rule_;
};

/// An error of the diagonals of all K sweeps, with no error bound. Threads may share it.
struct SmoothObjective {
  /// The logarithm of what is minimised. Adds its gradient, if there is one.
  std::function<double(const Doubles& diagonals, Doubles* gradient)> log_error;
  /// The logarithm of what is reported.
  std::function<double(const Doubles& diagonals)> log_reported;
};

/// `baseline` holds the diagonals against which errors are measured. `rule` must outlive the
/// result.
SmoothObjective stiff_error_objective(const ApproxCollocation& rule, const SpectrumShape& spectrum,
                                      const Doubles& baseline);
SmoothObjective imex_error_objective(const ApproxCollocation& rule, const SpectrumShape& spectrum,
                                     const Doubles& baseline);

}  // namespace sdckit::detail
