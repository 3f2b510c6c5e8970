#pragma once

#include <iosfwd>

#include "io/record/record.hpp"

namespace sdckit::detail {

/// A row per result, and a column per key. Matrices and lists of records are left out.
void write_csv_rows(std::ostream& out, const Document& document);

inline constexpr std::string_view csv_method_header = "node_type,quad_type,M,precond,sweeps,rk,";
/// The cells under that header, each with its comma.
std::string csv_method_cells(const Record& result);

/// A row per number: the method, then quantity, sweep, row, column and value. Indices start at 1.
void write_csv_entries(std::ostream& out, const Document& document);
/// The same, with a row for the evidence only where it is not `proved`. A script that reads every
/// value as a number then works, and stops at a table that is not proved.
void write_csv_numbers(std::ostream& out, const Document& document);

}  // namespace sdckit::detail
