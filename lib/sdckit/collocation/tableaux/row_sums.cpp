// The sums that show whether a printed tableau was read, and typed, as it was meant.
#include "sdckit/collocation/tableaux/runge_kutta.hpp"

#include <fmt/format.h>

#include "sdckit/limits.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/number/rounding.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

constexpr Bits comparison_bits = 4000;

Real sum_of(const Numbers& entries) {
  return dot(evaluate_expressions(entries), Reals(entries.size(), 1));
}

/// Three decimals may be rounded even where they look exact.
Rational last_decimal(const Number& entry) {
  if (!has_number_syntax(entry.text(), limits::number_exponent)) return 0;
  const Rational unit = last_digit_unit(entry.text());
  return unit < Rational(1, 100) ? unit : Rational();
}

}  // namespace

Numbers entries_of(const ButcherTableau& tableau) {
  Numbers entries = tableau.b;
  entries.insert(entries.end(), tableau.b_embedded.begin(), tableau.b_embedded.end());
  for (int i = 0; i < tableau.A.rows(); ++i)
    std::ranges::copy(tableau.A.row(i), std::back_inserter(entries));
  return entries;
}

TableauSums::TableauSums(const ButcherTableau& tableau, std::optional<int> input_digits)
    : A_(tableau.A) {
  Numbers entries = entries_of(tableau);
  entries.insert(entries.end(), tableau.c.begin(), tableau.c.end());
  // Even input that is to count as exact has a c that was rounded separately.
  printed_ = printed_digits(entries, input_digits == 0 ? std::nullopt : input_digits);
}

bool TableauSums::sum_is(const Numbers& entries, const Number& target) const {
  const PrecisionScope precision(comparison_bits);
  Real allowed;
  Real size;
  bool has_decimals = false;
  Numbers terms = entries;
  terms.push_back(target);
  for (const Number& term : terms) {
    if (term.text() == "0") continue;
    allowed += std::max(printed_.radius_of(term), last_decimal(term));
    size += abs(evaluate_expression(term.text()));
    has_decimals = has_decimals || last_decimal(term).sign() > 0;
  }
  // A long c is often summed in double precision.
  if (has_decimals) allowed += size * Rational::power(2, -50);
  return (abs(sum_of(entries) - evaluate_expression(target.text())) - allowed).sign() != 1;
}

std::optional<int> TableauSums::first_mismatch(const Numbers& c) const {
  for (int i = 0; i < length(c); ++i) {
    if (!sum_is(A_.row(i), c[i])) return i;
  }
  return std::nullopt;
}

std::string sum_text(const Numbers& entries, const Number& other) {
  const PrecisionScope precision(comparison_bits);
  const Rational sum = sum_of(entries).midpoint();
  const Rational gap = abs(sum - evaluate_expression(other.text()).midpoint());
  int digits = 6;
  while (digits < 1000 && gap < abs(sum) * Rational::power(10, 4 - digits)) ++digits;
  return to_number(sum, NumberFormat::decimal(digits)).text();
}

bool has_own_nodes(const ButcherTableau& tableau, std::optional<int> input_digits) {
  if (tableau.c.empty()) return false;
  const PrecisionScope precision(comparison_bits);
  const std::optional<int> row = TableauSums(tableau, input_digits).first_mismatch(tableau.c);
  if (!row) return false;
  const Reals b = evaluate_expressions(tableau.b);
  Real net;
  Real gross;
  for (int i = 0; i < length(b); ++i) {
    const Real share = b[i] * (evaluate_expression(tableau.c[i].text()) - sum_of(tableau.A.row(i)));
    net += share;
    gross += abs(share);
  }
  if (gross.approx() > 1e-2 && std::abs(net.approx()) < 1e-3 * gross.approx()) return true;
  const Number& given = tableau.c[*row];
  const Real gap = evaluate_expression(given.text()) - sum_of(tableau.A.row(*row));
  throw InputError(
      fmt::format("c[{}] = {} is not the sum of row {} of A, which is {}; they differ by {}",
                  *row + 1, quote(given.text()), *row + 1, sum_text(tableau.A.row(*row), given),
                  to_number(abs(gap).midpoint(), NumberFormat::decimal(2)).text()));
}

}  // namespace sdckit::detail
