// Measures and wraps the text of a picture.
#pragma once

#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// Plain text is drawn as it is. In a formula, ^{…} is raised and _{…} is lowered.
enum class TextKind { plain, formula };

struct Letter {
  char32_t code;
  std::string_view bytes;
};

/// Throws InputError unless the text is UTF-8.
std::vector<Letter> letters_of(std::string_view text);

/// An estimate for DejaVu Sans, which is the usual sans-serif font and one of the widest.
double printed_width(std::string_view text, double font_size, TextKind kind = TextKind::plain);
double printed_width(const Words& lines, double font_size);

/// Breaks at newlines, then at spaces, and a plain word that is still too wide between letters.
Words lines_within(double width, std::string_view text, double font_size,
                   TextKind kind = TextKind::plain);

}  // namespace sdckit::detail
