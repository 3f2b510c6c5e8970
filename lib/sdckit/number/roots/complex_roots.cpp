// Enclosures of all roots of a polynomial, clustered and multiple ones included.
// Arb's own root finder proves simple roots only, and starts from a circle, which is slow for roots
// of very different sizes. Here Aberth's iteration starts from the Newton polygon, and the discs of
// Weierstrass's corrections prove the result (Bini 1996; Carstensen 1991).
#include "sdckit/number/roots/roots.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "sdckit/number/polynomial.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

using ComplexBalls = std::vector<ComplexBall>;

double log2_size(const acb_struct* value) {
  Magnitude size;
  acb_get_mag(size, value);
  if (mag_is_zero(size)) return -HUGE_VAL;
  return static_cast<double>(MAG_EXP(size)) + std::log2(std::ldexp(MAG_MAN(size), -MAG_BITS));
}

/// Points on the circles whose radii are the slopes of the upper convex hull of (k, log |a_k|).
ComplexBalls starting_points(const ComplexPoly& polynomial) {
  const int degree = static_cast<int>(acb_poly_degree(polynomial));
  ComplexBalls points(degree);
  for (int left = 0; left < degree;) {
    int right = left + 1;
    double steepest = -HUGE_VAL;
    for (int k = left + 1; k <= degree; ++k) {
      const double slope =
          (log2_size(polynomial->coeffs + k) - log2_size(polynomial->coeffs + left)) / (k - left);
      if (slope >= steepest) {
        steepest = slope;
        right = k;
      }
    }
    for (int k = left; k < right; ++k) {
      // The offset keeps the points from being symmetric about the real axis.
      const double angle = 2 * std::numbers::pi * (k - left) / (right - left) + 0.7 + 2.4 * left;
      const double whole = std::floor(-steepest);
      const double radius = std::exp2(-steepest - whole);
      acb_set_d_d(points[k], radius * std::cos(angle), radius * std::sin(angle));
      acb_mul_2exp_si(points[k], points[k], std::lround(whole));
    }
    left = right;
  }
  return points;
}

/// Moves point i by Aberth's correction. Returns false once it has settled.
bool improve(ComplexBalls& points, int i, const ComplexPoly& polynomial, Bits bits) {
  ComplexBall value;
  ComplexBall slope;
  acb_poly_evaluate2_rectangular(value, slope, polynomial, points[i], bits);
  // Real coefficients blur the real part only, but the noise counts in every direction.
  mag_add(arb_radref(acb_realref(value)), arb_radref(acb_realref(value)),
          arb_radref(acb_imagref(value)));
  mag_set(arb_radref(acb_imagref(value)), arb_radref(acb_realref(value)));
  if (acb_contains_zero(value)) return false;
  // The pull of the other points only steers the step, so it needs few bits.
  constexpr Bits steering_bits = 60;
  ComplexBall pull;
  ComplexBall term;
  for (int j = 0; j < length(points); ++j) {
    if (j == i) continue;
    acb_sub(term, points[i], points[j], steering_bits);
    acb_inv(term, term, steering_bits);
    acb_add(pull, pull, term, steering_bits);
  }
  for (ComplexBall* each : {&value, &slope, &pull}) acb_get_mid(*each, *each);
  acb_submul(slope, value, pull, bits);
  acb_div(term, value, slope, bits);
  if (!acb_is_finite(term)) return false;
  acb_sub(points[i], points[i], term, bits);
  acb_get_mid(points[i], points[i]);
  return log2_size(term) > log2_size(points[i]) - static_cast<double>(bits) / 2;
}

/// `nullopt` for roots that may be beyond the range of double.
std::optional<ApproxRoots> roots_in_double(const ComplexPoly& polynomial) {
  std::vector<std::complex<double>> start;
  for (const ComplexBall& point : starting_points(polynomial)) {
    if (!(std::abs(log2_size(point)) < 300)) return std::nullopt;
    const Complex z = from_complex_ball(point);
    start.emplace_back(z.re.approx(), z.im.approx());
  }
  return approx_secular_roots(polynomial, std::move(start));
}

ComplexBalls polished_roots(const ComplexPoly& polynomial, Bits bits) {
  ComplexBalls points = starting_points(polynomial);
  if (const auto nearer = length(points) > 4 ? roots_in_double(polynomial) : std::nullopt) {
    // The turn takes a point off the real axis, which it might not leave by itself.
    const std::complex<double> turn(1, nearer->has_converged ? 0 : 0x1p-48);
    for (int i = 0; i < length(points); ++i) {
      const std::complex<double> z = nearer->points[i] * turn;
      acb_set_d_d(points[i], z.real(), z.imag());
    }
  }
  // Most rounds go into finding the roots roughly, which needs few bits.
  for (int halvings = std::max(0, std::ilogb(static_cast<double>(bits) / 200)); halvings >= 0;
       --halvings) {
    const Bits level = bits >> halvings;
    ComplexPoly shortened;
    acb_poly_set_round(shortened, polynomial, level);
    std::vector<int> moving(points.size());
    std::iota(moving.begin(), moving.end(), 0);
    for (Bits round = 0; !moving.empty() && round < level + 4L * length(points); ++round) {
      checkpoint();
      std::erase_if(moving, [&](int i) { return !improve(points, i, shortened, level); });
    }
  }
  return points;
}

/// Boxes around the discs of radius n·|p(z_i)| / |a_n ∏(z_i − z_j)|. A connected group of m of them
/// holds exactly m roots.
ComplexBalls inclusion_boxes(const ComplexBalls& points, const ComplexPoly& polynomial, Bits bits) {
  ComplexBalls boxes = points;
  precise_parallel_for(length(points), 4L * length(points) * length(points), [&](int i) {
    ComplexBall term;
    Magnitude radius;
    Magnitude divisor;
    acb_poly_evaluate_rectangular(term, polynomial, points[i], bits);
    acb_get_mag(radius, term);
    mag_mul_ui(radius, radius, points.size());
    for (int j = 0; j < length(points); ++j) {
      acb_sub(term, points[i], points[j], MAG_BITS);
      acb_get_mag_lower(divisor, j == i ? polynomial->coeffs + points.size()
                                        : static_cast<const acb_struct*>(term));
      mag_div(radius, radius, divisor);
    }
    acb_add_error_mag(boxes[i], radius);
    if (!acb_is_finite(boxes[i])) throw Unresolved();
  });
  return boxes;
}

/// Replaces each box by the hull of its connected group.
void merge_overlaps(ComplexBalls& boxes, Bits bits) {
  std::vector<int> group(boxes.size());
  std::iota(group.begin(), group.end(), 0);
  for (int i = 0; i < length(boxes); ++i) {
    for (int j = 0; j < i; ++j) {
      if (acb_overlaps(boxes[i], boxes[j]))
        std::ranges::replace(group, int{group[i]}, int{group[j]});
    }
  }
  for (int i = 0; i < length(boxes); ++i) {
    if (group[i] != i) acb_union(boxes[group[i]], boxes[group[i]], boxes[i], bits);
  }
  for (int i = 0; i < length(boxes); ++i) boxes[i] = boxes[group[i]];
}

/// The mirror image of a root is a root, so one whose mirror meets no other box is real. For an
/// even polynomial the same holds for the imaginary axis.
Complexes enclose_real_polynomial(const Reals& coefficients) {
  ComplexPoly polynomial;
  acb_poly_set_arb_poly(polynomial, ball_polynomial(coefficients));
  Complexes roots = enclose_roots(polynomial);
  ComplexBalls boxes;
  for (const Complex& root : roots) boxes.push_back(complex_ball(root));
  const auto meets_one_box = [&](const Complex& mirror) {
    const ComplexBall image = complex_ball(mirror);
    return std::ranges::count_if(
               boxes, [&](const ComplexBall& box) { return acb_overlaps(box, image) != 0; }) == 1;
  };
  bool is_even = true;
  for (int k = 1; k < length(coefficients); k += 2) is_even = is_even && coefficients[k].is_zero();
  for (Complex& root : roots) {
    if (!root.im.sign() && meets_one_box({root.re, -root.im})) root.im = 0;
    if (is_even && !root.re.sign() && meets_one_box({-root.re, root.im})) root.re = 0;
  }
  return roots;
}

}  // namespace

Complexes enclose_roots(const ComplexPoly& polynomial) {
  const Bits bits = working_bits();
  const slong degree = acb_poly_degree(polynomial);
  if (degree < 0 || acb_contains_zero(polynomial->coeffs + degree)) throw Unresolved();
  for (slong k = 0; k <= degree; ++k) {
    if (!acb_is_finite(polynomial->coeffs + k)) throw Unresolved();
  }
  Complexes roots(acb_poly_valuation(polynomial));
  ComplexPoly rest;
  acb_poly_shift_right(rest, polynomial, length(roots));
  ComplexBalls boxes = inclusion_boxes(polished_roots(rest, bits), rest, bits);
  merge_overlaps(boxes, bits);
  for (const ComplexBall& box : boxes) roots.push_back(from_complex_ball(box));
  return roots;
}

Complexes enclose_roots(const Reals& polynomial) {
  if (!all_exact(polynomial)) return enclose_real_polynomial(polynomial);
  IntegerPoly whole;
  fmpq_poly_get_numerator(whole, rational_polynomial(polynomial));
  // Irreducible factors are small and show rational roots, but are slow to find for long numbers.
  Factorisation factors;
  const bool is_short = std::abs(fmpz_poly_max_bits(whole)) < 4000;
  (is_short ? fmpz_poly_factor : fmpz_poly_factor_squarefree)(factors, whole);
  Complexes roots;
  for (slong i = 0; i < factors->num; ++i) {
    RationalPoly factor;
    fmpq_poly_set_fmpz_poly(factor, factors->p + i);
    const Reals c = coefficients_of(factor);
    const auto add = [&](const Complex& root) { roots.insert(roots.end(), factors->exp[i], root); };
    if (c.size() == 2) {
      add({-c[0] / c[1]});
    } else {
      for (const Complex& root : enclose_real_polynomial(c)) add(root);
    }
  }
  return roots;
}

std::vector<std::complex<double>> nearest_doubles(const Complexes& values) {
  std::vector<std::complex<double>> points;
  for (const Complex& value : values) {
    if (acb_rel_accuracy_bits(complex_ball(value)) < 60) throw Unresolved();
    points.emplace_back(value.re.approx(), value.im.approx());
  }
  return points;
}

std::vector<std::complex<double>> approx_roots(const Reals& polynomial) {
  ComplexPoly balls;
  acb_poly_set_arb_poly(balls, ball_polynomial(polynomial));
  if (polynomial.front().sign().value_or(0) != 0 && polynomial.back().sign().value_or(0) != 0) {
    if (auto roots = roots_in_double(balls); roots && roots->has_converged) {
      for (std::complex<double>& z : roots->points) {
        if (std::abs(z.imag()) < 0x1p-56 * std::abs(z.real())) z.imag(0);
      }
      return std::move(roots->points);
    }
  }
  return nearest_doubles(enclose_roots(polynomial));
}

double approx_largest_root(const ComplexPoly& polynomial) {
  const int degree = static_cast<int>(acb_poly_degree(polynomial));
  if (degree < 0 || acb_contains_zero(polynomial->coeffs + degree)) throw Unresolved();
  // Element k multiplies the power degree − 1 − k.
  ComplexBalls monic(degree);
  double log2_scale = -HUGE_VAL;
  for (int k = 0; k < degree; ++k) {
    const acb_struct* coefficient = polynomial->coeffs + (degree - 1 - k);
    if (acb_contains_zero(coefficient)) continue;
    acb_div(monic[k], coefficient, polynomial->coeffs + degree, 64);
    log2_scale = std::max(log2_scale, log2_size(monic[k]) / (k + 1));
  }
  if (std::isinf(log2_scale)) return 0;
  // The scale brings the largest root near 1, which balances the matrix.
  const int exponent = static_cast<int>(log2_scale);
  std::vector<std::complex<double>> companion(static_cast<std::size_t>(degree) * degree);
  for (int k = 0; k < degree; ++k) {
    acb_mul_2exp_si(monic[k], monic[k], -(k + 1L) * exponent);
    const Complex entry = from_complex_ball(monic[k]);
    companion[k] = {-entry.re.approx(), -entry.im.approx()};
    if (k > 0) companion[k * degree + k - 1] = 1;
  }
  return std::ldexp(approx_spectral_radius(companion, degree), exponent);
}

Real largest_modulus(const Complexes& values) {
  Real largest;
  for (const Complex& value : values) largest = max(largest, abs(value));
  return largest;
}

}  // namespace sdckit::detail
