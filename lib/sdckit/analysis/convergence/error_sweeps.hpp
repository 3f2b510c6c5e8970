// The error of the sweeps on u′ = λu with u(0) = 1. With the collocation solution U = (I − zQ)⁻¹·1,
// it starts as 1 − U, or −U from zero, and each sweep multiplies it by its K(z). Following the
// error itself, and not the stages, keeps its digits however small it gets.
#pragma once

#include <array>
#include <span>

#include "sdckit/analysis/convergence/point_sets.hpp"
#include "sdckit/method/approx_sweeps.hpp"

namespace sdckit::detail {

/// z_I and z_E. For a method that is not IMEX, the second is 0.
struct PointPair {
  Point z;
  Point z_explicit{};
};

/// The sweeps of a scheme in double precision, up to the last that differs. Threads may share it.
class ErrorSweeps {
 public:
  ErrorSweeps(const Scheme& scheme, ConvergenceMeasure measure, int most_sweeps);

  /// Writes the measure after sweeps 1, 2, … into `values`. From an overflow on, it is infinite.
  void follow(const PointPair& at, std::span<double> values) const;
  /// The error before the first sweep.
  Points first_error(const PointPair& at) const;
  double measure_after(const PointPair& at, int sweeps) const;
  /// ρ(K(z)) of sweep k, counted from 1. Infinite at a pole.
  double radius(const PointPair& at, int k) const;

  int size() const { return sweeps_.size; }
  /// After this sweep, all are the same or there are no more.
  int listed() const { return length(sweeps_.q_deltas); }
  /// The diagonal entries of the first `count` sweeps that are not 0, each once.
  std::vector<double> distinct_diagonals(int count) const;
  /// The longest chain of solves that wait for one another in those sweeps.
  int solves_in_series(int count) const;

 private:
  using Stages = std::array<Point, limits::convergence_nodes>;

  /// Overwrites b with (I − z·A − z_explicit·B)⁻¹b. B may be empty.
  void solve_full(const PointPair& at, const std::vector<double>& A, const std::vector<double>& B,
                  Stages& b) const;
  Stages start_at(const PointPair& at) const;
  /// Multiplies the error by K(z) of the listed sweep `index`.
  void apply(const PointPair& at, int index, Stages& error) const;

  ApproxSweeps sweeps_;
  std::vector<double> Q_;
  ConvergenceMeasure measure_;
  bool is_triangular_;
};

}  // namespace sdckit::detail
