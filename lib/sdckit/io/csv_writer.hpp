#pragma once

#include <iosfwd>

#include "sdckit/io/record.hpp"

namespace sdckit::detail {

/// A row per result, and a column per key. Matrices and lists of records are left out.
void write_csv_rows(std::ostream& out, const Document& document);

/// A row per number: the method, then quantity, sweep, row, column and value. Indices start at 1.
void write_csv_entries(std::ostream& out, const Document& document);

}  // namespace sdckit::detail
