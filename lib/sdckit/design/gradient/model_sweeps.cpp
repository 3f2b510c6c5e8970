// Diagonal sweeps on a scalar linear problem, with exact derivatives by the diagonals' entries.
#include "sdckit/design/gradient/models.hpp"

#include <utility>

#include "sdckit/method/approx_sweeps.hpp"

namespace sdckit::detail {

ModelSweeps::ModelSweeps(const ApproxCollocation& rule, const Doubles& diagonals)
    : rule_(rule), diagonals_(diagonals), sweeps_(length(diagonals) / rule.size) {}

void ModelSweeps::move_to(Point z, Point z_explicit) {
  z_ = z;
  z_explicit_ = z_explicit;
  for (int k = 0; k < sweeps_; ++k) {
    for (int m = 0; m < rule_.size; ++m) {
      const Point pivot = 1.0 - z * diagonals_[k * rule_.size + m];
      inverses_[k][m] = std::conj(pivot) / std::norm(pivot);
    }
  }
}

void ModelSweeps::run(const Doubles& Q, double source, const Stages& start) {
  const int size = rule_.size;
  stages_[0] = start;
  for (int k = 0; k < sweeps_; ++k) {
    const Stages& old = stages_[k];
    Stages& next = stages_[k + 1];
    for (int m = 0; m < size; ++m) {
      Point sum = 0;
      for (int j = 0; j < size; ++j) sum += Q[m * size + j] * old[j];
      Point side = source + times(z_, sum - diagonals_[k * size + m] * old[m]);
      for (int j = 0; j < m && !rule_.explicit_q_deltas.empty(); ++j)
        sum += rule_.explicit_q_deltas[k][m * size + j] * (next[j] - old[j]);
      if (z_explicit_ != 0.0) side += times(z_explicit_, sum);
      next[m] = times(side, inverses_[k][m]);
    }
  }
}

Point ModelSweeps::result() const {
  Point sum = 0;
  for (int m = 0; m < rule_.size; ++m) sum += rule_.output[m] * stages_[sweeps_][m];
  return result_factor() * sum;
}

void ModelSweeps::seed_result(Point factor) {
  for (int m = 0; m < rule_.size; ++m) seed(sweeps_, m, factor * result_factor() * rule_.output[m]);
}

void ModelSweeps::add_gradient(const Doubles& Q, Doubles& gradient) {
  const int size = rule_.size;
  for (int k = sweeps_ - 1; k >= 0; --k) {
    Stages& later = seeds_[k + 1];
    Stages& earlier = seeds_[k];
    for (int m = size - 1; m >= 0; --m) {
      const Point of_side = times(std::exchange(later[m], 0), inverses_[k][m]);
      const Point implicit = times(of_side, z_);
      const Point other = times(of_side, z_explicit_);
      gradient[k * size + m] += times(implicit, stages_[k + 1][m] - stages_[k][m]).real();
      for (int j = 0; j < size; ++j) earlier[j] += Q[m * size + j] * (implicit + other);
      earlier[m] -= diagonals_[k * size + m] * implicit;
      for (int j = 0; j < m && !rule_.explicit_q_deltas.empty(); ++j) {
        const Point share = rule_.explicit_q_deltas[k][m * size + j] * other;
        later[j] += share;
        earlier[j] -= share;
      }
    }
  }
  seeds_[0] = {};
}

}  // namespace sdckit::detail
