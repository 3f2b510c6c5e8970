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

}  // namespace sdckit::detail
