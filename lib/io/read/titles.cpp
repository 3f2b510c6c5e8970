#include "io/read/titles.hpp"

#include <unicode/uchar.h>
#include <unicode/unistr.h>

#include <algorithm>

#include "io/read/input_text.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

constexpr std::string_view digit_set = "0123456789";

/// They stand where a number should.
constexpr std::string_view stand_ins =
    "nan nanj inf infj infinity na n/a n.a. null none missing nothing pi π sqrt exp";

/// A number after one of these is a setting or a reference.
constexpr std::string_view introductions =
    "= table tab. figure fig. eq. equation section page p. version order run case example sheet "
    "return";

/// Also as the real part of a complex number, as in SciPy's "inf+nanj".
bool is_stand_in(std::string_view text) {
  const std::string plain = canonical(text);
  const std::string real_part = plain.substr(0, plain.find_first_of("+-"));
  return is_among(plain, stand_ins) ||
         (is_among(real_part, "inf nan") && ends_with_any(plain, "ijm"));
}

bool has_letter(std::string_view text) {
  if (std::ranges::any_of(text, [](char c) { return c > 0 && u_isalpha(c) != 0; })) return true;
  const auto units = icu::UnicodeString::fromUTF8(text);
  for (int i = 0; i < units.length(); ++i) {
    if (u_isalpha(units.char32At(i)) != 0) return true;
  }
  return false;
}

/// Its words and numbers, with "=" and ":" as pieces of their own.
Words pieces_of(std::string_view line) {
  std::string spaced;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if ((c == '(' || c == '[') && !spaced.empty() && spaced.back() != ' ') {
      // The counts in a name such as SSPRK(10,4) belong to it.
      const std::size_t end = line.find_first_not_of("0123456789, ", i + 1);
      if (end < line.size() && is_any(line[end], ")]")) {
        i = end;
        continue;
      }
    }
    const bool is_in_time =
        c == ':' && i > 0 && is_digit(line[i - 1]) && i + 1 < line.size() && is_digit(line[i + 1]);
    if (c == '=' || (c == ':' && !is_in_time)) {
      spaced += {' ', c, ' '};
    } else {
      spaced += std::string_view(",;|&()[]{}\"'").find(c) == std::string_view::npos ? c : ' ';
    }
  }
  return split_words(spaced);
}

/// Also a time, or a version such as 1.2.3.
bool is_date(std::string_view piece) {
  const auto occurs_twice = [&](char mark) { return std::ranges::count(piece, mark) == 2; };
  return piece.find(':') < piece.size() ||
         (std::ranges::any_of("-/.", occurs_twice) && piece.find("//") > piece.size());
}

}  // namespace

bool is_whole(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

bool is_word(std::string_view cell) {
  const std::string_view head = cell.substr(0, cell.find_first_of(digit_set));
  const std::string_view tail = cell.substr(head.size());
  if (cell.starts_with("1/")) return tail.size() > 2 && has_letter(tail.substr(2, 1));  // A unit.
  if (cell.find_first_of("+-#") == 0 || is_stand_in(cell)) return false;
  // One byte that was not decoded may be a "½", but several are a word.
  if (tail.empty()) return has_letter(head) || head.find("\uFFFD\uFFFD") != std::string_view::npos;
  const bool is_damaged = (head.size() == 2 && head[1] == '.') ||
                          (head.ends_with('-') && std::ranges::count(tail, '.') == 1);
  return has_letter(head) && !is_damaged;
}

bool is_title(std::string_view line) {
  const bool has_only_numbers =
      std::ranges::all_of(line, [](char c) { return is_digit(c) || is_any(c, ".,;+-eE \t"); });
  if (has_only_numbers || length(line) > input_title_limit) return false;
  // A row of a table may have many words beside its number.
  for (const char delimiter : {',', ';', '\t'}) {
    const Words cells = split(replaced(std::string(line), ", ", " "), delimiter);
    const auto is_data = [](const std::string& cell) {
      return is_whole(cell) || is_stand_in(cell);
    };
    if (line.find('(') == std::string_view::npos && std::ranges::any_of(cells, is_data))
      return false;
  }
  int words = 0;
  int counts = 0;
  std::string before;
  for (const std::string& piece : pieces_of(line)) {
    if (is_word(piece)) {
      ++words;
    } else if (piece.find_first_of(digit_set) == std::string::npos) {
      if (words == 0 && is_stand_in(piece)) return false;
    } else if (!is_digit(piece[0])) {
      return false;
    } else if (!is_date(piece) && !is_among(before, introductions)) {
      // "May 3." ends a sentence, and "2D" is a name, where "3.5" and "3j" are numbers.
      const std::string_view unit = std::string_view(piece).substr(number_length(piece));
      if (piece.find_first_of("./") < piece.size() - 1 || unit == "im" || ends_with_any(unit, "ij"))
        return false;
      const bool is_stated = before == ":" && words > 1;
      if (unit.empty() && !is_stated && (before.empty() || is_among(piece, "0 1 0. 1.")))
        return false;
      counts += unit.empty() && before != ":" ? 1 : 0;
    }
    before = canonical(piece);
  }
  return words > counts;
}

void reject_summary(int line, std::string_view name) {
  constexpr std::string_view summaries =
      "total totals subtotal sum summe gesamt somme suma mean average avg median std min max "
      "minimum maximum count trace";
  for (const std::string& piece : pieces_of(canonical(name))) {
    if (is_among(piece, summaries))
      reject_line(line, quote(name) + " looks like a summary of the other rows; delete this row");
  }
}

std::string advice_on_text(std::string_view text) {
  if (text.starts_with(".."))
    return ": the printout leaves numbers out; write them all, as numpy.savetxt or writedlm does";
  if (text.find("\uFFFD") != std::string_view::npos)
    return ": it has a byte that is not UTF-8; save the file as UTF-8";
  if (text.starts_with("\u2014")) return ": a long dash is no minus; write '-'";
  return is_word(text) ? "; if this line is a title or a remark, put '#' before it" : "";
}

}  // namespace sdckit::detail
