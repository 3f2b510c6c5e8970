// |R| on a ray into the left half-plane, in double precision with no error bound.
//
// Near 0, |R|² − 1 is far below the rounding error of R, and yet its sign decides A-stability. So
// R is split into the collocation method's value, computed once in balls, and the error of the
// sweeps, which is carried along without cancellation.
#include "sdckit/design/screen/approx_analysis.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace sdckit::detail {
namespace {

constexpr int sample_count = 80;
constexpr int nearest_samples = 3;
using Row = std::array<double, sample_count>;

/// Samples are dense at moderate |z|, where R varies, and sparse towards 0 and infinity.
double radius_of_sample(int index, bool integrates) {
  // A quadrature multiplies the rounding errors by z.
  if (index == sample_count - 1) return integrates ? 1e8 : 1e14;
  if (index < nearest_samples) return 1e-4 * std::pow(10, index);
  const double position = (index - nearest_samples) / (sample_count - nearest_samples - 2.0) - 0.42;
  return 6 * std::exp(position * (7 + 28 * position * position));
}

}  // namespace

ApproxRay::ApproxRay(const Scheme& scheme, double degrees)
    : rule_(scheme),
      error_re_(static_cast<std::size_t>(rule_.size) * sample_count),
      error_im_(error_re_) {
  Doubles radii(sample_count);
  for (int s = 0; s < sample_count; ++s) radii[s] = radius_of_sample(s, rule_.integrates);
  for (const CollocationAt& at : collocation_on_ray(scheme, degrees, radii)) {
    for (int m = 0; m < rule_.size; ++m) {
      error_re_[m * sample_count + length(re_)] = at.error[m].real();
      error_im_[m * sample_count + length(re_)] = at.error[m].imag();
    }
    re_.push_back(at.z.real());
    im_.push_back(at.z.imag());
    value_.push_back(at.value);
    excess_.push_back(at.excess);
  }
}

ApproxRay::Reading ApproxRay::measure(const Sequence& sequence, double safety,
                                      bool gains_order) const {
  const int size = rule_.size;
  Doubles re = error_re_;
  Doubles im = error_im_;
  Doubles next_re(re.size());
  Doubles next_im(re.size());
  Row sum_re;
  Row sum_im;
  const auto combine = [&](const double* weights, int node, double less) {
    sum_re.fill(0);
    sum_im.fill(0);
    for (int j = 0; j < size; ++j) {
      const double weight = weights[j] - (j == node ? less : 0);
#pragma omp simd
      for (int s = 0; s < sample_count; ++s) {
        sum_re[s] += weight * re[j * sample_count + s];
        sum_im[s] += weight * im[j * sample_count + s];
      }
    }
  };
  for (const DiagonalSweep& sweep : sequence) {
    for (int m = 0; m < size; ++m) {
      const double d = sweep.entries[m];
      combine(&rule_.Q[m * rule_.nodes.size()], m, d);
#pragma omp simd
      for (int s = 0; s < sample_count; ++s) {
        // z/(1 − zd)
        const double square = re_[s] * re_[s] + im_[s] * im_[s];
        const double scale = 1 / (1 - 2 * d * re_[s] + d * d * square);
        const double factor_re = (re_[s] - d * square) * scale;
        const double factor_im = im_[s] * scale;
        next_re[m * sample_count + s] = factor_re * sum_re[s] - factor_im * sum_im[s];
        next_im[m * sample_count + s] = factor_re * sum_im[s] + factor_im * sum_re[s];
      }
    }
    re.swap(next_re);
    im.swap(next_im);
  }
  combine(rule_.output.data(), -1, 0);

  Reading reading;
  for (int s = gains_order ? nearest_samples : 0; s < sample_count; ++s) {
    std::complex<double> error(sum_re[s], sum_im[s]);
    if (rule_.integrates) error *= std::complex(re_[s], im_[s]);
    if (s == sample_count - 1) {
      reading.vanishes_at_infinity =
          std::abs(value_[s] + error) < (rule_.integrates ? 1e-5 : 1e-10);
      break;
    }
    const double square = error.real() * error.real() + error.imag() * error.imag();
    const double excess = excess_[s] +
                          2 * (value_[s].real() * error.real() + value_[s].imag() * error.imag()) +
                          square;
    const double radius = im_[s] - re_[s];
    const double scale =
        (std::abs(excess_[s]) + 2 * std::sqrt(square)) * std::min({1.0, radius, 10 / radius});
    // The constant forgives rounding errors where |R| = 1.
    const double margin = excess + (safety - 1e-6) * scale;
    if (!(margin <= 0)) reading.excess += std::log1p(margin / std::sqrt(std::min(1.0, scale)));
  }
  return reading;
}

}  // namespace sdckit::detail
