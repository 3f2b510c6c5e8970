// The part of zero_free.hpp that works in doubles, with a bound on every rounding error.
// On a patch, the polynomial is a + b·s + c·t and a rest that its other coefficients bound. It has
// no zero when that parallelogram, widened by the rest, misses 0. Otherwise the patch is halved.
// The rest falls with the square of the size, so a near miss costs a few patches per digit.
#include "sdckit/analysis/spectrum/zero_free.hpp"

#include <cmath>

#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// Twice the relative error of a rounding, which leaves room for that of the bounds themselves.
constexpr double ulp = 0x1p-52;

double size_of(std::complex<double> z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// Sums of the sizes of coefficients.
struct Sizes {
  /// Past the linear terms: in s alone, in t alone, and in both.
  double in_s = 0;
  double in_t = 0;
  double mixed = 0;
  double linear = 0;

  double rest() const { return in_s + in_t + mixed; }
  double all() const { return rest() + linear; }
};

Sizes sizes_of(const Patch& patch) {
  Sizes sizes;
  for (int j = 0; j * patch.cols < length(patch.coefficients); ++j) {
    for (int k = 0; k < patch.cols; ++k) {
      double& sum =
          j + k < 2 ? sizes.linear : (k == 0 ? sizes.in_s : (j == 0 ? sizes.in_t : sizes.mixed));
      sum += size_of(patch.coefficients[j * patch.cols + k]);
    }
  }
  return sizes;
}

/// Whether the parallelogram's projection on some direction stays further than the rest from 0.
bool misses_zero(const Patch& patch, const Sizes& sizes) {
  const std::complex<double> middle = patch.coefficients[0];
  const std::complex<double> along_s = patch.coefficients[patch.cols];
  const std::complex<double> along_t = patch.coefficients[1];
  const double rest = 1.001 * (sizes.rest() + patch.error) + 8 * ulp * sizes.linear;
  const auto across = [](std::complex<double> z) { return std::complex(-z.imag(), z.real()); };
  for (const std::complex<double> direction : {middle, across(along_s), across(along_t)}) {
    const double modulus = std::abs(direction);
    if (!std::isnormal(modulus)) continue;
    const std::complex<double> unit = direction / modulus;
    const auto projected = [&](std::complex<double> z) {
      return std::abs(z.real() * unit.real() + z.imag() * unit.imag());
    };
    if (projected(middle) > projected(along_s) + projected(along_t) + rest) return true;
  }
  return false;
}

/// Moves the highest powers of s into the error, as long as they hardly add to it.
void drop_negligible(Patch& patch) {
  while (length(patch.coefficients) > 2 * patch.cols) {
    const int first = length(patch.coefficients) - patch.cols;
    double size = 0;
    for (int k = 0; k < patch.cols; ++k) size += size_of(patch.coefficients[first + k]);
    if (!(size < patch.error / 256)) return;
    patch.error += 2 * size;
    patch.coefficients.resize(first);
  }
}

/// Horner's scheme for p((x ± 1)/2). A term passes through at most `count` sums, and the scheme
/// keeps the total of the sizes, which is `size`.
Patch half_of(Patch patch, Variable variable, int sign, double size) {
  const int rows = length(patch.coefficients) / patch.cols;
  const bool in_s = variable == Variable::s;
  const int count = in_s ? rows : patch.cols;
  const int lines = in_s ? patch.cols : rows;
  const int step = in_s ? patch.cols : 1;
  const int line_step = in_s ? 1 : patch.cols;
  std::complex<double>* entries = patch.coefficients.data();
  // Scaling the sums, not the powers first, keeps high degrees from underflow.
  const double shift = sign / 2.0;
  for (int first = count - 2; first >= 0; --first) {
    for (int i = first; i < count; ++i) {
      for (int at = i * step, line = 0; line < lines; at += line_step, ++line) {
        if (i > first) entries[at] /= 2;
        if (i + 1 < count) entries[at] += shift * entries[at + step];
      }
    }
  }
  patch.error += count * ulp * size;
  patch.place = patch.place.half(variable, sign);
  drop_negligible(patch);
  return patch;
}

Variable variable_to_halve(const Patch& patch, const Sizes& sizes) {
  // Where the polynomial changes little with s, its curvature in s still has to shrink. But if it
  // is the same for all s, halving s only doubles the work.
  const bool is_long = patch.place.half_width > std::ldexp(1.0, 4 - patch.place.depth / 2);
  const double with_s = sizes.in_s + size_of(patch.coefficients[patch.cols]);
  const double with_t = sizes.in_t + size_of(patch.coefficients[1]);
  return (is_long ? 4 : 1) * with_s > with_t ? Variable::s : Variable::t;
}

bool has_no_zero(const Patch& patch, int deepest, long& budget) {
  checkpoint();
  const Sizes sizes = sizes_of(patch);
  if (misses_zero(patch, sizes)) return true;
  if (!(sizes.rest() > patch.error) || patch.place.depth == deepest || --budget < 0) return false;
  const Variable variable = variable_to_halve(patch, sizes);
  return has_no_zero(half_of(patch, variable, -1, sizes.all()), deepest, budget) &&
         has_no_zero(half_of(patch, variable, 1, sizes.all()), deepest, budget);
}

}  // namespace

bool has_no_zero(const Patch& patch, long& budget) {
  return has_no_zero(patch, patch.place.depth + 64, budget);
}

Variable variable_to_halve(const Patch& patch) { return variable_to_halve(patch, sizes_of(patch)); }

}  // namespace sdckit::detail
