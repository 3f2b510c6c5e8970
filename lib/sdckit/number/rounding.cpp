#include "sdckit/number/rounding.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>
#include <numbers>

#include "sdckit/error.hpp"
#include "sdckit/number/parse.hpp"

namespace sdckit::detail {
namespace {

constexpr double bits_per_digit = std::numbers::ln10 / std::numbers::ln2;

/// The exponent of the last bit of the subnormal numbers of an IEEE format.
long lowest_exponent(const NumberFormat& format) {
  return 3L - format.max_exponent() - format.digits();
}

/// The integer nearest to value / radix^exponent.
Integer nearest_multiple(const Rational& value, int radix, long exponent) {
  Integer top;
  Integer bottom;
  Integer scale;
  fmpz_set_ui(scale, radix);
  fmpz_pow_ui(scale, scale, std::abs(exponent));
  fmpz_set(top, value.numerator());
  fmpz_set(bottom, value.denominator());
  Integer& side = exponent < 0 ? top : bottom;
  fmpz_mul(side, side, scale);
  Integer quotient;
  Integer remainder;
  fmpz_fdiv_qr(quotient, remainder, top, bottom);
  fmpz_mul_2exp(remainder, remainder, 1);
  const int order = fmpz_cmp(remainder, bottom);
  if (order > 0 || (order == 0 && fmpz_is_odd(quotient))) fmpz_add_ui(quotient, quotient, 1);
  return quotient;
}

Rounded without_trailing_zero_bits(Rounded rounded) {
  if (fmpz_is_zero(rounded.mantissa)) return {};
  const auto zeros = fmpz_val2(rounded.mantissa);
  fmpz_tdiv_q_2exp(rounded.mantissa, rounded.mantissa, zeros);
  rounded.exponent += static_cast<long>(zeros);
  return rounded;
}

/// The value must be rounded to the format's bits already.
Rounded unpack(const arf_struct* value) {
  Rounded rounded;
  Integer exponent;
  arf_get_fmpz_2exp(rounded.mantissa, exponent, value);
  rounded.exponent = fmpz_get_si(exponent);
  return rounded;
}

bool underflows(const Rounded& rounded, const NumberFormat& format) {
  return format.max_exponent() != 0 && rounded.exponent < lowest_exponent(format);
}

Rounded round_decimal(const Rational& value, int digits) {
  // Start at or below the right exponent, and go up until the mantissa is short enough.
  const auto magnitude = static_cast<double>(fmpz_bits(value.numerator())) -
                         static_cast<double>(fmpz_bits(value.denominator())) - 1;
  Rounded rounded{.mantissa = {},
                  .exponent = std::lround(std::floor(magnitude / bits_per_digit)) - digits + 1};
  Integer too_long;
  fmpz_set_ui(too_long, 10);
  fmpz_pow_ui(too_long, too_long, digits);
  for (;; ++rounded.exponent) {
    rounded.mantissa = nearest_multiple(value, 10, rounded.exponent);
    if (fmpz_cmpabs(rounded.mantissa, too_long) < 0) return rounded;
  }
}

/// Like printf's %g: no trailing zeros, and an exponent for small values and for those whose
/// places before the point are not all significant.
std::string decimal_text(const Rounded& rounded) {
  if (fmpz_is_zero(rounded.mantissa)) return "0";
  std::string digits = integer_text(rounded.mantissa);
  const std::string sign = digits[0] == '-' ? "-" : "";
  digits.erase(0, sign.size());
  const long significant = static_cast<long>(digits.size());
  const long point = significant + rounded.exponent;
  digits.erase(digits.find_last_not_of('0') + 1);
  if (point < -4 || point > significant) {
    if (digits.size() > 1) digits.insert(1, ".");
    return fmt::format("{}{}e{:+03}", sign, digits, point - 1);
  }
  if (point <= 0) return sign + "0." + std::string(-point, '0') + digits;
  if (point < static_cast<long>(digits.size())) return sign + digits.insert(point, ".");
  return sign + digits.append(point - digits.size(), '0');
}

template <class Builtin>
std::string shortest_text(const Rounded& rounded) {
  const auto value = static_cast<Builtin>(std::ldexp(
      static_cast<double>(fmpz_get_si(rounded.mantissa)), static_cast<int>(rounded.exponent)));
  const bool plain = value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e7);
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), value,
                        plain ? std::chars_format::fixed : std::chars_format::scientific)
              .ptr};
}

}  // namespace

Rounded round_exact(const Rational& value, const NumberFormat& format) {
  if (value.sign() == 0) return {};
  if (format.radix() == 10) return round_decimal(value, format.digits());
  Float nearest;
  arf_set_fmpq(nearest, value, format.digits(), ARF_RND_NEAR);
  Rounded rounded = unpack(nearest);
  if (!underflows(rounded, format)) return rounded;
  const long exponent = lowest_exponent(format);
  return without_trailing_zero_bits({nearest_multiple(value, 2, exponent), exponent});
}

Rounded round_exact(const arf_struct* value, const NumberFormat& format) {
  if (format.radix() == 2) {
    Float nearest;
    arf_set_round(nearest, value, format.digits(), ARF_RND_NEAR);
    Rounded rounded = unpack(nearest);
    if (!underflows(rounded, format)) return rounded;
  }
  return round_exact(Rational::from_float(value), format);
}

Rational exact_value(const Rounded& rounded, const NumberFormat& format) {
  Rational value = Rational::power(format.radix(), rounded.exponent);
  fmpq_mul_fmpz(value, value, rounded.mantissa);
  return value;
}

bool overflows(const Rounded& rounded, const NumberFormat& format) {
  const auto top_bit = static_cast<long>(fmpz_bits(rounded.mantissa)) + rounded.exponent;
  return format.max_exponent() != 0 && top_bit > format.max_exponent();
}

Number to_number(const Rounded& rounded, const NumberFormat& format) {
  if (fmpz_is_zero(rounded.mantissa)) return {};
  if (format.radix() == 10) return decimal_text(rounded);
  if (overflows(rounded, format)) {
    throw LimitError(fmt::format("the value {} overflows {}; ask for a wider type or for digits",
                                 decimal_text(round_decimal(exact_value(rounded, format), 3)),
                                 format.name()));
  }
  if (format == NumberFormat::of<float>()) return shortest_text<float>(rounded);
  if (format == NumberFormat::of<double>()) return shortest_text<double>(rounded);
  const int round_trip = static_cast<int>(std::ceil(format.digits() / bits_per_digit)) + 1;
  return decimal_text(round_decimal(exact_value(rounded, format), round_trip));
}

Number to_number(const Rational& value, const NumberFormat& format) {
  return to_number(round_exact(value, format), format);
}

Rational exact_value(const Number& number, const NumberFormat& format) {
  return exact_value(round_exact(parse_rational(number.text()), format), format);
}

Bits significant_bits(const NumberFormat& format) {
  return format.radix() == 2 ? format.digits()
                             : std::lround(std::ceil(format.digits() * bits_per_digit));
}

}  // namespace sdckit::detail
