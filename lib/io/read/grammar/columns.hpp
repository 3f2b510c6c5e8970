// A block as a table: its header, its index, and its columns of text.
#pragma once

#include "io/read/grammar/blocks.hpp"

namespace sdckit::detail {

/// The words of a name in lower case, without its digits: "re" and "λ" for "Re(λ_1)".
Words words_of_name(std::string_view name);

/// Sets the header: the last line above the rows that has a name for each column, unless only an
/// earlier one `is_known`. Removes blank columns, an index that the header marks as one, and
/// columns in which every cell `is_text`. Throws InputError for a row such as "Total", and for a
/// first row that could be the size of the others.
void read_header(Block& block, bool (*is_known)(const Words& names),
                 const std::function<bool(std::string_view)>& is_text);

/// Whether the first of several columns counts the rows, from 0 or from 1.
bool counts_rows(const Rows& rows);

void remove_column(Block& block, int column);

/// Throws InputError when it is empty.
const Cell& cell_in(const Row& row, int column);

}  // namespace sdckit::detail
