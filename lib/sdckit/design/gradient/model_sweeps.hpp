// Diagonal sweeps on a scalar linear problem, with exact derivatives by the entries of the
// diagonals.
#pragma once

#include <array>
#include <complex>

#include "sdckit/design/screen/approx_collocation.hpp"
#include "sdckit/limits.hpp"

namespace sdckit::detail {

using Point = std::complex<double>;
using Stages = std::array<Point, limits::design_nodes>;

/// Workspace for one thread. It keeps references to the rule and the diagonals, which hold sweep
/// after sweep.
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

  /// After a run, these name a real function by its differential: the sum of Re(seed·d stage).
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

}  // namespace sdckit::detail
