// Text in columns, for a terminal of some width or for a file.
#pragma once

#include <iosfwd>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// The width to which text for this stream is laid out; 0, the default, for no limit.
int text_width(std::ostream& out);
void set_text_width(std::ostream& out, int width);

/// Left-aligned columns, two spaces apart. Where they exceed the text width, cells with spaces are
/// wrapped, and the columns that still do not fit follow below, after the first `keys` ones again.
void write_columns(std::ostream& out, const std::vector<Words>& rows, std::string_view indent = "",
                   int keys = 0);

}  // namespace sdckit::detail
