// Tells the text among numbers, such as titles, headers and names of rows, from data. Every reader
// of numbers uses these rules.
#pragma once

#include <string_view>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// Whether it is digits alone.
bool is_whole(std::string_view text);

/// Text, as opposed to a number, a damaged one such as O.5, or a missing one such as n/a.
bool is_word(std::string_view cell);

/// Whether the line has words, and nothing that could be data. A number is no data if it is part
/// of a name or a date, if it has no sign and follows "=" or a word such as "Table", or if it is a
/// count above 1 that follows a word, among more words than counts.
bool is_title(std::string_view line);

/// Throws InputError when the name of a row, such as "Total", says that it sums up the others.
void reject_summary(int line, std::string_view name);

/// To follow a message that a text is not a number.
std::string advice_on_text(std::string_view text);

}  // namespace sdckit::detail
