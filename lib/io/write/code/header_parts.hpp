// The parts of a generated C++ header that are the same for every table.
#pragma once

#include <string>
#include <string_view>

#include "io/table_fields.hpp"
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

std::string_view header_lookup_includes();
/// TableView and find_table(), which all headers of a namespace and a number type share.
std::string header_lookup_types(const NumberFormat& format);
/// The line that lists a table whose C++ type is `type`.
std::string header_entry(const TableEntry& entry, const std::string& type);
/// Adds those lines to what find_table() sees. Headers with the same `scope` share it.
std::string header_listing(const std::string& entries, const std::string& scope);

}  // namespace sdckit::detail
