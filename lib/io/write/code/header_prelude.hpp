// The fixed parts of a generated C++ header.
#pragma once

#include <string>
#include <string_view>

#include "sdckit/number.hpp"

namespace sdckit::detail {

/// The enumerations, which all headers of one namespace share.
std::string header_enumerations();

/// Standard headers that the number type needs.
std::string_view header_includes(const NumberFormat& format);

/// `Real`, the templates that tables specialise, and their helpers. Matrices have `padding` leading
/// rows and columns.
std::string header_types(const NumberFormat& format, int padding);

/// "as_double" or "digits40", say.
std::string header_format_name(const NumberFormat& format);

}  // namespace sdckit::detail
