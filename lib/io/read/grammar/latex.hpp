// Takes the LaTeX out of a file of numbers.
#pragma once

#include <string>
#include <string_view>

#include "io/read/grammar/tokens.hpp"

namespace sdckit::detail {

/// The same numbers without LaTeX's commands: an array becomes a list in brackets with ';' after
/// each row, and \frac and \sqrt become arithmetic.
Tokens without_latex(Tokens tokens);

/// The line before each later block starts with one of these, and goes on with the number of its
/// first row. The second is for a block that repeats the heading of a table.
inline constexpr std::string_view latex_continuation = "\\noindent continued from row ";
inline constexpr std::string_view latex_headed_continuation = "% continued from row ";

/// With each array in one piece again. Any other text stays as it is.
std::string with_joined_latex_blocks(std::string text);

}  // namespace sdckit::detail
