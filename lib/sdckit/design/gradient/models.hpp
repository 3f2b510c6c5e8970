// The model problems of the search with gradients.
#pragma once

#include <array>

#include "sdckit/design.hpp"
#include "sdckit/design/screen/approx_analysis.hpp"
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

  void add_probe(Point z, double weight, double turn);
  double squared_error(const Probe& probe, ModelSweeps& sweeps, Doubles* gradient) const;

  const ApproxCollocation& rule_;
  /// The errors of the start, and the rows that give the error along the slow eigenvector.
  std::vector<Stages> starts_;
  std::vector<Doubles> leaks_;
  std::vector<Probe> probes_;
};

/// |R − exp(z_I + z_E)| for resolved waves, z_I = ±i/2 and ±i, in a slow flow, z_E = i/10, all
/// times `scale`: the logarithm of the `power`-norm over those four. Adds its gradient, if there is
/// one.
double log_wave_error(const ApproxCollocation& rule, const Doubles& diagonals, double power,
                      double scale, Doubles* gradient);

}  // namespace sdckit::detail
