#include "sdckit/support/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <numeric>

namespace sdckit::detail {
namespace {

constexpr std::string_view white_space = " \t\r\n\f\v";

/// Levenshtein's distance.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t best =
          std::min({row[j] + 1, row[j + 1] + 1, diagonal + (letter == b[j] ? 0 : 1)});
      diagonal = row[j + 1];
      row[j + 1] = best;
    }
  }
  return row.back();
}

/// The digits of a whole number such as "1e7" or "2.5e3". Any other text stays as it is.
std::string without_exponent(std::string_view text) {
  const auto mark = text.find_first_of("eE");
  if (mark == std::string_view::npos) return std::string(text);
  std::string digits(text.substr(0, mark));
  const std::string_view power =
      text.substr(mark + (text.substr(mark + 1).starts_with('+') ? 2 : 1));
  std::size_t zeros = 0;
  const auto [end, error] = std::from_chars(power.data(), power.data() + power.size(), zeros);
  if (error != std::errc() || end != power.data() + power.size() || zeros > 30)
    return std::string(text);
  if (const auto point = digits.find('.'); point != std::string::npos) {
    digits.erase(digits.find_last_not_of('0') + 1).erase(point, 1);
    if (digits.size() - point > zeros) return std::string(text);
    zeros -= digits.size() - point;
  }
  return digits.find_first_of("0123456789") == std::string::npos ? std::string(text)
                                                                 : digits.append(zeros, '0');
}

}  // namespace

std::string canonical(std::string_view name) {
  std::string result(trimmed(name));
  for (char& c : result) {
    if (c == '_') c = '-';
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::string_view trimmed(std::string_view text) {
  // Long files come through here line by line, and find_first_not_of() is slow.
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

Words split(std::string_view text, char separator) {
  Words pieces;
  while (true) {
    const auto end = text.find(separator);
    pieces.emplace_back(trimmed(text.substr(0, end)));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

Words split_words(std::string_view text) {
  Words words;
  for (auto first = text.find_first_not_of(white_space); first != std::string_view::npos;) {
    const auto end = text.find_first_of(white_space, first);
    words.emplace_back(text.substr(first, end - first));
    first = text.find_first_not_of(white_space, end);
  }
  return words;
}

bool is_among(std::string_view word, std::string_view list) {
  for (std::size_t start = 0; start < list.size();) {
    const std::size_t end = std::min(list.find(' ', start), list.size());
    if (list.substr(start, end - start) == word) return true;
    start = end + 1;
  }
  return false;
}

std::string join(const Words& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) {
    if (&word != words.data()) text += separator;
    text += word;
  }
  return text;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  auto found = text.find(from);
  if (found == std::string::npos) return text;
  std::string result;
  std::size_t done = 0;
  for (; found != std::string::npos; found = text.find(from, done)) {
    result.append(text, done, found - done).append(to);
    done = found + from.size();
  }
  return result.append(text, done);
}

std::string printable(std::string_view text) {
  std::string result;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte == 0x7F) {
      result += fmt::format("\\x{:02x}", byte);
    } else {
      result += c;
    }
  }
  return result;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 120;
  std::size_t end = std::min(text.size(), longest);
  while (end < text.size() && end > 0 && (text[end] & 0xC0) == 0x80) --end;  // Whole UTF-8 only.
  return "'" + printable(text.substr(0, end)) + (end < text.size() ? "...'" : "'");
}

std::optional<std::string> near_miss(std::string_view name, const Words& known) {
  const std::string typed = canonical(name.substr(0, 64));
  const auto distance = [&](const std::string& word) {
    return edit_distance(typed, canonical(word));
  };
  const auto nearest = std::ranges::min_element(known, {}, distance);
  if (nearest == known.end() || distance(*nearest) > 1 + typed.size() / 4) return std::nullopt;
  return *nearest;
}

void reject_name(std::string_view what, std::string_view name, const Words& known) {
  const std::optional<std::string> meant = near_miss(name, known);
  throw InputError(fmt::format(
      "unknown {} {}; {}", what, quote(name),
      meant ? fmt::format("did you mean '{}'?", *meant) : "choose from " + join(known, ", ")));
}

int find_name(std::string_view what, std::string_view name, const Words& known) {
  const auto found = std::ranges::find(known, canonical(name), canonical);
  if (found == known.end()) reject_name(what, name, known);
  return static_cast<int>(found - known.begin());
}

long long parse_integer(std::string_view what, std::string_view text, long long low,
                        long long high) {
  text = trimmed(text);
  long long value = 0;
  const std::string digits = without_exponent(text);
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (text.empty() || end != digits.data() + digits.size() ||
      error == std::errc::result_out_of_range) {
    throw InputError(fmt::format("{} must be a whole number from {} to {}, not {}", what, low, high,
                                 quote(text)));
  }
  require_range(what, value, low, high);
  return value;
}

void require_range(std::string_view what, long long value, long long low, long long high) {
  if (value < low)
    throw InputError(fmt::format("{} must be at least {}, not {}", what, low, value));
  if (value > high)
    throw LimitError(fmt::format("{} = {} exceeds the limit of {}", what, value, high));
}

}  // namespace sdckit::detail
