// Rounding of exact values: to nearest, ties to even, with gradual underflow.
#pragma once

#include "sdckit/number.hpp"
#include "sdckit/number/precision.hpp"
#include "sdckit/number/rational.hpp"

namespace sdckit::detail {

/// The value mantissa × radix^exponent of a format. Equal values have equal members.
struct Rounded {
  Integer mantissa;
  long exponent = 0;

  bool operator==(const Rounded& other) const {
    return exponent == other.exponent && fmpz_equal(mantissa, other.mantissa);
  }
};

Rounded round_exact(const Rational& value, const NumberFormat& format);
Rounded round_exact(const arf_struct* value, const NumberFormat& format);
Rational exact_value(const Rounded& rounded, const NumberFormat& format);

bool overflows(const Rounded& rounded, const NumberFormat& format);
/// Throws LimitError when the value overflows the format.
Number to_number(const Rounded& rounded, const NumberFormat& format);
Number to_number(const Rational& value, const NumberFormat& format);

/// The exact value that a Number in `format` stands for.
Rational exact_value(const Number& number, const NumberFormat& format);

Bits significant_bits(const NumberFormat& format);

}  // namespace sdckit::detail
