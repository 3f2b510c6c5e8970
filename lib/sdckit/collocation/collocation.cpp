#include "sdckit/collocation/collocation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sdckit/collocation/lagrange_basis.hpp"
#include "sdckit/error.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/rounding.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

std::optional<std::string> node_fault(const Reals& exact_nodes, int index) {
  if (!exact_nodes[index].is_exact())
    return fmt::format("node {} is irrational; give it in as many digits as you need", index + 1);
  const Rational& node = exact_nodes[index].rational();
  const auto fault = [&](std::string_view cause) {
    return fmt::format("node {} ({}) {}", index + 1,
                       to_number(node, NumberFormat::decimal(20)).text(), cause);
  };
  if (node < Rational(0) || node > Rational(1)) return fault("lies outside [0, 1]");
  if (index == 0 || node > exact_nodes[index - 1].rational()) return std::nullopt;
  for (int earlier = 0; earlier < index; ++earlier) {
    if (node == exact_nodes[earlier].rational())
      return fault(fmt::format("repeats node {}", earlier + 1));
  }
  return fault(
      fmt::format("is out of order: it is smaller than node {}, and nodes must increase", index));
}

Collocation::Collocation(const Family& family)
    : family_(family),
      size_(family.size),
      starts_at_zero_(family.starts_at_zero()),
      ends_at_one_(family.ends_at_one()) {
  validate(family);
}

Collocation::Collocation(Reals exact_nodes)
    : custom_nodes_(std::move(exact_nodes)), size_(length(custom_nodes_)) {
  require_range("M", size_, 1, limits::nodes);
  for (int i = 0; i < size_; ++i) {
    if (const auto fault = node_fault(custom_nodes_, i)) throw InputError(*fault);
  }
  starts_at_zero_ = custom_nodes_.front().is_zero();
  ends_at_one_ = custom_nodes_.back().rational() == Rational(1);
  if (starts_at_zero_ && size_ == 1) throw NoSuchMethod("nodes that start at 0 need M >= 2");
}

const Reals& Collocation::nodes() const {
  return family_ ? nodes_.get([&] { return family_nodes(*family_); }) : custom_nodes_;
}

const Collocation::Integrals& Collocation::integrals() const {
  return integrals_.get([&] {
    const PrecisionScope precision(working_bits() + LagrangeBasis::guard_bits(size_));
    const LagrangeBasis basis(nodes());
    Integrals result{basis.integrals(0, nodes()), basis.integrals(0, {1}).row(0)};
    for (int j = 0; j < size_; ++j) {
      if (family_ && nodes()[j].is_exact()) prove_zeros(result, j);
    }
    return result;
  });
}

/// Some Chebyshev families have zeros in the column of an end node, which balls cannot show. The
/// integral of that Lagrange polynomial is rational, and the nodes at which it vanishes are those
/// at which π divided by their common factor does not.
void Collocation::prove_zeros(Integrals& integrals, int column) const {
  if (integrals.weights[column].sign() &&
      std::ranges::all_of(integrals.Q.column(column),
                          [](const Real& entry) { return entry.sign().has_value(); })) {
    return;
  }
  RationalPoly integral;
  fmpq_poly_div(integral, polynomial(), node_polynomial(Reals{nodes()[column]}));
  fmpq_poly_integral(integral, integral);
  if (evaluate(integral, 1).sign() == 0) integrals.weights[column] = 0;
  RationalPoly cofactor;
  fmpq_poly_gcd(cofactor, integral, polynomial());
  fmpq_poly_div(cofactor, polynomial(), cofactor);
  for (int i = 0; i < size_; ++i) {
    if (evaluate(coefficients_of(cofactor), nodes()[i]).sign().value_or(0) != 0)
      integrals.Q(i, column) = 0;
  }
}

std::string Collocation::label() const {
  if (!family_) return "these nodes";
  return fmt::format("{} {} with M = {}", name(family_->node_type), name(quad_type()), size_);
}

QuadType quad_type_of(bool starts_at_zero, bool ends_at_one) {
  if (starts_at_zero) return ends_at_one ? QuadType::lobatto : QuadType::radau_left;
  return ends_at_one ? QuadType::radau_right : QuadType::gauss;
}

QuadType Collocation::quad_type() const { return quad_type_of(starts_at_zero_, ends_at_one_); }

const RationalPoly& Collocation::polynomial() const {
  if (!polynomial_)
    polynomial_ = family_ ? node_polynomial(*family_) : node_polynomial(custom_nodes_);
  return *polynomial_;
}

bool Collocation::is_symmetric() const {
  RationalPoly mirror;
  fmpq_poly_set_coeff_si(mirror, 0, 1);
  fmpq_poly_set_coeff_si(mirror, 1, -1);
  RationalPoly image;
  fmpq_poly_compose(image, polynomial(), mirror);
  fmpq_poly_make_monic(image, image);
  return fmpq_poly_equal(image, polynomial()) != 0;
}

Reals Collocation::end_interpolation() const {
  if (!ends_at_one_) return LagrangeBasis(nodes()).values({1}).row(0);
  Reals row(size_);
  row.back() = 1;
  return row;
}

int Collocation::order() const {
  RationalPoly moment = polynomial();
  for (int power = 0;; ++power) {
    RationalPoly integral;
    fmpq_poly_integral(integral, moment);
    if (evaluate(integral, 1).sign() != 0) return size_ + power;
    fmpq_poly_shift_left(moment, moment, 1);
  }
}

}  // namespace sdckit::detail
