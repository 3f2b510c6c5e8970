// In double precision, sweeping or summing the polynomials of R cancels more digits the larger M·K
// is. The product over correctly rounded zeros and poles never cancels, and costs no more.
#include <algorithm>
#include <array>
#include <cmath>

#include "sdckit/analysis/region/landscape.hpp"
#include "sdckit/analysis/stability/stability_function.hpp"
#include "sdckit/number/complex_roots.hpp"
#include "sdckit/support/dispatch.hpp"
#include "sdckit/support/report_progress.hpp"

namespace sdckit::detail {
namespace {

constexpr int block_size = 64;
/// So many squared distances can be multiplied without overflow.
constexpr int group_size = 8;

using Block = std::array<double, block_size>;

/// Multiplies `squares` by factor·∏|z − zero|² / ∏|z − pole|².
SDCKIT_DISPATCH void multiply_group(Block& squares, const Block& re, double im, double factor,
                                    std::span<const Point> zeros, std::span<const Point> poles) {
  std::array<Block, 2> products;
  for (int side = 0; side < 2; ++side) {
    Block& product = products[side];
    product.fill(side == 0 ? factor : 1);
    for (const Point& root : side == 0 ? zeros : poles) {
      const double x = root.real();
      const double dy2 = (im - root.imag()) * (im - root.imag());
#pragma omp simd
      for (int i = 0; i < block_size; ++i) product[i] *= (re[i] - x) * (re[i] - x) + dy2;
    }
  }
#pragma omp simd
  for (int i = 0; i < block_size; ++i) squares[i] *= products[0][i] / products[1][i];
}

/// To 60 bits each, by increasing modulus.
std::vector<Point> nearest_points(const Complexes& roots) {
  std::vector<Point> points;
  for (const Complex& root : roots) {
    if (acb_rel_accuracy_bits(complex_ball(root)) < 60) throw Unresolved();
    points.emplace_back(root.re.approx(), root.im.approx());
    if (!std::isnormal(std::norm(points.back())))
      throw LimitError("a zero or pole of R is beyond the range of double");
  }
  std::ranges::sort(points, {}, [](Point z) { return std::norm(z); });
  return points;
}

std::span<const Point> group_of(const std::vector<Point>& points, int first) {
  first = std::min(first, length(points));
  return std::span(points).subspan(first, std::min(group_size, length(points) - first));
}

class ModulusLandscape final : public Landscape {
 public:
  ModulusLandscape(const Scheme& scheme, bool order_star) : order_star_(order_star) {
    std::tie(zeros_, poles_) = approx_decide(stability_bits(scheme, {}), [&](Decider& decider) {
      const StabilityFunction function =
          in_lowest_terms(stability_function(scheme, decider), decider);
      report_progress("the zeros of the stability function");
      return std::pair(nearest_points(enclose_roots(function.numerator)),
                       nearest_points(function.poles));
    });
    for (const Point& zero : zeros_) add_singularity(zero, 1);
    for (const Point& pole : poles_) add_singularity(pole, -1);
    // R(0) = 1 fixes the scale, group by group.
    for (int first = 0; first < std::max(length(zeros_), length(poles_)); first += group_size) {
      double& factor = factors_.emplace_back(1);
      for (const Point& zero : group_of(zeros_, first)) factor /= std::norm(zero);
      for (const Point& pole : group_of(poles_, first)) factor *= std::norm(pole);
    }
  }

  double height(Point z) const override {
    double sum = order_star_ ? -z.real() : 0;
    double squares = 1;
    for (const auto& [at, power] : singularities_) {
      const double ratio = std::norm(z - at) / std::norm(at);
      if (std::abs(power) == 1 && ratio > 1e-100 && ratio < 1e100 && squares > 1e-100 &&
          squares < 1e100) {
        squares = power > 0 ? squares * ratio : squares / ratio;
      } else {
        sum += power * std::log(std::abs(z - at) / std::abs(at));
      }
    }
    return sum + std::log(squares) / 2;
  }

  void fill_row(std::span<const double> re, double im, std::span<double> values) const override {
    if (order_star_) return Landscape::fill_row(re, im, values);
    for (int start = 0; start < length(re); start += block_size) {
      const int count = std::min(block_size, length(re) - start);
      Block x{};
      Block squares;
      std::copy_n(&re[start], count, x.begin());
      squares.fill(1);
      for (int g = 0; g < length(factors_); ++g) {
        multiply_group(squares, x, im, factors_[g], group_of(zeros_, g * group_size),
                       group_of(poles_, g * group_size));
      }
      // Near the ends of the range a product may have overflowed, so take logarithms there.
      for (int i = 0; i < count; ++i) {
        const bool is_safe = squares[i] > 1e-200 && squares[i] < 1e200;
        values[start + i] = is_safe ? std::sqrt(squares[i]) : std::exp(height({x[i], im}));
      }
    }
  }

  const std::vector<Singularity>& singularities() const override { return singularities_; }

  /// The height is the real part of an analytic function, so Taylor's theorem bounds it.
  Crossing crossing(const Rectangle& cell, double level) const override {
    const double radius = std::abs(cell.half);
    Point first = order_star_ ? -1 : 0;
    Point second = 0;
    double third = 0;
    for (const auto& [at, power] : singularities_) {
      const Point gap = cell.centre - at;
      const double clearance = std::sqrt(std::norm(gap)) - radius;
      if (clearance <= 0) return Crossing::unclear;
      const Point inverse = std::conj(gap) / std::norm(gap);
      first += static_cast<double>(power) * inverse;
      second += static_cast<double>(power) * inverse * inverse;
      third += 2 * std::abs(power) / (clearance * clearance * clearance);
    }
    const double linear =
        std::abs(first.real()) * cell.half.real() + std::abs(first.imag()) * cell.half.imag();
    const double bend = (std::abs(second) + radius * third) * radius * radius / 2;
    if (std::abs(height(cell.centre) - level) >= linear + bend) return Crossing::none;
    return linear > 48 * bend ? Crossing::gentle : Crossing::unclear;
  }

  /// An order star is flat to high order at 0, where no bound helps.
  int finest_depth() const override { return order_star_ ? 9 : 11; }

 private:
  void add_singularity(Point at, int power) {
    const auto same = std::ranges::find(singularities_, at, &Singularity::at);
    if (same == singularities_.end()) {
      singularities_.push_back({at, power});
    } else if ((same->power += power) == 0) {
      singularities_.erase(same);
    }
  }

  bool order_star_;
  std::vector<Point> zeros_;
  std::vector<Point> poles_;
  std::vector<double> factors_;
  std::vector<Singularity> singularities_;
};

}  // namespace

std::unique_ptr<Landscape> modulus_landscape(const Scheme& scheme, bool order_star) {
  return std::make_unique<ModulusLandscape>(scheme, order_star);
}

}  // namespace sdckit::detail
