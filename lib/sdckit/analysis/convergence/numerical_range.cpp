// The numerical range is convex, and the line Re(exp(−iθ)·z) = s touches it when s is the largest
// eigenvalue of the Hermitian part of exp(−iθ)·A (Johnson, SIAM J. Numer. Anal. 15, 1978). Such
// lines bound a polygon round it. Angles are halved for as long as that cuts corners off.
#include <Eigen/Eigenvalues>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <random>

#include "sdckit/kernel/point_sets.hpp"
#include "sdckit/support/parallel.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit {
namespace {

using namespace detail;
using Sparse = Eigen::SparseMatrix<Point, Eigen::RowMajor>;

/// Distances count against max(1, |z|), the scale on which the number of sweeps varies.
constexpr double accuracy = 0.005;

/// Gershgorin's upper bound on the eigenvalues.
double largest_disc(const Sparse& hermitian) {
  double bound = -HUGE_VAL;
  for (int i = 0; i < hermitian.rows(); ++i) {
    double edge = 0;
    for (Sparse::InnerIterator entry(hermitian, i); entry; ++entry)
      edge += entry.col() == i ? entry.value().real() : std::abs(entry.value());
    bound = std::max(bound, edge);
  }
  return bound;
}

/// Lanczos's recurrence reduces the matrix to a tridiagonal one, whose eigenvalues Eigen finds. The
/// largest of those rises to the true one, and its error falls at least as 1/steps². So what it
/// gained in the last half of the steps is added as a margin.
double largest_eigenvalue(const Sparse& hermitian) {
  constexpr int most_steps = 2048;
  const double bound = largest_disc(hermitian);
  const double noise = 1e-13 * hermitian.norm();
  std::mt19937 random(1);
  Eigen::VectorXcd current(hermitian.rows());
  for (Point& entry : current) entry = std::polar(1.0, 1e-3 * static_cast<double>(random() % 6283));
  current.normalize();
  Eigen::VectorXcd previous = Eigen::VectorXcd::Zero(current.size());
  Eigen::VectorXcd next;
  Eigen::VectorXd diagonal(most_steps);
  Eigen::VectorXd beside(most_steps);
  double before = -HUGE_VAL;
  for (int steps = 1;; ++steps) {
    checkpoint();
    next.noalias() = hermitian * current;
    diagonal[steps - 1] = current.dot(next).real();
    next -= diagonal[steps - 1] * current + (steps > 1 ? beside[steps - 2] : 0) * previous;
    beside[steps - 1] = next.norm();
    const bool is_exhausted = beside[steps - 1] <= noise;
    if (is_exhausted || (steps >= 32 && (steps & (steps - 1)) == 0)) {
      // Eigen's test for convergence expects entries of about the size 1.
      const double scale =
          diagonal.head(steps).cwiseAbs().maxCoeff() + beside.head(steps).maxCoeff() + 1e-300;
      Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
      solver.computeFromTridiagonal(diagonal.head(steps) / scale, beside.head(steps - 1) / scale,
                                    Eigen::EigenvaluesOnly);
      if (solver.info() != Eigen::Success) throw SolverError("the eigensolver did not converge");
      const double found = scale * solver.eigenvalues()[steps - 1];
      const double above =
          is_exhausted ? found : std::min(bound, found + std::max(0.0, found - before) / 2);
      if (above - found <= accuracy * std::max(1.0, std::abs(found)) || steps == most_steps)
        return above;
      before = found;
    }
    previous.swap(current);
    current = next * (1 / beside[steps - 1]);
  }
}

/// For each angle θ, the line Re(exp(−iθ)·z) = that value.
using Lines = std::map<double, double>;

Point corner(const Lines::value_type& a, const Lines::value_type& b) {
  const double turn = b.first - a.first;
  return std::polar(1.0, a.first) *
         Point(a.second, (b.second - a.second * std::cos(turn)) / std::sin(turn));
}

/// Sets to 0 a part that is only the rounding error of the turns.
Point cleaned(Point z, double size) {
  const auto part = [&](double x) { return std::abs(x) <= 1e-12 * size ? 0 : x; };
  return {part(z.real()), part(z.imag())};
}

Sparse sparse_of(const OperatorMatrix& matrix, double factor) {
  require_range("the number of rows", matrix.size, 1, limits::matrix_rows);
  require_range("the number of entries", std::ssize(matrix.entries), 0, limits::spectrum_points);
  std::vector<Eigen::Triplet<Point>> triplets;
  for (const auto& [row, column, value] : matrix.entries) {
    if (std::min(row, column) < 0 || std::max(row, column) >= matrix.size)
      throw InputError("an entry lies outside the matrix");
    if (!std::isfinite(std::abs(value))) throw InputError("an entry of the matrix is not finite");
    if (std::abs(factor * value) > 1e12)
      throw LimitError("the step size times an entry exceeds the limit of 1e12");
    if (value != 0.0) triplets.emplace_back(row, column, factor * value);
  }
  Sparse sparse(matrix.size, matrix.size);
  sparse.setFromTriplets(triplets.begin(), triplets.end());
  return sparse;
}

}  // namespace

SpectrumShape numerical_range(const OperatorMatrix& matrix, double step_size) {
  if (!(step_size > 0) || std::isinf(step_size)) throw InputError("the step size must be positive");
  const Phase phase("the numerical range");
  const Sparse A = sparse_of(matrix, step_size);
  const Sparse adjoint = A.adjoint();
  const Sparse re = 0.5 * (A + adjoint);
  const Sparse im = Point(0, -0.5) * (A - adjoint);
  // The range of a real matrix is its own mirror image, so its upper half is enough.
  const bool is_real = std::ranges::all_of(
      matrix.entries, [](const auto& entry) { return entry.value.imag() == 0; });
  constexpr double quarter = std::numbers::pi / 2;
  std::vector<double> angles{0, quarter, 2 * quarter};
  if (!is_real) angles.insert(angles.end(), {3 * quarter, 4 * quarter});
  Lines lines;
  for (int level = 0; !angles.empty() && level < 14; ++level) {
    std::vector<double> found(angles.size());
    parallel_for(length(angles), [&](int i) {
      const Point turn = cleaned(std::polar(1.0, angles[i]), 1);
      found[i] = largest_eigenvalue((turn.real() * re + turn.imag() * im).pruned());
    });
    std::vector<double> finer;
    for (int i = 0; i < length(angles); ++i) {
      const auto line = lines.emplace(angles[i], found[i]).first;
      if (level == 0) continue;
      const Point tip = corner(*std::prev(line), *std::next(line));
      const double cut = std::real(tip * std::polar(1.0, -angles[i])) - found[i];
      if (cut > 2 * accuracy * std::max(std::abs(tip), std::min(1.0, A.norm()) / 10))
        finer.insert(finer.end(), {(std::prev(line)->first + angles[i]) / 2,
                                   (angles[i] + std::next(line)->first) / 2});
    }
    // A box with a side of length 0 is the range itself.
    const double width = lines.at(0) + lines.at(2 * quarter);
    const double height = lines.at(quarter) + lines.at(is_real ? quarter : 3 * quarter);
    for (int i = 1; level == 0 && i < length(angles) && std::min(width, height) > 0; ++i)
      finer.push_back(angles[i] - quarter / 2);
    angles = finer;
  }
  double size = 0;
  for (const auto& [angle, distance] : lines) size = std::max(size, std::abs(distance));
  // Clipping copes with a line that its margin has moved beyond the corner of its neighbours.
  const double bottom = -lines.at(is_real ? quarter : 3 * quarter);
  Points polygon{{lines.at(0), bottom},
                 {lines.at(0), lines.at(quarter)},
                 {-lines.at(2 * quarter), lines.at(quarter)},
                 {-lines.at(2 * quarter), bottom}};
  const auto clip = [&](double angle, double distance) {
    const auto excess = [&](Point z) {
      return std::real(z * std::polar(1.0, -angle)) - distance - 1e-14 * size;
    };
    Points kept;
    for (int i = 0; i < length(polygon); ++i) {
      const Point from = polygon[i];
      const Point to = polygon[(i + 1) % length(polygon)];
      if (excess(from) <= 0) kept.push_back(from);
      if ((excess(from) <= 0) != (excess(to) <= 0))
        kept.push_back(from + (to - from) * (excess(from) / (excess(from) - excess(to))));
    }
    if (!kept.empty()) polygon = kept;
  };
  for (const auto& [angle, distance] : lines) {
    clip(angle, distance);
    if (is_real) clip(-angle, distance);
  }
  for (Point& z : polygon) z = cleaned(z, size);
  return {.points = convex_hull(polygon), .fills_hull = true};
}

}  // namespace sdckit
