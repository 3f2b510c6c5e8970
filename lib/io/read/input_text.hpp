// The one place where users' files become text.
#pragma once

#include <string>
#include <string_view>

#include "sdckit/limits.hpp"

namespace sdckit::detail {

/// So many numbers, or cells, may one file hold.
inline constexpr int input_cell_limit = 1'000'000;

/// The bytes of a file, or of standard input for "-". Throws InputError or LimitError.
std::string read_bytes(const std::string& path, long long most_bytes = limits::input_bytes);

/// UTF-8 with '\n' line ends and plain spaces, from UTF-8, UTF-16 or UTF-32 with or without a
/// byte-order mark, or else from Windows-1252. Throws InputError for binary data.
std::string decode_text(std::string_view bytes);

/// A number's text with the dashes that stand for a minus made plain, and Julia's 1//3 as 1/3.
std::string plain_number(std::string text);

/// Whether the text is a number that parse_rational() reads, without the cost of reading it.
/// Throws LimitError when it is too long or its exponent too large for a file.
bool is_number(std::string_view text);

/// Throws InputError when the text starts with "#DIV/0!" or the like, which is no comment.
void reject_spreadsheet_error(std::string_view text);

/// "line 7"
std::string line_label(int line);

}  // namespace sdckit::detail
