// Tells the text among numbers, such as titles, headers and columns of names, from damaged numbers.
#pragma once

#include "io/read/grammar/arrays.hpp"

namespace sdckit::detail {

/// Whether the line is a title or a header. A line of data with one damaged entry is not.
bool is_title(std::string line);

/// Throws InputError when a cell of the row is text.
void require_numbers(const Row& row);

/// Removes titles and columns of text, and sets the header. Throws InputError for any other text.
void remove_text(Array& array);

}  // namespace sdckit::detail
