#include "sdckit/analysis/spectrum/eigenvalue_curves.hpp"

#include <array>
#include <cmath>

#include "sdckit/analysis/spectrum/zero_free.hpp"
#include "sdckit/number/complex_roots.hpp"
#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/taylor_shift.hpp"

namespace sdckit::detail {
namespace {

/// The ray is covered in two charts, in |z|/turn and in turn/|z|.
constexpr long turn = 8;

struct SweepPair {
  RealMatrix q_delta;
  RealMatrix rest;
};

/// A node at 0 whose rows are zero only adds the eigenvalue 0, and is left out.
std::vector<SweepPair> sweep_pairs(const Scheme& scheme, int sweeps) {
  int skip = scheme.rule().explicit_stages();
  std::vector<SweepPair> pairs;
  for (int k = 1; k <= sweeps; ++k) {
    pairs.push_back({scheme.sweep(k).q_delta(), scheme.nonstiff_matrix(k)});
    if (!pairs.back().q_delta(0, 0).is_zero()) skip = 0;
  }
  for (SweepPair& pair : pairs)
    pair = {pair.q_delta.trailing_block(skip), pair.rest.trailing_block(skip)};
  return pairs;
}

ComplexPoly characteristic_at(const std::vector<SweepPair>& pairs, const Complex& z) {
  const int size = pairs[0].rest.rows();
  ComplexMatrix product(size, size);
  acb_mat_one(product);
  for (const SweepPair& pair : pairs) {
    auto next = solve_shifted(times(pair.q_delta, z), times(pair.rest, z) * product);
    if (!next) throw Unresolved();
    product = std::move(*next);
  }
  ComplexPoly polynomial;
  acb_mat_charpoly(polynomial, product, working_bits());
  return polynomial;
}

Complex on_unit_circle(const Rational& half_turns) {
  ComplexBall point;
  acb_set_arb(point, Real(half_turns).ball());
  acb_exp_pi_i(point, point, working_bits());
  return from_complex_ball(point);
}

/// F has degree M·K in z: it is the determinant of all sweeps written as one linear system. So a
/// discrete Fourier transform gives it. The points are conjugate in pairs, and none is real.
std::vector<Reals> interpolated(const std::vector<SweepPair>& pairs, const Reals& denominator) {
  const int size = pairs[0].rest.rows();
  const int terms = size * length(pairs) + 1;
  const int half = (terms + 1) / 2;
  std::vector<Reals> polynomials(size, Reals(terms));
  for (int i = 0; i < half; ++i) {
    const Rational angle(2 * i + 1, 2L * half);
    const Complex z = on_unit_circle(angle) * Complex{turn};
    const ComplexPoly characteristic = characteristic_at(pairs, z);
    Complex factor = evaluate(denominator, z) / Complex{half};
    for (int j = 0; j < terms; ++j) {
      const Complex term = factor * on_unit_circle(angle * Rational(-j));
      for (int k = 0; k < size; ++k) {
        const Complex value = from_complex_ball(characteristic->coeffs + k);
        polynomials[k][j] += term.re * value.re - term.im * value.im;
      }
      factor = factor * Complex{Rational(1, turn)};
    }
  }
  return polynomials;
}

/// Row k holds (bound·(1 + it))^k·(1 − it)^(degree − k): λ^k on half of the circle, for t in
/// [−1, 1], without its denominator.
ComplexMatrix half_circle(const Real& bound, int degree) {
  ComplexMatrix matrix(degree + 1, degree + 1);
  for (int k = 0; k <= degree; ++k) {
    Complexes row(degree + 1);
    row[0] = {1};
    for (int n = 0; n < degree; ++n) {
      for (int j = degree; j >= 0; --j) {
        if (j > 0) row[j] = row[j] + row[j - 1] * Complex{0, n < k ? 1 : -1};
        if (n < k) row[j] = row[j] * Complex{bound};
      }
    }
    for (int j = 0; j <= degree; ++j) acb_set(matrix(k, j), complex_ball(row[j]));
  }
  return matrix;
}

/// F at z = direction·turn·x^(±1), times a power of x, as a polynomial in s = 2x − 1.
ComplexMatrix chart(const std::vector<Reals>& polynomials, const Complex& direction, bool is_far) {
  const int terms = length(polynomials[0]);
  ComplexMatrix matrix(terms, length(polynomials));
  for (int k = 0; k < matrix.cols(); ++k) {
    Complex power{1};
    for (int j = 0; j < terms; ++j, power = power * direction * Complex{turn}) {
      const int place = is_far ? terms - 1 - j : j;
      acb_set(matrix(place, k),
              complex_ball(power * Complex{polynomials[k][j] * Rational::power(2, -place)}));
    }
    shift_by_one(terms, 1, [&](int j) { return matrix(j, k); });
  }
  return matrix;
}

}  // namespace

EigenvalueCurves::EigenvalueCurves(const Scheme& scheme, int sweeps, Decider& decider)
    : bits_(working_bits()) {
  const std::vector<SweepPair> pairs = sweep_pairs(scheme, sweeps);
  if (std::ranges::any_of(pairs, [](const SweepPair& pair) { return pair.rest.is_zero(); })) return;
  Reals diagonals;
  Reals denominator{1};
  for (const SweepPair& pair : pairs) {
    for (const Real& d : pair.q_delta.diagonal()) {
      if (!decider.is_zero(d)) denominator = product(denominator, {1, -diagonals.emplace_back(d)});
    }
  }
  polynomials_ = interpolated(pairs, denominator);
  Reals higher;
  for (Reals& polynomial : polynomials_) {
    higher.insert(higher.end(), polynomial.begin() + length(denominator), polynomial.end());
    polynomial.resize(denominator.size());
  }
  // One term above the degree of D is a proof, whatever the others are.
  is_bounded_ =
      std::ranges::none_of(higher, [](const Real& c) { return c.sign().value_or(0) != 0; }) &&
      std::ranges::all_of(higher, [&](const Real& c) { return decider.is_zero(c); });
  polynomials_.push_back(denominator);
  if (is_bounded_) find_left_pole(diagonals, decider);
}

void EigenvalueCurves::find_left_pole(const Reals& diagonals, Decider& decider) {
  bool may_cancel = false;
  for (const Real& d : diagonals) {
    if (decider.sign(d) > 0) continue;
    const bool is_pole =
        std::any_of(polynomials_.begin(), polynomials_.end() - 1,
                    [&](const Reals& p) { return evaluate(p, 1 / d).sign().value_or(0) != 0; });
    may_cancel = may_cancel || !is_pole;
    if (is_pole && (!left_pole_ || 1 / d.approx() > left_pole_->approx())) left_pole_ = 1 / d;
  }
  if (left_pole_ || !may_cancel) return;
  if (!decider.at_cap()) throw Unresolved();
  throw SolverError("cannot tell whether a negative diagonal entry makes rho unbounded");
}

ComplexPoly EigenvalueCurves::polynomial_at(const Complex& direction, double size) const {
  const PrecisionScope precision(bits_);
  const Complex z = direction * Complex{Rational::from_double(std::isinf(size) ? 0 : size)};
  ComplexPoly polynomial;
  for (int k = 0; k < length(polynomials_); ++k) {
    const Reals& p = polynomials_[k];
    acb_poly_set_coeff_acb(polynomial, k,
                           complex_ball(std::isinf(size) ? Complex{p.back()} : evaluate(p, z)));
  }
  return polynomial;
}

Real EigenvalueCurves::radius(const Complex& direction, double size) const {
  const PrecisionScope of_roots(std::min<Bits>(bits_, 192));
  return largest_modulus(enclose_roots(polynomial_at(direction, size)));
}

double EigenvalueCurves::approx_radius(const Complex& direction, double size) const {
  return approx_largest_root(polynomial_at(direction, size));
}

/// ρ is 0 at z = 0 and continuous, so it stays below the bound if no eigenvalue meets that circle.
std::optional<double> EigenvalueCurves::may_reach(const Complex& direction, const Real& bound,
                                                  int digits) const {
  const PrecisionScope precision(bits_);
  const std::array charts{chart(polynomials_, direction, false),
                          chart(polynomials_, direction, true)};
  const int degree = charts[0].cols() - 1;
  std::array<std::optional<double>, 4> places;
  precise_parallel_for(4, 100L * charts[0].rows() * degree, [&](int i) {
    places[i] = possible_zero(charts[i / 2] * half_circle(i % 2 == 0 ? bound : -bound, degree),
                              digits, direction.im.is_zero());
  });
  for (int i = 0; i < 4; ++i) {
    if (const auto s = places[i]) return i < 2 ? turn * (*s + 1) / 2 : 2 * turn / (*s + 1);
  }
  return std::nullopt;
}

}  // namespace sdckit::detail
