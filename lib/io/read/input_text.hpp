// The one place where users' files become text.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "io/read/input_limits.hpp"

namespace sdckit::detail {

/// The bytes of a file, or of standard input for "-". Throws InputError or LimitError.
std::string read_bytes(const std::string& path, long long most_bytes = limits::input_bytes);

/// UTF-8 with '\n' line ends and plain spaces, from UTF-8, or from UTF-16 or UTF-32 with a
/// byte-order mark. Any other byte becomes U+FFFD. Throws InputError for binary data.
std::string decode_text(std::string_view bytes);

inline bool has_any(std::string_view text, std::string_view characters) {
  return std::ranges::any_of(characters, [&](char c) { return text.find(c) < text.size(); });
}

inline bool is_any(char c, std::string_view characters) {
  return std::ranges::any_of(characters, [&](char other) { return c == other; });
}

inline bool starts_with_any(std::string_view text, std::string_view characters) {
  return !text.empty() && is_any(text.front(), characters);
}

inline bool ends_with_any(std::string_view text, std::string_view characters) {
  return !text.empty() && is_any(text.back(), characters);
}

inline bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Removes the first line of the text, and returns it without its end.
std::string_view take_line(std::string_view& text);

/// With the dashes that stand for a minus made plain.
std::string with_plain_minus(std::string text);

/// The same, and with Julia's 1//3 as 1/3.
std::string plain_number(std::string text);

/// Whether the text is a number that parse_rational() reads, without the cost of reading it.
/// Throws LimitError when it is too long or its exponent too large for a file.
bool is_number(std::string_view text);

/// Throws InputError when the text starts with "#DIV/0!" or the like, which is no comment.
void reject_spreadsheet_error(std::string_view text);

/// "line 7"
std::string line_label(int line);

/// Throws InputError with the line, unless that is 0.
[[noreturn]] void reject_line(int line, const std::string& cause);

}  // namespace sdckit::detail
