#include "sdckit/number/text/expression.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sdckit/limits.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

std::size_t skip(std::string_view text, std::size_t start, std::string_view characters) {
  return std::min(text.find_first_not_of(characters, start), text.size());
}

class Evaluator {
 public:
  explicit Evaluator(std::string_view text) : whole_(text), rest_(text) {}

  Real evaluate() {
    require_range("the length of an expression", length(whole_), 0, limits::number_length);
    Real value = sum();
    if (!rest_.empty()) reject("is not a finite number");
    return value;
  }

 private:
  [[noreturn]] void reject(std::string_view cause) const {
    throw InputError(fmt::format("{} {}", quote(whole_), cause));
  }

  bool take(std::string_view start) {
    rest_ = trimmed(rest_);
    if (!rest_.starts_with(start)) return false;
    rest_.remove_prefix(start.size());
    return true;
  }

  /// Products and powers must not grow beyond what a file could spell out.
  Real bounded(Real value) const {
    const Bits limit = 3400 + 4L * length(whole_);
    const Bits size = value.is_exact() ? static_cast<Bits>(fmpq_height_bits(value.rational()))
                                       : std::abs(ARF_EXP(arb_midref(value.ball())));
    if (size > limit) throw LimitError(quote(whole_) + " exceeds the limit on the size of a value");
    return value;
  }

  Real reciprocal(const Real& value) const {
    if (value.sign().value_or(0) == 0) reject("divides by zero");
    return 1 / value;
  }

  Real sum() {
    require_range("the nesting of parentheses", depth_++, 0, nesting_limit);
    Real value = product();
    for (bool adds = false; (adds = take("+")) || take("-");)
      value = bounded(adds ? value + product() : value - product());
    --depth_;
    return value;
  }

  Real product() {
    Real value = signed_power();
    for (bool multiplies = false; (multiplies = take("*")) || take("/");)
      value = bounded(value * (multiplies ? signed_power() : reciprocal(signed_power())));
    return value;
  }

  Real signed_power() {
    const bool is_negative = !take("+") && take("-");
    Real value = primary();
    if (take("^")) {
      const bool inverts = !take("+") && take("-");
      value = power(inverts ? reciprocal(value) : value, primary());
    }
    return is_negative ? -value : value;
  }

  Real power(const Real& base, const Real& exponent) const {
    if (!exponent.is_exact() || !fmpz_is_one(exponent.rational().denominator()))
      reject("has an exponent that is not a whole number; write a root with sqrt");
    if (abs(exponent.rational()) > Rational(999))
      throw LimitError(fmt::format("the exponent in {} exceeds the limit of 999", quote(whole_)));
    const long count = fmpz_get_si(exponent.rational().numerator());
    Real square = count < 0 ? reciprocal(base) : base;
    Real value = 1;
    for (long rest = std::abs(count); rest > 0; rest /= 2) {
      if (rest % 2 == 1) value = bounded(value * square);
      if (rest > 1) square = bounded(square * square);
    }
    return value;
  }

  Real primary() {
    if (take("pi"))
      return of_ball([](arb_ptr value, arb_srcptr, slong bits) { arb_const_pi(value, bits); }, 0);
    if (take("cos")) return of_ball(arb_cos, primary_in_parentheses());
    if (take("sin")) return of_ball(arb_sin, primary_in_parentheses());
    if (take("cbrt")) {
      const Real value = primary_in_parentheses();
      const Real root =
          of_ball([](arb_ptr result, arb_srcptr x, slong bits) { arb_root_ui(result, x, 3, bits); },
                  abs(value));
      return value.sign() == -1 ? -root : root;
    }
    const bool is_root = take("sqrt(");
    if (is_root || take("(")) {
      Real value = sum();
      if (!take(")")) reject("is not a finite number");
      if (is_root && value.sign() == -1) reject("takes the root of a negative number");
      return is_root ? sqrt(value) : value;
    }
    const std::string_view number = rest_.substr(0, number_length(rest_));
    if (number.empty()) reject("is not a finite number");
    rest_.remove_prefix(number.size());
    return parse_rational(number);
  }

  Real primary_in_parentheses() {
    if (!rest_.starts_with('(')) reject("is not a finite number");
    return primary();
  }

  Real of_ball(void (*function)(arb_ptr, arb_srcptr, slong), const Real& argument) const {
    Ball value;
    function(value, argument.ball(), working_bits());
    if (arb_is_finite(value) == 0) reject("is not a finite number");
    return arb_is_exact(value) != 0 ? Real(Real(value).midpoint()) : Real(value);
  }

  std::string_view whole_;
  std::string_view rest_;
  int depth_ = 0;
};

bool is_whole(std::string_view number) {
  const std::size_t end = skip(number, 0, decimal_digits);
  return end > 0 && (end == number.size() ||
                     (number[end] == '.' && skip(number, end + 1, "0") == number.size()));
}

}  // namespace

std::size_t number_length(std::string_view text) {
  const bool is_hex = text.starts_with("0x");
  const std::string_view digits = is_hex ? "0123456789abcdefABCDEF" : decimal_digits;
  const std::size_t start = is_hex ? 2 : 0;
  std::size_t end = skip(text, start, digits);
  const bool has_point = text.substr(end).starts_with('.');
  if (has_point) end = skip(text, end + 1, digits);
  if (end == start + (has_point ? 1 : 0)) return is_hex ? 1 : 0;
  if (text.substr(end, 1).find_first_of(is_hex ? "pP" : "eEdD") != 0) return end;
  const std::size_t first_digit = end + (text.substr(end + 1, 1).find_first_of("+-") == 0 ? 2 : 1);
  const std::size_t exponent_end = skip(text, first_digit, decimal_digits);
  return exponent_end > first_digit ? exponent_end : end;
}

Real evaluate_expression(std::string_view text) {
  if (has_number_syntax(text, limits::number_exponent)) return parse_rational(text);
  const PrecisionScope exact(working_bits(), Exactness::unbounded);
  return Evaluator(text).evaluate();
}

Reals evaluate_expressions(const Numbers& entries) {
  Reals values(entries.size());
  for (int i = 0; i < length(entries); ++i) {
    if (entries[i].text() != "0") values[i] = evaluate_expression(entries[i].text());
  }
  return values;
}

RealMatrix evaluate_expressions(const NumberMatrix& entries) {
  std::vector<Reals> rows(entries.rows());
  for (int i = 0; i < entries.rows(); ++i) rows[i] = evaluate_expressions(entries.row(i));
  return RealMatrix::from_rows(rows);
}

std::string with_numbers_changed(std::string_view text,
                                 const std::function<std::string(const std::string&)>& change) {
  std::string result;
  while (!text.empty()) {
    std::size_t size = number_length(text);
    if (size == 0) {
      result += text[0];
      text.remove_prefix(1);
      continue;
    }
    const bool starts_term = !result.ends_with('/') && !result.ends_with('^');
    if (starts_term && is_whole(text.substr(0, size)) && text.substr(size).starts_with('/')) {
      const std::string_view rest = text.substr(size + 1);
      const std::size_t bottom = number_length(rest);
      if (is_whole(rest.substr(0, bottom)) && !rest.substr(bottom).starts_with('^'))
        size += 1 + bottom;
    }
    result += change(std::string(text.substr(0, size)));
    text.remove_prefix(size);
  }
  return result;
}

}  // namespace sdckit::detail
