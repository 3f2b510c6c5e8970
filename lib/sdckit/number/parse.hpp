// Text to exact values. Nothing here passes through floating point.
#pragma once

#include <string_view>

#include "sdckit/number.hpp"
#include "sdckit/number/complex.hpp"
#include "sdckit/number/matrix.hpp"

namespace sdckit::detail {

/// Reads "0.1", "1e-3", "1.0D-3", "5/12" or "0x1.8p-1". Throws InputError or LimitError.
Rational parse_rational(std::string_view text);

/// Whether parse_rational() would accept the text. Throws LimitError as it does.
bool has_number_syntax(std::string_view text, int exponent_limit);

/// The value of one unit in the last printed digit: 1/1000 for "0.025". Zero for a fraction.
Rational last_digit_unit(std::string_view text);

Reals parse_reals(const Numbers& numbers);
Complex parse_complex(const ComplexNumber& z);

}  // namespace sdckit::detail
