// A Butcher array that sdckit has broken into blocks to fit the page.
#pragma once

#include <string>
#include <string_view>

namespace sdckit::detail {

/// The line before each later block starts with this, and goes on with the number of its first row.
inline constexpr std::string_view latex_continuation = "\\noindent continued from row ";

/// With each array in one piece again. Any other text stays as it is.
std::string with_joined_latex_blocks(std::string text);

}  // namespace sdckit::detail
