// Tables with a header line: CSV in its dialects.
#pragma once

#include <optional>
#include <string_view>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {

struct TextRow {
  /// "line 7" or "result 2"
  std::string place;
  Words cells;
};

struct TextTable {
  TextRow header;
  std::vector<TextRow> rows;
  char delimiter = ',';
};

/// The table under the first line that names all the `required` columns, in any letter case, or
/// `nullopt` when no line does. Titles before it, comments and empty rows are passed over. Cells
/// are separated by commas, semicolons, tabs, bars or spaces, as the header shows, and may be
/// quoted.
std::optional<TextTable> read_delimited(std::string_view text, const Words& required);

/// The canonical spelling of a header's cell, so that "Node type" names node_type.
std::string column_name(std::string_view cell);

/// From 1 to `limit`. A spreadsheet or pandas may have turned 4 into 4.0.
int whole_cell(std::string_view what, const std::string& text, int limit);

}  // namespace sdckit::detail
