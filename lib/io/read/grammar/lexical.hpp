// The steps of read_blocks() that look at characters alone.
#pragma once

#include "io/read/grammar/blocks.hpp"
#include "io/read/input_text.hpp"

namespace sdckit::detail {

/// In the text that the scanner sees, these stand for the end of a line that is continued, and for
/// a horizontal line in a LaTeX array.
inline constexpr char soft_line_end = '\r';
inline constexpr char rule_in_list = '\f';

/// With ASCII for the signs of Unicode, and without the stars of a text that is one comment of C.
std::string with_plain_signs(std::string text);

/// With spaces for comments, quotes and marks of continuation, so that every place stays the same.
/// Throws InputError for a spreadsheet's error value.
std::string without_comments(std::string text, Scalars scalars);

/// False when that would leave the text as it is.
inline bool may_have_comments(std::string_view text) { return has_any(text, "#!%/\"'$<=>&[{"); }

/// The same numbers without LaTeX's commands: an array becomes a list in brackets with ';' after
/// each row, and \frac and \sqrt become arithmetic. The text has no comments.
std::string without_latex(std::string_view text);

/// The length of the brackets that start the text, or of its first line if they are never closed.
std::size_t group_length(std::string_view text);

/// The length of the cell that starts the text. As in MATLAB, "1 - 2" and "1-2" are one cell, and
/// "1 -2" is two.
std::size_t cell_length(std::string_view text, Scalars scalars);

/// Whether a bracket starts the text, and opens a list as opposed to arithmetic.
bool opens_list(std::string_view text, Scalars scalars);

}  // namespace sdckit::detail
