// What a sequence of diagonals loses in accuracy, on model problems and in double precision.
#pragma once

#include "sdckit/design.hpp"
#include "sdckit/design/gradient/model_sweeps.hpp"

namespace sdckit::detail {

/// Smooth solutions of stiff problems. docs/design.md describes the model.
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
