#pragma once

#include <compare>
#include <string>

#include "sdckit/number/flint.hpp"

namespace sdckit::detail {

class Rational : public Handle<fmpq> {
 public:
  Rational() = default;
  Rational(long numerator, long denominator = 1);
  static Rational from_float(const arf_struct* value);
  static Rational from_double(double value);
  /// radix^exponent
  static Rational power(long radix, long exponent);

  const fmpz* numerator() const { return fmpq_numref(*this); }
  const fmpz* denominator() const { return fmpq_denref(*this); }
  int sign() const { return fmpq_sgn(*this); }
  double approx() const;
  /// "5/12", or "3".
  std::string text() const;
};

Rational operator+(const Rational& a, const Rational& b);
Rational operator-(const Rational& a, const Rational& b);
Rational operator*(const Rational& a, const Rational& b);
Rational operator/(const Rational& a, const Rational& b);
Rational operator-(const Rational& a);
// Without these two, an int would also fit pointer arithmetic on the handle.
inline Rational operator+(const Rational& a, int b) { return a + Rational(b); }
inline Rational operator-(const Rational& a, int b) { return a - Rational(b); }
Rational abs(const Rational& a);
bool operator==(const Rational& a, const Rational& b);
std::strong_ordering operator<=>(const Rational& a, const Rational& b);
// Without this one, std::ranges would compare the addresses that the handles convert to.
inline bool operator<(const Rational& a, const Rational& b) { return fmpq_cmp(a, b) < 0; }

std::string integer_text(const fmpz* value);
Rational coefficient(const RationalPoly& polynomial, int degree);
Rational evaluate(const RationalPoly& polynomial, const Rational& x);

}  // namespace sdckit::detail
