// The one grammar of arithmetic:
//
//   sum     = product { ("+" | "-") product }
//   product = factor { ["*" | "/"] factor }
//   factor  = ["+" | "-"] primary ["^" factor]
//   primary = number | variable | "pi" | "(" sum ")" | "√" primary | function "(" sum ["," …] ")"
#include "sdckit/number/text/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "sdckit/limits.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
constexpr int largest_power = 999;

constexpr std::array<std::pair<std::string_view, const char*>, 11> fraction_signs{{{"½", "1/2"},
                                                                                   {"⅓", "1/3"},
                                                                                   {"⅔", "2/3"},
                                                                                   {"¼", "1/4"},
                                                                                   {"¾", "3/4"},
                                                                                   {"⅙", "1/6"},
                                                                                   {"⅚", "5/6"},
                                                                                   {"⅛", "1/8"},
                                                                                   {"⅜", "3/8"},
                                                                                   {"⅝", "5/8"},
                                                                                   {"⅞", "7/8"}}};

std::size_t skip(std::string_view text, std::size_t start, std::string_view characters) {
  return std::min(text.find_first_not_of(characters, start), text.size());
}

/// They change the type of a number, and not its value.
bool is_conversion(const std::string& function) {
  return function.ends_with("rconst") ||
         is_among(function,
                  "float float32 float64 float128 longdouble double dble real mpf decimal big "
                  "bigfloat t s convert fraction rational");
}

class ExpressionGrammar {
 public:
  ExpressionGrammar(std::string_view text, const Variables& variables)
      : whole_(text), rest_(text), variables_(variables) {}

  Expression read() {
    require_range("the length of an expression", length(whole_), 0, limits::number_length);
    Expression result = sum();
    if (!trimmed(rest_).empty()) reject_syntax();
    return result;
  }

 private:
  [[noreturn]] void reject(std::string_view cause) const {
    throw InputError(fmt::format("{} {}", quote(whole_), cause));
  }

  [[noreturn]] void reject_syntax() const { reject("is not a finite number"); }

  bool take(std::string_view start) {
    if (!trimmed(rest_).starts_with(start)) return false;
    rest_ = trimmed(rest_).substr(start.size());
    return true;
  }

  void expect(std::string_view start) {
    if (!take(start)) reject_syntax();
  }

  /// Products and powers must not grow beyond what a file could spell out.
  Real bounded(Real value, const std::string& text) const {
    constexpr Bits spare_bits = 3400;
    require_range("the length of an expression", length(text), 0, limits::number_length);
    const Bits limit = spare_bits + 4L * std::max(length(whole_), length(text));
    const Bits size = value.is_exact() ? static_cast<Bits>(fmpq_height_bits(value.rational()))
                                       : std::abs(ARF_EXP(arb_midref(value.ball())));
    if (size > limit) throw LimitError(quote(whole_) + " exceeds the limit on the size of a value");
    return value;
  }

  Real reciprocal(const Real& value) const {
    if (value.sign().value_or(0) == 0) reject("divides by zero");
    return 1 / value;
  }

  static Expression grouped(const Expression& inner) { return {operand(inner.text), inner.value}; }

  Expression sum() {
    Expression left = product();
    for (bool adds = false; (adds = take("+")) || take("-");) {
      const Expression right = product();
      left.text += (adds ? "+" : "-") + right.text;
      left.value = bounded(adds ? left.value + right.value : left.value - right.value, left.text);
    }
    return left;
  }

  Expression product() {
    Expression left = factor();
    for (bool divides = false;;) {
      // As in 2√3 and 2γ. But 0.5(3) could be an uncertainty.
      const bool is_implied =
          rest_.starts_with("√") || !name_at(rest_).empty() || rest_.starts_with('(');
      const bool is_doubtful = divides || ends_in_power_;
      const bool is_grouped = rest_.starts_with('(');
      const auto comes_next = [&](const auto& sign) { return rest_.starts_with(sign.first); };
      // 1½ is no product.
      if (std::ranges::any_of(fraction_signs, comes_next)) reject_syntax();
      divides = take("//") || take("/");
      if (!divides && !is_implied && !take("*")) return left;
      const Expression right = factor();
      if (is_grouped && number_length(right.text) == right.text.size()) reject_syntax();
      if (is_implied && is_doubtful)
        reject("has two readings; write out each product after a division or a power, with *");
      left.text += (divides ? "/" : "*") + right.text;
      left.value =
          bounded(left.value * (divides ? reciprocal(right.value) : right.value), left.text);
    }
  }

  Expression factor() {
    require_range("the nesting of parentheses", depth_++, 0, nesting_limit);
    const bool is_negative = !take("+") && take("-");
    Expression result = primary();
    const bool is_power = take("^") || take("**");
    if (is_power) result = power(result, factor());
    ends_in_power_ = is_power;
    --depth_;
    if (is_negative) return {"-" + result.text, -result.value};
    // Without its parentheses, (-1)/3 is seen to be a fraction.
    const std::string& text = result.text;
    if (text.starts_with("(-") && number_length(text.substr(2)) + 3 == text.size())
      result.text = text.substr(1, text.size() - 2);
    return result;
  }

  Expression power(const Expression& base, const Expression& exponent) const {
    if ((2 * exponent.value - 1).is_zero()) return applied("sqrt", base);
    if ((3 * exponent.value - 1).is_zero()) return applied("cbrt", base);
    if (!exponent.value.is_exact() || !fmpz_is_one(exponent.value.rational().denominator()))
      reject("has an exponent that is not a whole number, 1/2 or 1/3");
    if (abs(exponent.value.rational()) > Rational(largest_power)) {
      throw LimitError(
          fmt::format("the exponent in {} exceeds the limit of {}", quote(whole_), largest_power));
    }
    const long count = fmpz_get_si(exponent.value.rational().numerator());
    Expression result{base.text + "^" + operand(exponent.text), 1};
    Real square = count < 0 ? reciprocal(base.value) : base.value;
    for (long rest = std::abs(count); rest > 0; rest /= 2) {
      if (rest % 2 == 1) result.value = bounded(result.value * square, result.text);
      if (rest > 1) square = bounded(square * square, result.text);
    }
    return result;
  }

  Expression primary() {
    rest_ = trimmed(rest_);
    if (number_length(rest_) > 0) return number();
    for (const auto& [sign, text] : fraction_signs) {
      if (take(sign)) return grouped({text, parse_rational(text)});
    }
    if (take("(")) {
      const Expression inner = sum();
      expect(")");
      return grouped(inner);
    }
    if (take("√")) {
      if (rest_.starts_with("√")) reject_syntax();
      return applied("sqrt", primary());
    }
    const std::string name(name_at(rest_));
    rest_.remove_prefix(name.size());
    std::string_view after = rest_;
    const std::string subscript = take_subscript(after);
    if (const Expression* entry = variables_ ? variables_(name + subscript) : nullptr) {
      rest_ = after;
      return grouped(*entry);
    }
    if (const Expression* value = variables_ ? variables_(name) : nullptr) return grouped(*value);
    const std::string function = unqualified(name);
    if (!is_among(function, "pi π m-pi")) return call(function);
    return {"pi",
            of_ball([](arb_ptr value, arb_srcptr, slong bits) { arb_const_pi(value, bits); }, 0)};
  }

  /// With any suffix of C, Fortran or Julia.
  Expression number() {
    std::string text(rest_.substr(0, number_length(rest_)));
    rest_.remove_prefix(text.size());
    const bool is_real = text.find_first_of(".eEpP") != std::string::npos;
    const std::size_t digits_at = rest_.starts_with("f-") ? 2 : 1;
    const std::size_t end = skip(rest_, digits_at, decimal_digits);
    const std::string_view suffix = name_at(rest_);
    if (is_real && rest_.starts_with('f') && end > digits_at &&
        !rest_.substr(end).starts_with('.')) {
      // Julia prints 1.0f-5 and smaller numbers in this way, where C would subtract.
      if (is_among(rest_.substr(1, end - 1), "-1 -2 -3 -4"))
        reject(
            "could be a difference or have an exponent; write e for f, or spaces round the minus");
      if (suffix != "f0") text += "e" + std::string(rest_.substr(1, end - 1));
      rest_.remove_prefix(end);
    } else if ((is_real && is_among(suffix, "f F l L")) ||
               (suffix.size() > 1 && suffix[0] == '_' &&
                (!is_digit(suffix[1]) || suffix.size() <= 3))) {
      rest_.remove_prefix(suffix.size());
    }
    return {text, parse_rational(text)};
  }

  Expression call(const std::string& function) {
    if (function.empty() || !take("(")) reject_syntax();
    const bool is_root = function.ends_with("sqrt") || is_among(function, "sqrtl sqrtq");
    const bool is_cosine = is_among(function, "cos dcos cosl");
    const bool is_sine = is_among(function, "sin dsin sinl");
    if (!is_root && !is_cosine && !is_sine && function != "cbrt" && !is_conversion(function))
      reject("is not a finite number but code, which sdckit does not run");
    if (function == "convert") {
      rest_.remove_prefix(name_at(rest_).size());
      expect(",");
    }
    Expression value = sum();
    if (is_among(function, "fraction rational") && take(",")) {
      const Expression bottom = sum();
      value = {operand(value.text) + "/" + operand(bottom.text),
               value.value * reciprocal(bottom.value)};
    } else if (is_conversion(function) && (take(",") || take(";"))) {
      // A kind or a precision may follow, but no number.
      if (name_at(trimmed(rest_)).empty()) reject_syntax();
      rest_.remove_prefix(std::min(rest_.find(')'), rest_.size()));
    }
    expect(")");
    if (is_conversion(function)) return grouped(value);
    if (is_cosine || is_sine) return applied(is_cosine ? "cos" : "sin", value);
    return applied(is_root ? "sqrt" : "cbrt", value);
  }

  Expression applied(const std::string& function, const Expression& argument) const {
    const std::string text = function + "(" + argument.text + ")";
    const Real& x = argument.value;
    if (function == "sqrt" && x.sign() == -1) reject("takes the root of a negative number");
    if (function == "sqrt") return {text, sqrt(x)};
    if (function != "cbrt") return {text, of_ball(function == "cos" ? arb_cos : arb_sin, x)};
    const Real root = of_ball(
        [](arb_ptr result, arb_srcptr size, slong bits) { arb_root_ui(result, size, 3, bits); },
        abs(x));
    return {text, x.sign() == -1 ? -root : root};
  }

  Real of_ball(void (*function)(arb_ptr, arb_srcptr, slong), const Real& argument) const {
    Ball value;
    function(value, argument.ball(), working_bits());
    if (arb_is_finite(value) == 0) reject_syntax();
    return arb_is_exact(value) != 0 ? Real(Real(value).midpoint()) : Real(value);
  }

  std::string_view whole_;
  std::string_view rest_;
  const Variables& variables_;
  int depth_ = 0;
  /// Whether the last factor had an exponent.
  bool ends_in_power_ = false;
};

bool has_whole_value(std::string_view number) {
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

std::string_view name_at(std::string_view text) {
  const auto is_letter = [&](std::size_t i) {
    const std::string_view rest = text.substr(std::min(i, text.size()));
    return !rest.empty() && !rest.starts_with("√") &&
           (std::isalpha(static_cast<unsigned char>(rest[0])) != 0 || rest[0] == '_' ||
            (rest[0] & 0x80) != 0);
  };
  std::size_t size = 0;
  while (is_letter(size) || (size > 0 && size < text.size() && is_digit(text[size]))) {
    ++size;
    for (const std::string_view link : {".", "->", "%", "::"}) {
      if (text.substr(size).starts_with(link) && is_letter(size + link.size())) size += link.size();
    }
  }
  return text.substr(0, size);
}

std::string unqualified(std::string_view name) {
  return canonical(name.substr(name.find_last_of(".>%:") + 1));
}

std::string take_subscript(std::string_view& text) {
  std::string subscript;
  while (text.starts_with('(') || text.starts_with('[')) {
    const std::size_t end = skip(text, 1, "0123456789, ");
    if (end == text.size() || (text[end] != ')' && text[end] != ']')) break;
    for (const std::string& index : split(text.substr(1, end - 1), ',')) subscript += " " + index;
    text.remove_prefix(end + 1);
  }
  return subscript;
}

std::string operand(std::string_view text) {
  return number_length(text) == text.size() ? std::string(text) : fmt::format("({})", text);
}

Expression read_expression(std::string_view text, const Variables& variables) {
  const PrecisionScope exact(working_bits(), Exactness::unbounded);
  return ExpressionGrammar(text, variables).read();
}

Real evaluate_expression(std::string_view text) {
  if (has_number_syntax(text, limits::number_exponent)) return parse_rational(text);
  return read_expression(text).value;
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
    if (starts_term && has_whole_value(text.substr(0, size)) &&
        text.substr(size).starts_with('/')) {
      const std::string_view rest = text.substr(size + 1);
      const std::size_t bottom = number_length(rest);
      if (has_whole_value(rest.substr(0, bottom)) && !rest.substr(bottom).starts_with('^'))
        size += 1 + bottom;
    }
    result += change(std::string(text.substr(0, size)));
    text.remove_prefix(size);
  }
  return result;
}

}  // namespace sdckit::detail
