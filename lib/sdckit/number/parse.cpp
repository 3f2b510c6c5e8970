#include "sdckit/number/parse.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cstdlib>

#include "sdckit/error.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/words.hpp"

namespace sdckit::detail {
namespace {

/// The number is count × unit.
struct Digits {
  Rational count;
  Rational unit;
};

[[noreturn]] void reject(std::string_view whole) {
  throw InputError(fmt::format("{} is not a finite number", quote(whole)));
}

/// Removes a leading sign and says whether it was a minus.
bool take_minus(std::string_view& text) {
  const bool minus = text.starts_with('-');
  if (minus || text.starts_with('+')) text.remove_prefix(1);
  return minus;
}

long read_exponent(std::string_view text, long limit, std::string_view whole) {
  const bool minus = take_minus(text);
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) reject(whole);
  long size = 0;
  if (std::from_chars(text.begin(), text.end(), size).ec != std::errc() || size > limit) {
    throw LimitError(
        fmt::format("the exponent of {} exceeds the limit of {}", quote(whole), limit));
  }
  return minus ? -size : size;
}

Digits read_digits(std::string_view text, std::string_view whole) {
  if (length(whole) > limits::number_length) {
    throw LimitError(fmt::format("{} is longer than the limit of {} characters for one number",
                                 quote(whole), limits::number_length));
  }
  const bool minus = take_minus(text);
  const bool hex = text.starts_with("0x");
  if (hex) text.remove_prefix(2);
  long exponent = 0;
  if (const auto mark = text.find_first_of(hex ? "pP" : "eEdD"); mark != std::string_view::npos) {
    exponent =
        read_exponent(text.substr(mark + 1), limits::number_exponent * (hex ? 3L : 1L), whole);
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const auto point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long>(digits.size() - point) * (hex ? 4 : 1);
  }
  const char* allowed = hex ? "0123456789abcdefABCDEF" : "0123456789";
  if (digits.empty() || digits.find_first_not_of(allowed) != std::string::npos) reject(whole);
  Rational count;
  fmpz_set_str(fmpq_numref(count), digits.c_str(), hex ? 16 : 10);
  return {minus ? -count : count, Rational::power(hex ? 2 : 10, exponent)};
}

Rational read_plain(std::string_view text, std::string_view whole) {
  const Digits digits = read_digits(text, whole);
  return digits.count * digits.unit;
}

}  // namespace

Rational parse_rational(std::string_view text) {
  const auto slash = text.find('/');
  if (slash == std::string_view::npos) return read_plain(text, text);
  const Rational denominator = read_plain(text.substr(slash + 1), text);
  if (denominator.sign() == 0) reject(text);
  return read_plain(text.substr(0, slash), text) / denominator;
}

Rational last_digit_unit(std::string_view text) {
  return text.find('/') == std::string_view::npos ? read_digits(text, text).unit : Rational();
}

Reals parse_reals(const Numbers& numbers) {
  Reals values;
  values.reserve(numbers.size());
  for (const Number& number : numbers) values.emplace_back(parse_rational(number.text()));
  return values;
}

RealMatrix parse_matrix(const NumberMatrix& matrix) {
  RealMatrix values(matrix.rows(), matrix.cols());
  for (int i = 0; i < matrix.rows(); ++i) {
    for (int j = 0; j < matrix.cols(); ++j) {
      if (matrix(i, j).text() != "0") values(i, j) = parse_rational(matrix(i, j).text());
    }
  }
  return values;
}

}  // namespace sdckit::detail
