#pragma once

#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// The number of characters in UTF-8 text.
int display_width(std::string_view text);

/// Lines of at most `width` characters, broken at spaces where there are any.
Words wrapped(std::string_view text, int width);

/// Breaks each line that is longer than `width`, and indents its continuations.
std::string with_wrapped_lines(std::string_view text, int width);

}  // namespace sdckit::detail
