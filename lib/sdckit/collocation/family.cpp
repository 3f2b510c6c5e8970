#include "sdckit/collocation/family.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "sdckit/error.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

/// The Jacobi polynomial of the weight (1−t)^α t^β on [0, 1]. Its roots are a family's interior
/// nodes: a fixed end node raises the exponent at that end by one.
struct Jacobi {
  int degree;
  Rational alpha;
  Rational beta;
};

Jacobi interior_polynomial(const Family& family) {
  const NodeType type = family.node_type;
  const auto exponent = [&](NodeType other, bool fixed_end) {
    const int halves =
        type == NodeType::legendre ? 0 : (type == NodeType::cheby_2 || type == other ? 1 : -1);
    return Rational(halves + (fixed_end ? 2 : 0), 2);
  };
  return {family.size - (family.starts_at_zero() ? 1 : 0) - (family.ends_at_one() ? 1 : 0),
          exponent(NodeType::cheby_4, family.ends_at_one()),
          exponent(NodeType::cheby_3, family.starts_at_zero())};
}

/// ₂F₁(−n, n+α+β+1; β+1; t)
RationalPoly expand(const Jacobi& jacobi) {
  RationalPoly polynomial;
  Rational term = 1;
  for (int k = 0; k <= jacobi.degree; ++k) {
    fmpq_poly_set_coeff_fmpq(polynomial, k, term);
    term = term * Rational(k - jacobi.degree, k + 1) *
           (jacobi.alpha + jacobi.beta + Rational(jacobi.degree + 1 + k)) /
           (jacobi.beta + Rational(k + 1));
  }
  return polynomial;
}

/// Root i, counted from 1: Newton's method on the three-term recurrence, from its asymptotic angle.
double approx_root(const Jacobi& jacobi, int i) {
  const double a = jacobi.alpha.approx();
  const double b = jacobi.beta.approx();
  const int n = jacobi.degree;
  double x = -std::cos((i + b / 2 - 0.25) * std::numbers::pi / (n + (a + b + 1) / 2));
  for (int step = 0; step < 6; ++step) {
    double previous = 1;
    double value = (a - b + (a + b + 2) * x) / 2;
    for (int k = 2; k <= n; ++k) {
      const double s = 2 * k + a + b;
      const double next = ((s - 1) * (s * (s - 2) * x + a * a - b * b) * value -
                           2 * (k + a - 1) * (k + b - 1) * s * previous) /
                          (2 * k * (k + a + b) * (s - 2));
      previous = std::exchange(value, next);
    }
    const double s = 2 * n + a + b;
    x -= value * s * (1 - x * x) / (n * (a - b - s * x) * value + 2 * (n + a) * (n + b) * previous);
  }
  return (1 + x) / 2;
}

/// Refines `start` by Newton's method, and returns a ball across which `polynomial` changes sign.
Ball enclose_root(const IntegerPoly& polynomial, const IntegerPoly& derivative, double start,
                  Bits accuracy) {
  // The monomial coefficients sum to about 5.83^n and cancel.
  const Bits guard = 3 * fmpz_poly_degree(polynomial) + 64;
  Ball root;
  Ball value;
  Ball slope;
  arb_set_d(root, start);
  for (Bits reached = 44; reached < accuracy + 20;) {
    reached = std::min(2 * reached - 18, accuracy + 20);
    arb_fmpz_poly_evaluate_arb(value, polynomial, root, reached + guard);
    arb_fmpz_poly_evaluate_arb(slope, derivative, root, reached / 2 + guard);
    arb_div(value, value, slope, reached);
    arb_sub(root, root, value, reached + 20);
    mag_zero(arb_radref(root));
  }
  const auto sign_at = [&](int side) {
    Ball end;
    arb_set_si(end, side);
    arb_mul_2exp_si(end, end, -accuracy);
    arb_add(end, end, root, ARF_PREC_EXACT);
    arb_fmpz_poly_evaluate_arb(value, polynomial, end, accuracy + guard);
    return arb_sgn_nonzero(value);
  };
  if (sign_at(-1) * sign_at(1) != -1) throw SolverError("a node could not be enclosed");
  mag_set_ui_2exp_si(arb_radref(root), 1, -accuracy);
  return root;
}

/// A rational root has a small denominator in these families; any other stays a ball.
Real exact_if_rational(Ball root, const RationalPoly& polynomial) {
  const double approx = arf_get_d(arb_midref(root), ARF_RND_NEAR);
  for (int denominator = 2; denominator <= 12; ++denominator) {
    const Rational candidate(std::lround(approx * denominator), denominator);
    if (arb_contains_fmpq(root, candidate) && evaluate(polynomial, candidate).sign() == 0)
      return candidate;
  }
  return Real(std::move(root));
}

/// n disjoint intervals with a sign change each hold all the roots of a polynomial of degree n.
Reals jacobi_roots(const Jacobi& jacobi) {
  const RationalPoly rational = expand(jacobi);
  IntegerPoly polynomial;
  IntegerPoly derivative;
  fmpq_poly_get_numerator(polynomial, rational);
  fmpz_poly_derivative(derivative, polynomial);
  Reals roots;
  for (int i = 1; i <= jacobi.degree; ++i) {
    Real root = exact_if_rational(
        enclose_root(polynomial, derivative, approx_root(jacobi, i), working_bits() + 16),
        rational);
    if (i > 1 && (root - roots.back()).sign() != 1) throw SolverError("two nodes coincide");
    roots.push_back(std::move(root));
  }
  return roots;
}

Reals equidistant_nodes(const Family& family) {
  const int first = family.starts_at_zero() ? 0 : 1;
  const int intervals = first + family.size - (family.ends_at_one() ? 1 : 0);
  Reals nodes(family.size);
  for (int i = 0; i < family.size; ++i) nodes[i] = Rational(first + i, intervals);
  return nodes;
}

void add_root(RationalPoly& polynomial, const Rational& root) {
  RationalPoly factor;
  fmpq_poly_set_coeff_si(factor, 1, 1);
  fmpq_poly_set_coeff_fmpq(factor, 0, -root);
  fmpq_poly_mul(polynomial, polynomial, factor);
}

}  // namespace

void validate(const Family& family) {
  require_range("M", family.size, 1, limits::nodes);
  if (family.size < family.smallest_size())
    throw NoSuchMethod(fmt::format("{} nodes need M >= 2", name(family.quad_type)));
}

RationalPoly node_polynomial(const Reals& exact_nodes) {
  RationalPoly polynomial;
  fmpq_poly_one(polynomial);
  for (const Real& node : exact_nodes) add_root(polynomial, node.rational());
  return polynomial;
}

RationalPoly node_polynomial(const Family& family) {
  if (family.node_type == NodeType::equid) return node_polynomial(equidistant_nodes(family));
  RationalPoly polynomial = expand(interior_polynomial(family));
  fmpq_poly_make_monic(polynomial, polynomial);
  if (family.starts_at_zero()) add_root(polynomial, 0);
  if (family.ends_at_one()) add_root(polynomial, 1);
  return polynomial;
}

std::vector<double> approx_family_nodes(const Family& family) {
  if (family.node_type == NodeType::equid) return approx(equidistant_nodes(family));
  const Jacobi jacobi = interior_polynomial(family);
  std::vector<double> nodes(family.starts_at_zero() ? 1 : 0);
  for (int i = 1; i <= jacobi.degree; ++i) nodes.push_back(approx_root(jacobi, i));
  nodes.resize(family.size, 1);
  return nodes;
}

Reals family_nodes(const Family& family) {
  if (family.node_type == NodeType::equid) return equidistant_nodes(family);
  Reals nodes = jacobi_roots(interior_polynomial(family));
  if (family.starts_at_zero()) nodes.insert(nodes.begin(), Real(0));
  if (family.ends_at_one()) nodes.emplace_back(1);
  return nodes;
}

}  // namespace sdckit::detail
