// An array in LaTeX that sdckit has broken into blocks to fit the page.
#pragma once

#include <string>
#include <string_view>

namespace sdckit::detail {

/// The line before each later block starts with one of these, and goes on with the number of its
/// first row. The second is for a block that repeats the heading of a table.
inline constexpr std::string_view latex_continuation = "\\noindent continued from row ";
inline constexpr std::string_view latex_headed_continuation = "% continued from row ";

/// With each array in one piece again. Any other text stays as it is.
std::string with_joined_latex_blocks(std::string text);

}  // namespace sdckit::detail
