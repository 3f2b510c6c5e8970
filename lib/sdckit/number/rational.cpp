#include "sdckit/number/rational.hpp"

#include <cstdlib>
#include <cstring>

#include "sdckit/error.hpp"

namespace sdckit::detail {

Rational::Rational(long numerator, long denominator) {
  fmpz_set_si(fmpq_numref(*this), numerator);
  if (denominator == 1) return;
  if (denominator == 0) throw InputError("division by zero");
  fmpz_set_si(fmpq_denref(*this), denominator);
  fmpq_canonicalise(*this);
}

Rational Rational::from_float(const arf_struct* value) {
  if (!arf_is_finite(value)) throw SolverError("a computed value is not finite");
  Rational result;
  arf_get_fmpq(result, value);
  return result;
}

Rational Rational::from_double(double value) {
  Float exact;
  arf_set_d(exact, value);
  return from_float(exact);
}

Rational Rational::power(long radix, long exponent) {
  Rational result(radix);
  fmpq_pow_si(result, result, exponent);
  return result;
}

double Rational::approx() const {
  Float nearest;
  arf_set_fmpq(nearest, *this, 53, ARF_RND_NEAR);
  return arf_get_d(nearest, ARF_RND_NEAR);
}

std::string Rational::text() const {
  const std::string top = integer_text(numerator());
  return fmpz_is_one(denominator()) ? top : top + "/" + integer_text(denominator());
}

Rational operator+(const Rational& a, const Rational& b) {
  Rational result;
  fmpq_add(result, a, b);
  return result;
}

Rational operator-(const Rational& a, const Rational& b) {
  Rational result;
  fmpq_sub(result, a, b);
  return result;
}

Rational operator*(const Rational& a, const Rational& b) {
  Rational result;
  fmpq_mul(result, a, b);
  return result;
}

Rational operator/(const Rational& a, const Rational& b) {
  if (b.sign() == 0) throw InputError("division by zero");
  Rational result;
  fmpq_div(result, a, b);
  return result;
}

Rational operator-(const Rational& a) { return Rational() - a; }

Rational abs(const Rational& a) { return a.sign() < 0 ? -a : a; }

bool operator==(const Rational& a, const Rational& b) { return fmpq_equal(a, b) != 0; }

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  return fmpq_cmp(a, b) <=> 0;
}

std::string integer_text(const fmpz* value) {
  std::string text(fmpz_sizeinbase(value, 10) + 2, '\0');
  fmpz_get_str(text.data(), 10, value);
  text.resize(std::strlen(text.c_str()));
  return text;
}

Rational coefficient(const RationalPoly& polynomial, int degree) {
  Rational result;
  fmpq_poly_get_coeff_fmpq(result, polynomial, degree);
  return result;
}

Rational evaluate(const RationalPoly& polynomial, const Rational& x) {
  Rational result;
  fmpq_poly_evaluate_fmpq(result, polynomial, x);
  return result;
}

}  // namespace sdckit::detail
