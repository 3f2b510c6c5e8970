// Sweeps forwards on the error, and gets all derivatives from one pass back through the sweeps.
#include <algorithm>
#include <cmath>

#include "sdckit/design/sweeps/fewest_sweeps.hpp"

namespace sdckit::detail {

constexpr int lane_count = 4;

/// A complex number at each of several points, stored so that the compiler can use vectors.
struct Lanes {
  std::array<double, lane_count> re{};
  std::array<double, lane_count> im{};

  void set(int lane, Point z) {
    re[lane] = z.real();
    im[lane] = z.imag();
  }
  double norm(int lane) const { return re[lane] * re[lane] + im[lane] * im[lane]; }
  void add(double factor, const Lanes& x) {
    for (int i = 0; i < lane_count; ++i) re[i] += factor * x.re[i];
    for (int i = 0; i < lane_count; ++i) im[i] += factor * x.im[i];
  }
};

inline Lanes operator*(const Lanes& a, const Lanes& b) {
  Lanes result;
  for (int i = 0; i < lane_count; ++i) result.re[i] = a.re[i] * b.re[i] - a.im[i] * b.im[i];
  for (int i = 0; i < lane_count; ++i) result.im[i] = a.re[i] * b.im[i] + a.im[i] * b.re[i];
  return result;
}

/// The sweeps at `lane_count` samples, kept for the pass back.
class ErrorGradient::Block {
 public:
  Block(const ErrorGradient& model, const Doubles& diagonals, int sweeps)
      : model_(model),
        diagonals_(diagonals),
        n_(model.size_),
        sweeps_(sweeps),
        listed_(length(diagonals) / n_),
        inverses_(diagonals.size()),
        errors_(static_cast<std::size_t>(sweeps + 1) * n_),
        measures_(n_),
        later_(n_),
        earlier_(n_) {}

  /// Past the end of the samples, the lanes hold zeros.
  void sweep(const Samples& samples, int first) {
    for (int lane = 0; lane < lane_count; ++lane) {
      const bool exists = first + lane < length(samples);
      const Sample& sample = samples[exists ? first + lane : first];
      z_.set(lane, sample.at.z);
      z_explicit_.set(lane, sample.at.z_explicit);
      z_sum_.set(lane, sample.at.z + sample.at.z_explicit);
      for (int m = 0; m < n_; ++m) errors_[m].set(lane, exists ? sample.error[m] : 0);
      for (int i = 0; i < length(diagonals_); ++i) {
        const Point pivot = 1.0 - sample.at.z * diagonals_[i];
        inverses_[i].set(lane, std::conj(pivot) / std::norm(pivot));
      }
    }
    for (int k = 0; k < sweeps_; ++k) advance(k);
    const Lanes* last = &errors_[sweeps_ * n_];
    for (int m = 0; m < n_; ++m) {
      measures_[m] = last[m];
      if (model_.measure_ == ConvergenceMeasure::increment) measures_[m].add(-1, last[m - n_]);
      if (model_.measure_ == ConvergenceMeasure::residual)
        measures_[m].add(-1, z_sum_ * integral(m, last));
    }
  }

  double largest_square(int lane) const {
    double largest = 0;
    for (const Lanes& measure : measures_)
      largest = std::isnan(measure.norm(lane)) ? HUGE_VAL : std::max(largest, measure.norm(lane));
    return largest;
  }

  /// Returns Σ (|measure|²/scale)^(power/2), and adds its derivatives over `power` to the gradient.
  double add_gradient(double scale, int power, Doubles& gradient) {
    double sum = 0;
    std::vector<Lanes>& seeds = measures_;
    for (Lanes& seed : seeds) {
      for (int lane = 0; lane < lane_count; ++lane) {
        const double square = seed.norm(lane);
        double term = square / scale;
        for (int reached = 2; reached < power; reached *= 2) term = term < 1e-20 ? 0 : term * term;
        sum += term;
        seed.set(lane, term == 0 ? 0 : Point(seed.re[lane], -seed.im[lane]) * (term / square));
      }
    }
    later_ = seeds;
    std::ranges::fill(earlier_, Lanes());
    for (int m = 0; m < n_; ++m) {
      if (model_.measure_ == ConvergenceMeasure::increment) earlier_[m].add(-1, seeds[m]);
      for (int j = 0; j < n_ && model_.measure_ == ConvergenceMeasure::residual; ++j)
        later_[j].add(-model_.Q_[m * n_ + j], z_sum_ * seeds[m]);
    }
    for (int k = sweeps_ - 1; k >= 0; --k) go_back(k, gradient);
    return sum;
  }

 private:
  Lanes integral(int m, const Lanes* values) const {
    Lanes sum;
    for (int j = 0; j < n_; ++j) sum.add(model_.Q_[m * n_ + j], values[j]);
    return sum;
  }

  const double* explicit_row(int k, int m) const {
    const std::vector<Doubles>& all = model_.explicit_q_deltas_;
    return all.empty() ? nullptr : &all[std::min(k, length(all) - 1)][m * n_];
  }

  /// (1 − z·d)·e′ = z·(Q·e − d·e) + z_E·(Q·e + Q_E·(e′ − e)), row by row.
  void advance(int k) {
    const int offset = std::min(k, listed_ - 1) * n_;
    const Lanes* old = &errors_[k * n_];
    Lanes* next = &errors_[(k + 1) * n_];
    for (int m = 0; m < n_; ++m) {
      Lanes sum = integral(m, old);
      Lanes implicit = sum;
      implicit.add(-diagonals_[offset + m], old[m]);
      Lanes side = z_ * implicit;
      if (const double* row = explicit_row(k, m)) {
        for (int j = 0; j < m; ++j) {
          sum.add(row[j], next[j]);
          sum.add(-row[j], old[j]);
        }
        side.add(1, z_explicit_ * sum);
      }
      next[m] = side * inverses_[offset + m];
    }
  }

  /// The function has the differential Re Σ later·de′ + Re Σ earlier·de. This eliminates de′.
  void go_back(int k, Doubles& gradient) {
    const int offset = std::min(k, listed_ - 1) * n_;
    for (int m = n_ - 1; m >= 0; --m) {
      const Lanes of_side = later_[m] * inverses_[offset + m];
      Lanes both = of_side * z_;
      Lanes change = errors_[(k + 1) * n_ + m];
      change.add(-1, errors_[k * n_ + m]);
      for (const double part : (both * change).re) gradient[offset + m] += part;
      earlier_[m].add(-diagonals_[offset + m], both);
      if (const double* row = explicit_row(k, m)) {
        const Lanes other = of_side * z_explicit_;
        both.add(1, other);
        for (int j = 0; j < m; ++j) {
          later_[j].add(row[j], other);
          earlier_[j].add(-row[j], other);
        }
      }
      for (int j = 0; j < n_; ++j) earlier_[j].add(model_.Q_[m * n_ + j], both);
    }
    later_.swap(earlier_);
    std::ranges::fill(earlier_, Lanes());
  }

  const ErrorGradient& model_;
  const Doubles& diagonals_;
  int n_;
  int sweeps_;
  int listed_;
  Lanes z_;
  Lanes z_explicit_;
  Lanes z_sum_;
  /// 1/(1 − z·d) for each entry of the diagonals.
  std::vector<Lanes> inverses_;
  std::vector<Lanes> errors_;
  std::vector<Lanes> measures_;
  std::vector<Lanes> later_;
  std::vector<Lanes> earlier_;
};

ErrorGradient::ErrorGradient(const Scheme& scheme, ConvergenceMeasure measure)
    : exact_(scheme, measure, 1), size_(scheme.size()), measure_(measure) {
  const PrecisionScope precision(128 + 4L * size_);
  Q_ = approx(scheme.rule().Q().entries());
  if (const Scheme* part = scheme.explicit_part())
    explicit_q_deltas_ = ApproxSweeps::of(*part, length(part->preconditioner().sweeps)).q_deltas;
}

ErrorGradient::Samples ErrorGradient::samples_at(const std::vector<PointPair>& pairs) const {
  Samples samples;
  samples.reserve(pairs.size());
  for (const PointPair& at : pairs) samples.push_back({at, exact_.first_error(at)});
  return samples;
}

double ErrorGradient::log_norm(const Samples& samples, const Doubles& diagonals, int sweeps,
                               int power, Doubles& gradient) const {
  Block block(*this, diagonals, sweeps);
  gradient.assign(diagonals.size(), 0);
  // All terms are relative to the largest square so far, so that their powers cannot overflow.
  double scale = 1e-280;
  double sum = 1;
  for (int first = 0; first < length(samples); first += lane_count) {
    block.sweep(samples, first);
    double largest = 0;
    for (int lane = 0; lane < lane_count; ++lane)
      largest = std::max(largest, block.largest_square(lane));
    if (largest > 1e280) {
      gradient.assign(diagonals.size(), 0);
      return std::log(1e150);
    }
    const double ratio = std::pow(std::min(largest, scale) / std::max(largest, scale), power / 2);
    if (largest > scale) {
      sum *= ratio;
      for (double& entry : gradient) entry *= ratio;
      scale = largest;
    } else if (ratio < 1e-12) {
      continue;
    }
    sum += block.add_gradient(scale, power, gradient);
  }
  for (double& entry : gradient) entry /= sum;
  return std::log(scale) / 2 + std::log(sum) / power;
}

Doubles ErrorGradient::log_measures(const Samples& samples, const Doubles& diagonals,
                                    int sweeps) const {
  Block block(*this, diagonals, sweeps);
  Doubles values(samples.size());
  for (int i = 0; i < length(samples); ++i) {
    if (i % lane_count == 0) block.sweep(samples, i);
    values[i] = std::log(block.largest_square(i % lane_count) + 1e-280) / 2;
  }
  return values;
}

}  // namespace sdckit::detail
