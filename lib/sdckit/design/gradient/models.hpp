// The model problems of the search with gradients.
#pragma once

#include <array>
#include <complex>

#include "sdckit/design.hpp"
#include "sdckit/design/screen/approx_analysis.hpp"
#include "sdckit/limits.hpp"

namespace sdckit::detail {

using Point = std::complex<double>;
using Stages = std::array<Point, limits::design_nodes>;

/// Workspace for one thread. It refers to the rule, and to the diagonals, stored sweep by sweep.
class ModelSweeps {
 public:
  ModelSweeps(const ApproxCollocation& rule, const Doubles& diagonals);

  int sweeps() const { return sweeps_; }
  void move_to(Point z, Point z_explicit = 0);

  /// Sweeps from `start` with this matrix for Q. The source is 1 for a solution, 0 for an error.
  void run(const Doubles& Q, double source, const Stages& start);
  const Stages& after(int k) const { return stages_[k]; }
  /// The step's result, without the u₀ of a quadrature.
  Point result() const;

  /// After a run, these define the real function f to differentiate: df = Σ Re(factor·d(stage)).
  void seed(int k, int node, Point factor) { seeds_[k][node] += factor; }
  void seed_result(Point factor);
  /// Adds that function's derivatives by the diagonals, in one pass back through the sweeps.
  void add_gradient(const Doubles& Q, Doubles& gradient);

 private:
  Point result_factor() const { return rule_.integrates ? z_ + z_explicit_ : 1; }

  const ApproxCollocation& rule_;
  const Doubles& diagonals_;
  int sweeps_;
  Point z_;
  Point z_explicit_;
  /// 1/(1 − z·d)
  std::array<Stages, limits::design_sweeps> inverses_;
  std::array<Stages, limits::design_sweeps + 1> stages_;
  std::array<Stages, limits::design_sweeps + 1> seeds_;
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
