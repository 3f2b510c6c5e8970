// Text for people: laid out in columns, and fitted to a terminal.
#pragma once

#include <cstdio>
#include <iosfwd>
#include <string_view>

#include "io/write/output_file.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// In characters; 0 unless the stream goes to a terminal.
int terminal_width(std::FILE* stream);

/// Writes text for people to standard output. On a terminal it is laid out to fit.
void write_fitted(const WriteContent& write_text);

/// "sdckit: KIND: MESSAGE" on standard error, as one line unless that is a terminal.
void print_message(std::string_view kind, std::string_view message);

/// The width to which text for this stream is laid out; 0, the default, for no limit.
int text_width(std::ostream& out);
void set_text_width(std::ostream& out, int width);

/// Left-aligned columns, two spaces apart. Where they exceed the text width, cells with spaces are
/// wrapped, and the columns that still do not fit follow below, after the first `keys` ones again.
void write_columns(std::ostream& out, const std::vector<Words>& rows, std::string_view indent = "",
                   int keys = 0);

}  // namespace sdckit::detail
