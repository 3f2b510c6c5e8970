// The explicit sweeps solve nothing, so the denominator D depends on z_I alone. Sweeping on power
// series in both variables gives the Taylor series of R, and N is D times that, cut at its degree.
#include "sdckit/analysis/imex/split_function.hpp"

#include <algorithm>

#include "sdckit/analysis/stability/stability_function.hpp"
#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/roots/roots.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

bool has_explicit_coupling(const Scheme& scheme) {
  for (int k = 1; k <= scheme.sweeps(); ++k) {
    if (!scheme.explicit_part()->sweep(k).q_delta().is_zero()) return true;
  }
  return false;
}

Reals denominator_of(const Scheme& scheme, Decider& decider) {
  Reals denominator{1};
  for (int k = 1; k <= scheme.sweeps(); ++k) {
    Reals factor = sweep_determinant(scheme.sweep(k).q_delta());
    while (decider.is_zero(factor.back())) factor.pop_back();
    denominator = product(denominator, factor);
  }
  return denominator;
}

}  // namespace

bool has_split_function(const Scheme& scheme, Decider& decider) {
  for (int k = 1; k <= scheme.sweeps() && !scheme.repeats(k); ++k) {
    const RealMatrix q_delta = scheme.sweep(k).q_delta();
    if (shape_of(q_delta) != SweepShape::full) {
      if (std::ranges::any_of(q_delta.diagonal(),
                              [&](const Real& d) { return decider.sign(d) < 0; }))
        return false;
      continue;
    }
    const auto is_right = [&](const Complex& pole) { return decider.sign(pole.re) > 0; };
    if (has_explicit_coupling(scheme) ||
        !std::ranges::all_of(enclose_roots(denominator_of(scheme, decider)), is_right))
      return false;
  }
  return true;
}

Bits split_bits(const Scheme& scheme) { return 160 + 10L * scheme.size() * scheme.sweeps(); }

SplitFunction split_function(const Scheme& scheme, Decider& decider) {
  const Phase phase("the stability function of both parts");
  Bases bases = nodal_bases(scheme);
  // A start in balls keeps all terms in balls, which are far cheaper than long fractions.
  for (Real& one : bases[0].ones) one = Real(one.ball());
  const int update = bases[0].integrates ? 1 : 0;
  const int degree = scheme.size() * scheme.sweeps() + update;
  const int width = (has_explicit_coupling(scheme) ? degree : scheme.sweeps() + update) + 1;
  const Reals denominator = denominator_of(scheme, decider);
  std::vector<Reals> columns = result_series(bases, scheme.sweeps(), degree, width);
  int height = is_bounded_by_structure(scheme) ? length(denominator) : degree + 1;
  for (int k = 0; k < width; ++k) {
    columns[k] = product(columns[k], denominator);
    // N has no terms beyond the total degree.
    columns[k].resize(degree + 1 - k);
    columns[k].resize(degree + 1);
  }
  const auto is_zero_row = [&](int j) {
    // The ratio keeps the test meaningful: leading coefficients are tiny.
    const auto is_set = [&](const Reals& column) { return column[j].sign().value_or(0) != 0; };
    return std::ranges::none_of(columns, is_set) &&
           std::ranges::all_of(columns, [&](const Reals& column) {
             return decider.is_zero(column[j] / denominator.back());
           });
  };
  while (height > length(denominator) && is_zero_row(height - 1)) --height;
  for (Reals& column : columns) column.resize(height);
  while (columns.size() > 1 && std::ranges::all_of(columns.back(), &Real::is_zero))
    columns.pop_back();
  return {RealMatrix::from_rows(columns).transposed(), denominator};
}

std::vector<std::complex<double>> SplitFunction::approx_slice(std::complex<double> z) const {
  // Horner's rule cancels about a bit for each degree.
  const PrecisionScope precision(96 + numerator.rows());
  const Bits bits = working_bits();
  ComplexBall point;
  acb_set_d_d(point, z.real(), z.imag());
  const auto value_of = [&](int count, const auto& coefficient) {
    ComplexBall value;
    Ball scratch;
    for (int j = count - 1; j >= 0; --j) {
      acb_mul(value, value, point, bits);
      acb_add_arb(value, value, coefficient(j).ball(scratch), bits);
    }
    return value;
  };
  const ComplexBall bottom =
      value_of(length(denominator), [&](int j) -> const Real& { return denominator[j]; });
  std::vector<std::complex<double>> slice;
  for (int k = 0; k < numerator.cols(); ++k) {
    ComplexBall value =
        value_of(numerator.rows(), [&](int j) -> const Real& { return numerator(j, k); });
    acb_div(value, value, bottom, 64);
    const Complex ratio = from_complex_ball(value);
    slice.emplace_back(ratio.re.approx(), ratio.im.approx());
  }
  return slice;
}

double approx_modulus(const std::vector<std::complex<double>>& polynomial, std::complex<double> z) {
  double re = 0;
  double im = 0;
  for (int k = length(polynomial) - 1; k >= 0; --k) {
    const double next = re * z.real() - im * z.imag() + polynomial[k].real();
    im = re * z.imag() + im * z.real() + polynomial[k].imag();
    re = next;
  }
  return std::sqrt(re * re + im * im);
}

}  // namespace sdckit::detail
