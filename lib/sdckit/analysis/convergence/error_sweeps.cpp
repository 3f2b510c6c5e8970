#include "sdckit/analysis/convergence/error_sweeps.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sdckit/number/roots/roots.hpp"

namespace sdckit::detail {
namespace {

Point reciprocal(Point z) { return std::conj(z) * (1 / std::norm(z)); }

/// A sequence that ends is listed whole, since its last sweep decides the rate.
int distinct_sweeps(const Scheme& scheme, int most_sweeps) {
  if (scheme.preconditioner().divisor_step == 0) most_sweeps = limits::sweeps;
  int count = 1;
  while (count < most_sweeps &&
         !(scheme.repeats(count + 1) && scheme.parts().back()->repeats(count + 1)))
    ++count;
  return count;
}

}  // namespace

ErrorSweeps::ErrorSweeps(const Scheme& scheme, ConvergenceMeasure measure, int most_sweeps)
    : sweeps_(ApproxSweeps::of(scheme, distinct_sweeps(scheme, most_sweeps))),
      measure_(measure),
      is_triangular_(!scheme.sweep(1).is_Q) {
  const PrecisionScope precision(128 + 4L * scheme.size());
  Q_ = approx(scheme.rule().Q().entries());
}

void ErrorSweeps::solve_full(const PointPair& at, const std::vector<double>& A,
                             const std::vector<double>& B, Stages& b) const {
  const int n = size();
  // Left uninitialised on purpose: clearing it would cost more than a small solve.
  std::array<double, 2 * limits::convergence_nodes * limits::convergence_nodes> storage;
  auto* matrix = reinterpret_cast<Point*>(storage.data());
  for (int i = 0; i < n * n; ++i)
    matrix[i] = -at.z * A[i] - (B.empty() ? 0.0 : at.z_explicit * B[i]);
  for (int i = 0; i < n; ++i) matrix[i * n + i] += 1;
  for (int i = 0; i < n; ++i) {
    int pivot = i;
    for (int row = i + 1; row < n; ++row) {
      if (std::norm(matrix[row * n + i]) > std::norm(matrix[pivot * n + i])) pivot = row;
    }
    if (pivot != i) std::swap_ranges(matrix + i * n, matrix + i * n + n, matrix + pivot * n);
    std::swap(b[i], b[pivot]);
    matrix[i * n + i] = reciprocal(matrix[i * n + i]);
    for (int row = i + 1; row < n; ++row) {
      const Point factor = times(matrix[row * n + i], matrix[i * n + i]);
      for (int j = i + 1; j < n; ++j) matrix[row * n + j] -= times(factor, matrix[i * n + j]);
      b[row] -= times(factor, b[i]);
    }
  }
  for (int i = n - 1; i >= 0; --i) {
    for (int j = i + 1; j < n; ++j) b[i] -= times(matrix[i * n + j], b[j]);
    b[i] = times(b[i], matrix[i * n + i]);
  }
}

void ErrorSweeps::apply(const PointPair& at, int index, Stages& error) const {
  const int n = size();
  const Stages old = error;
  const auto slope = [&](const std::vector<double>& own, const std::vector<double>& rest, int i) {
    Point sum = 0;
    for (int j = 0; j < n; ++j) sum += rest[i * n + j] * old[j];
    for (int j = 0; j < i && is_triangular_; ++j) sum += own[i * n + j] * error[j];
    return sum;
  };
  const std::vector<double>& q_delta = sweeps_.q_deltas[index];
  const bool is_split = at.z_explicit != 0.0;
  for (int i = 0; i < n; ++i) {
    Point side = times(at.z, slope(q_delta, sweeps_.rests[index], i));
    if (is_split)
      side += times(at.z_explicit,
                    slope(sweeps_.explicit_q_deltas[index], sweeps_.explicit_rests[index], i));
    error[i] = is_triangular_ ? times(side, reciprocal(1.0 - at.z * q_delta[i * n + i])) : side;
  }
  if (!is_triangular_ && is_split) solve_full(at, q_delta, sweeps_.explicit_q_deltas[index], error);
}

ErrorSweeps::Stages ErrorSweeps::start_at(const PointPair& at) const {
  const int n = size();
  const Point z = at.z + at.z_explicit;
  Stages error{};
  // 1 − U = −(I − zQ)⁻¹·zQ·1, which does not cancel for a small z.
  for (int i = 0; i < n; ++i)
    error[i] = sweeps_.start == 0 ? -1 : -z * std::accumulate(&Q_[i * n], &Q_[i * n] + n, 0.0);
  solve_full({z}, Q_, {}, error);
  return error;
}

Points ErrorSweeps::first_error(const PointPair& at) const {
  const Stages error = start_at(at);
  return {error.begin(), error.begin() + size()};
}

void ErrorSweeps::follow(const PointPair& at, std::span<double> values) const {
  const int n = size();
  const Point z = at.z + at.z_explicit;
  Stages error = start_at(at);
  for (int k = 0; k < length(values); ++k) {
    const Stages old = measure_ == ConvergenceMeasure::increment ? error : Stages();
    apply(at, std::min(k, listed() - 1), error);
    double square = 0;
    for (int i = 0; i < n; ++i) {
      Point integral = 0;
      for (int j = 0; j < n && measure_ == ConvergenceMeasure::residual; ++j)
        integral += Q_[i * n + j] * error[j];
      const double own = std::norm(error[i] - old[i] - times(z, integral));
      if (!(own <= square)) square = std::isnan(own) ? HUGE_VAL : own;
    }
    values[k] = std::sqrt(square);
    const bool is_gone = square < 1e-290 &&
                         std::ranges::all_of(error, [](Point e) { return std::norm(e) < 1e-290; });
    if (!is_gone && square < 1e200) continue;
    // Beyond these sizes a square leaves the range of double.
    std::fill(values.begin() + k, values.end(), square < 1 ? 0 : HUGE_VAL);
    return;
  }
}

double ErrorSweeps::measure_after(const PointPair& at, int sweeps) const {
  std::vector<double> values(sweeps);
  follow(at, values);
  return values.back();
}

double ErrorSweeps::radius(const PointPair& at, int k) const {
  Points transposed;
  for (int j = 0; j < size(); ++j) {
    Stages column{};
    column[j] = 1;
    apply(at, std::min(k, listed()) - 1, column);
    transposed.insert(transposed.end(), column.begin(), column.begin() + size());
  }
  const double found = approx_spectral_radius(transposed, size());
  return std::isnan(found) ? HUGE_VAL : found;
}

std::vector<double> ErrorSweeps::distinct_diagonals(int count) const {
  std::vector<double> entries;
  for (int k = 0; k < std::min(count, listed()); ++k) {
    for (int i = 0; i < size(); ++i) entries.push_back(sweeps_.q_deltas[k][i * size() + i]);
  }
  std::erase(entries, 0.0);
  std::ranges::sort(entries);
  const auto are_equal = [](double a, double b) { return std::abs(a - b) <= 1e-15 * std::abs(a); };
  entries.erase(std::unique(entries.begin(), entries.end(), are_equal), entries.end());
  return entries;
}

int ErrorSweeps::solves_in_series(int count) const {
  if (!is_triangular_) return count;
  const int n = size();
  int total = 0;
  for (int k = 0; k < count; ++k) {
    const int index = std::min(k, listed() - 1);
    const std::vector<double>& q_delta = sweeps_.q_deltas[index];
    std::vector<int> depths(n);
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < i; ++j) {
        const bool waits =
            q_delta[i * n + j] != 0 || (!sweeps_.explicit_q_deltas.empty() &&
                                        sweeps_.explicit_q_deltas[index][i * n + j] != 0);
        if (waits) depths[i] = std::max(depths[i], depths[j]);
      }
      if (q_delta[i * n + i] != 0) ++depths[i];
    }
    total += std::ranges::max(depths);
  }
  return total;
}

}  // namespace sdckit::detail
