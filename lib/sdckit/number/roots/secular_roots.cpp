// The roots of a polynomial to double precision, however many digits its coefficients cancel.
// With Weierstrass's corrections w_j at any distinct nodes z_j, the roots of p are those of
// 1 + Σ w_j/(x − z_j). That sum is the better conditioned the nearer the nodes are to the roots. So
// Aberth's iteration runs on it in double precision, its results become the next nodes, and long
// numbers are needed only for p(z_j) (Bini and Robol, J. Comput. Appl. Math. 272, 2014).
#include "sdckit/number/roots/roots.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

using Point = std::complex<double>;

double taxicab(Point z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// mantissa·2^exponent, for what would overflow.
struct Scaled {
  Point mantissa = 1;
  long exponent = 0;

  void multiply(Point factor) {
    mantissa *= factor;
    const double size = taxicab(mantissa);
    if (size > 1e-50 && size < 1e50) return;
    int shift = 0;
    std::frexp(size, &shift);
    mantissa *= std::ldexp(1.0, -shift);
    exponent += shift;
  }
};

Scaled scaled(ComplexBall value) {
  Magnitude size;
  acb_get_mag(size, value);
  if (mag_is_special(size)) return {mag_is_zero(size) ? 0 : HUGE_VAL};
  acb_mul_2exp_si(value, value, -MAG_EXP(size));
  return {{arf_get_d(arb_midref(acb_realref(value)), ARF_RND_NEAR),
           arf_get_d(arb_midref(acb_imagref(value)), ARF_RND_NEAR)},
          MAG_EXP(size)};
}

class SecularSolver {
 public:
  SecularSolver(const ComplexPoly& polynomial, std::vector<Point> start)
      : size_(length(start)), points_(std::move(start)), nodes_(size_), values_(size_) {
    acb_poly_scalar_div(monic_, polynomial, polynomial->coeffs + size_, working_bits());
  }

  ApproxRoots solve() {
    // A round gains up to 50 bits of conditioning, or brings a cluster a little closer.
    const Bits rounds = 12 + working_bits() / 40;
    for (Bits round = 0; round < rounds && regenerate(); ++round) {
      if (is_resolved()) {
        for (int i = 0; i < size_; ++i) points_[i] -= weights_[i];
        return {points_, true};
      }
      iterate();
      if (points_ == nodes_) break;
    }
    return {nodes_, false};
  }

 private:
  struct Value {
    Scaled at_node;
    /// The precision that sufficed last time. A node nearer to a root needs more.
    Bits bits = 128;
    bool is_accurate = false;
  };

  void evaluate(int i) {
    Value& value = values_[i];
    ComplexBall z;
    ComplexBall result;
    acb_set_d_d(z, points_[i].real(), points_[i].imag());
    for (;;) {
      acb_poly_evaluate_rectangular(result, monic_, z, value.bits);
      const Bits spare = std::clamp<Bits>(acb_rel_accuracy_bits(result), 0, 4096) - 56;
      value.is_accurate = spare > -40;
      const bool is_final = spare >= 0 || value.bits >= working_bits();
      if (spare < 64) {
        const Bits more = value.is_accurate ? 128 - spare : value.bits / 2 + 64;
        value.bits = std::min(working_bits(), value.bits + more);
      }
      if (is_final) break;
    }
    value.at_node = acb_contains_zero(result) ? Scaled{0} : scaled(result);
    value.is_accurate = value.is_accurate || acb_is_zero(result);
  }

  /// Takes the points as the nodes. False, and nothing is taken, when a weight is beyond double.
  bool regenerate() {
    std::vector<Point> weights(size_);
    precise_parallel_for(size_, 1L * size_ * size_, [&](int i) {
      if (weights_.empty() || points_[i] != nodes_[i]) evaluate(i);
      Scaled gaps;
      for (int j = 0; j < size_; ++j) {
        if (j != i) gaps.multiply(points_[i] - points_[j]);
      }
      const Scaled& value = values_[i].at_node;
      weights[i] = value.mantissa / gaps.mantissa *
                   std::exp2(static_cast<double>(value.exponent - gaps.exponent));
    });
    const bool is_usable = std::ranges::all_of(weights, [](Point w) { return taxicab(w) < 1e150; });
    if (is_usable || weights_.empty()) nodes_ = points_;
    weights_ = std::move(weights);
    return is_usable;
  }

  /// The corrections are down to rounding, and much smaller than the gaps between the nodes.
  bool is_resolved() const {
    for (int i = 0; i < size_; ++i) {
      if (!values_[i].is_accurate || taxicab(weights_[i]) > 0x1p-48 * taxicab(nodes_[i]))
        return false;
      double disturbance = 0;
      for (int j = 0; j < size_; ++j) {
        if (j != i) disturbance += taxicab(weights_[j]) / taxicab(nodes_[i] - nodes_[j]);
      }
      if (!(disturbance < 0x1p-10)) return false;
    }
    return true;
  }

  void iterate() {
    std::vector<int> moving(size_);
    std::iota(moving.begin(), moving.end(), 0);
    for (int round = 0; !moving.empty() && round < 100; ++round) {
      checkpoint();
      std::erase_if(moving, [&](int i) { return !improve(i); });
    }
  }

  /// Aberth's step for point i. Returns false once it has settled.
  bool improve(int i) {
    const Point x = points_[i];
    if (x == nodes_[i] && taxicab(weights_[i]) < 0x1p-51 * taxicab(x)) return false;
    Point sum = 1;
    Point slope = 0;
    Point pull = 0;
    double noise = 1;
    for (int j = 0; j < size_; ++j) {
      if (j == i) continue;
      const Point to_node = reciprocal(x - nodes_[j]);
      const Point term = times(weights_[j], to_node);
      sum += term;
      slope -= times(term, to_node);
      noise += taxicab(term);
      if (points_[j] != nodes_[j]) pull += reciprocal(x - points_[j]) - to_node;
    }
    // The sum is multiplied by x − z_i, since x starts on that pole.
    const Point offset = x - nodes_[i];
    const Point value = offset * sum + weights_[i];
    if (taxicab(value) <= 0x1p-50 * (taxicab(offset) * noise + taxicab(weights_[i]))) return false;
    const Point step = value / (sum + offset * slope - value * pull);
    const double size = taxicab(x - step);
    if (!(size > 1e-100 && size < 1e100)) return false;
    points_[i] = x - step;
    return taxicab(step) > 0x1p-48 * size;
  }

  // Without the care of std::complex for infinities, which costs more than the arithmetic.
  static Point reciprocal(Point z) {
    return std::conj(z) * (1 / (z.real() * z.real() + z.imag() * z.imag()));
  }
  static Point times(Point a, Point b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
  }

  ComplexPoly monic_;
  int size_;
  std::vector<Point> points_;
  std::vector<Point> nodes_;
  std::vector<Value> values_;
  std::vector<Point> weights_;
};

}  // namespace

ApproxRoots approx_secular_roots(const ComplexPoly& polynomial, std::vector<Point> start) {
  return SecularSolver(polynomial, std::move(start)).solve();
}

}  // namespace sdckit::detail
