#include "sdckit/number/text/printed_digits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sdckit/number/parse.hpp"
#include "sdckit/number/rounding.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

/// Longer numbers are taken to be exact.
constexpr int most_digits = 1000;

Rational denominator_of(const Rational& value) {
  Rational whole;
  fmpz_set(fmpq_numref(whole), value.denominator());
  return whole;
}

/// ⌊log₁₀ value⌋, for a positive value.
long decade(const Rational& value) {
  const long near = round_exact(value, NumberFormat::decimal(1)).exponent;
  return Rational::power(10, near) > value ? near - 1 : near;
}

/// 0 unless the text is a decimal other than 0.
long significant_digits(const std::string& text) {
  if (!has_number_syntax(text, most_digits)) return 0;
  const Rational size = abs(parse_rational(text));
  const Rational unit = last_digit_unit(text);
  return size.sign() > 0 && unit.sign() > 0 ? decade(size / unit) + 1 : 0;
}

/// Whether a rounded number would hardly be so short a fraction: 0.0625, but not 0.0833.
bool is_simple(const Rational& value, const Rational& unit) {
  const Rational q = denominator_of(value);
  return q <= Rational(8) || (q <= Rational(1 << 20) && q * q * 10 * unit <= Rational(1));
}

struct Decimal {
  std::string text;
  Rational value;
  /// The place values of its last printed digit, and of its last digit that is not zero.
  Rational printed_unit;
  Rational unit;
  long digits = 0;

  Decimal(std::string key, const std::string& printed)
      : text(std::move(key)), value(parse_rational(printed)) {
    Integer rest;
    Integer five;
    fmpz_set_ui(five, 5);
    const auto places = std::max<long>(static_cast<long>(fmpz_val2(value.denominator())),
                                       fmpz_remove(rest, value.denominator(), five));
    unit = Rational::power(10, -places);
    printed_unit = std::min(last_digit_unit(printed), unit);
    digits = decade(value) + 1 + places;
  }
};

const Decimal& longest_of(const std::vector<Decimal>& decimals) {
  return *std::ranges::max_element(decimals, [](const Decimal& a, const Decimal& b) {
    return a.digits != b.digits ? a.digits < b.digits : a.unit < b.unit;
  });
}

long kept_digits(const NumberFormat& format) { return (format.digits() - 1) * 30103L / 100000; }

/// The narrowest binary format that holds all the decimals, if they are long enough to show that.
std::optional<NumberFormat> binary_source(const std::vector<Decimal>& decimals) {
  for (const char* name : {"float", "double", "long-double", "float128"}) {
    const NumberFormat format = NumberFormat::named(name);
    const auto fits = [&](const Decimal& x) {
      const Rounded nearest = round_exact(x.value, format);
      return !overflows(nearest, format) &&
             2 * abs(exact_value(nearest, format) - x.value) <= x.unit;
    };
    if (longest_of(decimals).digits >= kept_digits(format) + 2 &&
        std::ranges::all_of(decimals, fits))
      return format;
  }
  return std::nullopt;
}

void add_decimals(PrintedDigits& result, std::vector<Decimal> decimals) {
  if (decimals.empty()) return;
  std::optional<NumberFormat> source = binary_source(decimals);
  if (source) {
    for (Decimal& x : decimals) {
      const Rational printed = x.value;
      x = Decimal(x.text, to_number(printed, *source).text());
      if (x.value != printed) result.rounded[x.text] = {x.value, 0};
    }
  }
  const Decimal& longest = longest_of(decimals);
  if (source && longest.digits <= kept_digits(*source) - 1) source.reset();
  if (!source && longest.digits >= 15 && longest.digits <= 17) source = NumberFormat();
  for (const Decimal& x : decimals) {
    // Zeros at the end count as digits as far as the longest entry goes.
    const Rational unit = std::min(x.unit, std::max(x.printed_unit, longest.unit));
    const bool is_short = x.digits <= std::clamp(longest.digits / 2, 2L, 8L) && unit > longest.unit;
    if (longest.digits <= 2 || is_short || is_simple(x.value, unit)) continue;
    // Computed values are off by several bits, and small ones by as much as their neighbours.
    const Rational noise =
        source ? std::max(x.value, Rational(1)) * Rational::power(2, 3 - source->digits()) : 0;
    result.rounded[x.text] = {x.value, std::max(unit, noise)};
  }
  if (result.rounded.empty()) return;
  result.digits = static_cast<int>(source ? kept_digits(*source) + 1 : longest.digits);
  result.kind = source ? source->name() + " precision" : fmt::format("{} digits", longest.digits);
}

/// Formulas give denominators made of small primes, and a search for a near fraction does not.
bool has_rough_denominator(const Rational& value) {
  Integer rest;
  Integer factor;
  fmpz_set(rest, value.denominator());
  for (ulong small = 2; small < 100; ++small) {
    fmpz_set_ui(factor, small);
    fmpz_remove(rest, rest, factor);
  }
  return fmpz_cmp_ui(rest, 10'000'000) > 0;
}

/// A best approximation p/q is within 1/q², and published ones within a few hundred times that.
void add_fractions(PrintedDigits& result, const std::map<std::string, Rational>& fractions) {
  if (std::ranges::none_of(fractions,
                           [](const auto& item) { return has_rough_denominator(item.second); }))
    return;
  long digits = 0;
  for (const auto& [text, value] : fractions) {
    const Rational q = denominator_of(value);
    if (q < Rational(10'000'000) || 2 * decade(q) > most_digits) continue;
    result.rounded[text] = {value, 1000 / (q * q)};
    digits = std::max(digits, 2 * decade(q) - 2);
  }
  if (digits == 0) return;
  result.digits = std::max(result.digits, static_cast<int>(digits));
  result.kind += fmt::format("{}fractions that are good to about {} digits",
                             result.kind.empty() ? "" : " and ", digits);
}

}  // namespace

Rational PrintedDigits::radius_of(const Number& entry) const {
  Rational radius;
  with_numbers_changed(entry.text(), [&](const std::string& text) {
    if (const auto found = rounded.find(text); found != rounded.end())
      radius = radius + found->second.radius + abs(found->second.value - parse_rational(text));
    return text;
  });
  return radius;
}

PrintedDigits printed_digits(const Numbers& entries, std::optional<int> digits) {
  if (digits) require_range("the number of input digits", *digits, 0, most_digits);
  if (digits == 0) return {};
  std::map<std::string, Rational> values;
  for (const Number& entry : entries) {
    with_numbers_changed(entry.text(), [&](const std::string& text) {
      if (!values.contains(text)) values[text] = parse_rational(text);
      return text;
    });
  }
  std::vector<Decimal> decimals;
  std::map<std::string, Rational> fractions;
  for (const auto& [text, value] : values) {
    if (denominator_of(value) <= Rational(8)) continue;
    if (text.find('/') != std::string::npos) {
      fractions[text] = value;
    } else if (Decimal x(text, text); x.digits <= most_digits && !is_simple(value, x.unit)) {
      decimals.push_back(std::move(x));
    }
  }
  PrintedDigits result;
  add_decimals(result, std::move(decimals));
  add_fractions(result, fractions);
  if (!digits) return result;
  for (const auto& [text, value] : values) {
    const bool is_long =
        denominator_of(value) > Rational(100) && !is_simple(value, Rational::power(10, -*digits));
    if (!is_long && !result.rounded.contains(text)) continue;
    // A table with four decimals has four digits, although 0.0833 shows only three of them.
    const Rational printed = *digits <= result.digits ? result.rounded[text].radius : Rational();
    result.rounded[text] = {value,
                            std::max(printed, Rational::power(10, decade(value) + 1 - *digits))};
  }
  return {result.rounded, *digits, fmt::format("{} digits", *digits)};
}

bool are_rounded_from(const Reals& exact, const Numbers& printed, const Numbers& beside) {
  if (exact.size() != printed.size()) return false;
  Numbers table = beside;
  std::ranges::copy(printed, std::back_inserter(table));
  std::erase(table, Number());
  const PrintedDigits guessed = printed_digits(table, std::nullopt);
  // That guess takes short entries for exact, but --digits 2 writes no others.
  long digits = 1;
  for (const Number& entry : table) digits = std::max(digits, significant_digits(entry.text()));
  for (int i = 0; i < length(printed); ++i) {
    if (exact[i].is_zero() && printed[i] == Number()) continue;
    const Real value = evaluate_expression(printed[i].text());
    Rational allowed = guessed.radius_of(printed[i]);
    if (const Rational size = abs(value.midpoint()); size.sign() > 0)
      allowed = std::max(allowed, Rational::power(10, decade(size) + 1 - digits) / 2);
    if ((abs(value - exact[i]) - allowed).sign() == 1) return false;
  }
  return true;
}

}  // namespace sdckit::detail
