// The part of a C++ header that finds a table at run time.
#pragma once

#include "io/record/table_fields.hpp"

namespace sdckit::detail {

std::string_view header_lookup_includes();
/// TableView and find_table(), which all headers of a namespace and a number type share.
std::string header_lookup_types(const NumberFormat& format);
/// The line that lists a table whose C++ type is `type`. `sweeps` is its own K as a Real.
std::string header_entry(const TableEntry& entry, const std::string& type,
                         const std::string& sweeps);
/// Adds those lines to what find_table() sees. Headers with the same `scope` share it.
std::string header_listing(const std::string& entries, const std::string& scope);

}  // namespace sdckit::detail
