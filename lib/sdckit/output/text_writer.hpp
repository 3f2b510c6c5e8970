// Aligned text for people.
#pragma once

#include <iosfwd>

#include "sdckit/output/record.hpp"

namespace sdckit::detail {

/// Each result under a heading, a key at a time. Null and empty values are left out.
void write_text_blocks(std::ostream& out, const Document& document);

/// A line per record and a column per key. Method columns that never vary go into a heading.
void write_text_table(std::ostream& out, const Records& records, const Words& keys);

/// Left-aligned columns, two spaces apart.
void write_columns(std::ostream& out, const std::vector<Words>& rows, std::string_view indent = "");

}  // namespace sdckit::detail
