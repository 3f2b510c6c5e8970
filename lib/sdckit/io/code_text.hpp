// What the writers of source code share: identifiers, comments and literals.
#pragma once

#include <string>
#include <string_view>

#include "sdckit/number.hpp"

namespace sdckit::detail {

/// Throws InputError unless `name` can name a C++ namespace, nested ones ("a::b") included.
void require_namespace(std::string_view name);

/// A readable identifier for a name such as "divisors:1,4,3,2". One that would be long or
/// ambiguous ends in a hash of the name instead.
std::string identifier(std::string_view name);

/// Sixteen hexadecimal digits that depend on `text` alone (FNV-1a).
std::string stable_hash(std::string_view text);

/// Plain ASCII on one line that cannot end, continue or open a comment in any of our languages.
std::string comment_text(std::string_view text);

/// The lines that open a generated file, each after `marker`.
std::string generated_notice(std::string_view marker, std::string_view command,
                             const NumberFormat& format);

/// With a decimal point or an exponent, so that it is not read as an integer.
std::string floating_literal(const Number& number);

/// A C or C++ literal of a built-in format. A float128 has no standard literals, so it is
/// sum(high, low) of two long doubles.
std::string c_literal(const Number& number, const NumberFormat& format, std::string_view sum);

}  // namespace sdckit::detail
