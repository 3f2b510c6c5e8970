#include "io/write/plot/lettering.hpp"

#include <algorithm>
#include <boost/locale/utf.hpp>

namespace sdckit::detail {
namespace {

/// As a share of the font's size.
double letter_width(char32_t code) {
  constexpr char32_t first_wide_script = 0x1100;
  if (code >= 0x80) return code >= first_wide_script && code != U'−' ? 1 : 0.84;
  const auto is_in = [&](std::string_view list) {
    return list.find(static_cast<char>(code)) != std::string_view::npos;
  };
  if (is_in(" ijlI'.,:;|/\\")) return 0.32;
  if (is_in("frt-()[]!")) return 0.4;
  if (is_in("csz")) return 0.55;
  if (is_in("mwMW@%")) return 0.98;
  if (is_in("#&+<=>^~")) return 0.84;
  return code >= 'A' && code <= 'Z' ? 0.75 : 0.63;
}

}  // namespace

std::vector<Letter> letters_of(std::string_view text) {
  namespace utf = boost::locale::utf;
  std::vector<Letter> letters;
  for (auto next = text.begin(); next != text.end();) {
    const auto first = next;
    const char32_t code = utf::utf_traits<char>::decode(next, text.end());
    const bool is_no_letter = (code & 0xFFFE) == 0xFFFE;
    if (!utf::is_valid_codepoint(code) || is_no_letter) throw InputError("the text is not UTF-8");
    letters.push_back({code, {first, next}});
  }
  return letters;
}

double printed_width(std::string_view text, double font_size, TextKind kind) {
  double width = 0;
  double scale = 1;
  for (const Letter& letter : letters_of(text)) {
    if (kind == TextKind::formula && is_among(letter.bytes, "^ _ { }")) {
      scale = letter.code == '}' ? 1 : 0.8;
    } else {
      width += scale * letter_width(letter.code);
    }
  }
  return width * font_size;
}

double printed_width(const Words& lines, double font_size) {
  double width = 0;
  for (const std::string& line : lines) width = std::max(width, printed_width(line, font_size));
  return width;
}

Words lines_within(double width, std::string_view text, double font_size, TextKind kind) {
  const auto fits = [&](const std::string& line) {
    return printed_width(line, font_size, kind) <= width;
  };
  Words lines;
  for (const std::string& paragraph : text.empty() ? Words() : split(text, '\n')) {
    lines.emplace_back();
    // "K = 4" and "|R| > 1" stay on one line, since tabs take the place of their spaces meanwhile.
    const std::string tied =
        replaced(replaced(printable(paragraph), " = ", "\t=\t"), " > ", "\t>\t");
    for (const std::string& piece : split(tied, ' ')) {
      const std::string word = replaced(piece, "\t", " ");
      if (!lines.back().empty() && fits(lines.back() + " " + word)) {
        lines.back() += " " + word;
        continue;
      }
      if (!lines.back().empty()) lines.emplace_back();
      for (const Letter& letter : letters_of(word)) {
        if (kind == TextKind::plain && !fits(lines.back() + std::string(letter.bytes)))
          lines.emplace_back();
        lines.back() += letter.bytes;
      }
    }
  }
  return lines;
}

}  // namespace sdckit::detail
