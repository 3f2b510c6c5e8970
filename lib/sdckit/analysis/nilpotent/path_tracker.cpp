#include "sdckit/analysis/nilpotent/path_tracker.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "sdckit/number/double_pair.hpp"

namespace sdckit::detail {
namespace {

/// Without the care of std::complex for infinities, which costs more than the arithmetic.
template <class T>
struct Pair {
  T re;
  T im;

  friend Pair operator+(const Pair& a, const Pair& b) { return {a.re + b.re, a.im + b.im}; }
  friend Pair operator-(const Pair& a, const Pair& b) { return {a.re - b.re, a.im - b.im}; }
  friend Pair operator*(const T& a, const Pair& b) { return {a * b.re, a * b.im}; }
  friend Pair operator*(const Pair& a, const Pair& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  void operator+=(const Pair& other) { *this = *this + other; }
  Pair inverse() const { return 1 / norm() * Pair{re, -im}; }
  std::complex<double> approx() const { return {static_cast<double>(re), static_cast<double>(im)}; }
  double approx_norm() const { return Pair<double>::of(approx()).norm(); }
  T norm() const { return re * re + im * im; }
  static Pair of(std::complex<double> z) { return {z.real(), z.imag()}; }
};

template <class T>
using Vector = std::array<Pair<T>, most_unknowns>;

/// Newton's step and the tangent of the path, both relative to y.
template <class T>
struct Directions {
  Vector<T> correction;
  Vector<T> tangent;
};

template <class T>
class Homotopy {
 public:
  explicit Homotopy(const MinorSystem& system) : n_(system.size), low_(n_ / 2) {
    for (const Real& coefficient : system.coefficients) {
      const double head = coefficient.approx();
      coefficients_.push_back(T(head) + T((coefficient - Rational::from_double(head)).approx()));
    }
    double binomial = 1;
    for (int k = 1; k <= n_; ++k) {
      binomial = binomial * (n_ - k + 1) / k;
      gammas_[k - 1] = Pair<T>::of(std::polar(1 / binomial, gamma_angle));
      roots_[k - 1] = Pair<T>::of(std::polar(1.0, 0.3 + 2 * std::numbers::pi * k / n_));
    }
    start_values_ = symmetric_functions(roots_);
  }

  int size() const { return n_; }

  /// The roots in the order that has this number.
  Vector<T> start(int path) const {
    Vector<T> y = roots_;
    for (int i = n_; i > 1; path /= i--) std::swap(y[i - 1], y[path % i]);
    return y;
  }

  Directions<T> directions(const Vector<T>& y, const T& s) const {
    // Row k − 1 holds y_i times the derivatives of equation k, its value, and its derivative by s.
    Rows rows;
    for (int k = 0; k < n_; ++k) std::fill_n(rows[k].begin(), n_ + 1, Pair<T>{0, 0});
    add_target(y, rows);
    const auto symmetric = symmetric_functions(y);
    Vector<T> with_own{};
    for (int k = 0; k < n_; ++k) {
      const Pair<T> factor = s * gammas_[k];
      const T rest = 1 - s;
      for (int i = 0; i < n_; ++i) {
        with_own[i] = y[i] * (symmetric[k] - with_own[i]);
        rows[k][i] = rest * rows[k][i] + factor * with_own[i];
      }
      const Pair<T> target = rows[k][n_] - Pair<T>{1, 0};
      const Pair<T> start = gammas_[k] * (symmetric[k + 1] - start_values_[k + 1]);
      rows[k][n_] = rest * target + s * start;
      rows[k][n_ + 1] = start - target;
    }
    return solve(rows);
  }

 private:
  using Rows = std::array<std::array<Pair<T>, most_unknowns + 2>, most_unknowns>;
  using Symmetric = std::array<Pair<T>, most_unknowns + 1>;
  using Products = std::array<Pair<T>, 1 << (most_unknowns + 1) / 2>;

  static constexpr double gamma_angle = 0.7;

  Symmetric symmetric_functions(const Vector<T>& y) const {
    Symmetric values{};
    values[0].re = 1;
    for (int i = 0; i < n_; ++i) {
      for (int k = i + 1; k > 0; --k) values[k] += y[i] * values[k - 1];
    }
    return values;
  }

  static Products products(const Pair<T>* y, int count) {
    Products all;
    all[0] = {1, 0};
    for (int i = 0; i < count; ++i) {
      for (int set = 0; set < 1 << i; ++set) all[set + (1 << i)] = all[set] * y[i];
    }
    return all;
  }

  /// A set of nodes is a low half with a high one. Summing over one half first leaves few terms to
  /// add to the derivatives by the unknowns of the other.
  void add_target(const Vector<T>& y, Rows& rows) const {
    const std::array counts{low_, n_ - low_};
    const std::array halves{products(y.data(), low_), products(y.data() + low_, n_ - low_)};
    for (int side = 0; side < 2; ++side) {
      const int other_count = counts[1 - side];
      const int shift = side * low_;
      for (unsigned own = 0; own < 1U << counts[side]; ++own) {
        std::array<Pair<T>, (most_unknowns + 3) / 2> sums{};
        const T* coefficients = &coefficients_[own << shift];
        for (unsigned other = 0; other < 1U << other_count; ++other)
          sums[bit_counts[other]] +=
              coefficients[other << (low_ - shift)] * halves[1 - side][other];
        for (int j = own == 0 ? 1 : 0; j <= other_count; ++j) {
          const Pair<T> term = halves[side][own] * sums[j];
          auto& row = rows[bit_counts[own] + j - 1];
          if (side == 0) row[n_] += term;
          for (unsigned bits = own; bits != 0; bits &= bits - 1)
            row[shift + std::countr_zero(bits)] += term;
        }
      }
    }
  }

  Directions<T> solve(Rows& rows) const {
    for (int i = 0; i < n_; ++i) {
      int pivot = i;
      for (int k = i + 1; k < n_; ++k) {
        if (rows[k][i].approx_norm() > rows[pivot][i].approx_norm()) pivot = k;
      }
      std::swap_ranges(&rows[i][i], &rows[i][n_ + 1] + 1, &rows[pivot][i]);
      rows[i][i] = rows[i][i].inverse();
      for (int k = i + 1; k < n_; ++k) {
        const Pair<T> factor = rows[k][i] * rows[i][i];
        for (int j = i + 1; j < n_ + 2; ++j) rows[k][j] = rows[k][j] - factor * rows[i][j];
      }
    }
    const auto substitute = [&](Vector<T>& solution, int column) {
      for (int i = n_ - 1; i >= 0; --i) {
        Pair<T> sum = rows[i][column];
        for (int j = i + 1; j < n_; ++j) sum += rows[i][j] * solution[j];
        solution[i] = T(-1) * (sum * rows[i][i]);
      }
    };
    Directions<T> found;
    substitute(found.correction, n_);
    substitute(found.tangent, n_ + 1);
    return found;
  }

  static constexpr auto bit_counts = [] {
    std::array<int, std::tuple_size_v<Products>> counts{};
    for (unsigned set = 0; set < counts.size(); ++set) counts[set] = std::popcount(set);
    return counts;
  }();

  int n_;
  /// How many unknowns the low half has.
  int low_;
  std::vector<T> coefficients_;
  /// γ/C(n, k)
  Vector<T> gammas_{};
  Vector<T> roots_{};
  Symmetric start_values_{};
};

struct Care {
  /// The step in s is set so that the second step of Newton's method is this times the first: a
  /// prediction for which they converge that fast is not near another path.
  double contraction;
  /// A smaller step of Newton's method counts as rounding error.
  double noise;
};

/// Predicts by the Hermite polynomial through the last three points, and corrects by two steps of
/// Newton's method.
template <class T>
class Tracker {
 public:
  Tracker(const MinorSystem& system, Care care)
      : homotopy_(system),
        n_(system.size),
        care_(care),
        // A path takes about 50 steps. One to infinity would use up any number.
        most_steps_(system.singular_nodes.empty() ? 2000 : 300) {}

  Unknowns operator()(int path) const {
    constexpr double first_step = 0.002;
    constexpr double least_relative_step = 1e-9;
    constexpr double aimed_correction = 0.02;
    constexpr double most_excess = 4;
    // Three points with their slopes give a prediction of this order.
    constexpr double order = 6;
    const auto [contraction, noise] = care_;
    // Below this, s no longer changes the equations.
    const double least_s = 100 * noise * noise;
    std::array<Knot, 3> knots{};
    knots[0] = {1, homotopy_.start(path), {}};
    correct(knots[0]);
    int known = 1;
    double step = first_step;
    for (int count = 0; count < most_steps_; ++count) {
      if (knots[0].s < least_s || step <= least_relative_step * knots[0].s) break;
      step = std::min(step, knots[0].s);
      Knot next = predicted(knots, known, knots[0].s - step);
      const double first = correct(next);
      const double second = correct(next);
      const double aimed_second = contraction * std::max(first, noise / contraction);
      const double excess = std::max(first / aimed_correction, second / aimed_second);
      if (!(excess < most_excess)) {
        step *= 0.5;
        continue;
      }
      if (next.s == 0) return polished(next);
      knots = {next, knots[0], knots[1]};
      known = std::min(known + 1, 3);
      step *= std::min(2.0, std::pow(excess, -1 / order));
    }
    return {};
  }

 private:
  struct Knot {
    double s;
    Vector<T> y;
    /// dy/ds
    Vector<T> slope;
  };

  /// One step of Newton's method. Returns the size of its relative change.
  double correct(Knot& knot) const {
    const Directions<T> found = homotopy_.directions(knot.y, knot.s);
    double sum = 0;
    for (int i = 0; i < n_; ++i) {
      knot.slope[i] = knot.y[i] * found.tangent[i];
      knot.y[i] += knot.y[i] * found.correction[i];
      sum += found.correction[i].approx_norm();
    }
    return std::isnan(sum) ? HUGE_VAL : std::sqrt(sum);
  }

  Knot predicted(const std::array<Knot, 3>& knots, int known, double s) const {
    Knot next{s, {}, {}};
    for (int j = 0; j < known; ++j) {
      T lagrange = 1;
      T own_slope = 0;
      for (int other = 0; other < known; ++other) {
        if (other == j) continue;
        const T inverse = 1 / (T(knots[j].s) - knots[other].s);
        lagrange = (T(s) - knots[other].s) * inverse * lagrange;
        own_slope = own_slope + inverse;
      }
      const T of_slope = lagrange * lagrange * (T(s) - knots[j].s);
      const T of_value = lagrange * lagrange - 2 * own_slope * of_slope;
      for (int i = 0; i < n_; ++i)
        next.y[i] += of_value * knots[j].y[i] + of_slope * knots[j].slope[i];
    }
    return next;
  }

  Unknowns polished(Knot end) const {
    correct(end);
    Unknowns y;
    for (int i = 0; i < n_; ++i) y.push_back(end.y[i].approx());
    return y;
  }

  Homotopy<T> homotopy_;
  int n_;
  Care care_;
  int most_steps_;
};

}  // namespace

PathTracker path_tracker(const MinorSystem& system, int level) {
  const PrecisionScope precision(minor_bits);
  if (level == 0) return Tracker<double>(system, {.contraction = 0.02, .noise = 1e-8});
  if (level == 1) return Tracker<DoublePair>(system, {.contraction = 0.004, .noise = 1e-13});
  return Tracker<DoublePair>(system, {.contraction = 0.0002, .noise = 1e-18});
}

}  // namespace sdckit::detail
