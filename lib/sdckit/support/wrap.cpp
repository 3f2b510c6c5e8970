#include "sdckit/support/words.hpp"

#include <algorithm>

namespace sdckit::detail {
namespace {

bool starts_character(char byte) { return (byte & 0xC0) != 0x80; }

/// Removes a line from the front of the text, with the spaces after it.
std::string take_line(std::string_view& text, int width) {
  std::size_t end = 0;
  for (int count = 0; end < text.size(); ++end) {
    if (starts_character(text[end]) && ++count > std::max(width, 1)) break;
  }
  if (const std::size_t space = text.rfind(' ', end);
      end < text.size() && space != std::string_view::npos && space > text.find_first_not_of(' '))
    end = space;
  const std::string_view line = text.substr(0, end);
  text.remove_prefix(std::min(text.find_first_not_of(' ', end), text.size()));
  return std::string(line.substr(0, line.find_last_not_of(' ') + 1));
}

}  // namespace

int display_width(std::string_view text) {
  return static_cast<int>(std::ranges::count_if(text, starts_character));
}

Words wrapped(std::string_view text, int width) {
  Words lines;
  while (!text.empty()) lines.push_back(take_line(text, width));
  return lines;
}

std::string with_wrapped_lines(std::string_view text, int width) {
  std::string result;
  while (!text.empty()) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const int indent = static_cast<int>(
        std::min<std::size_t>(std::min(line.find_first_not_of(' '), line.size()) + 2, width / 2));
    result += take_line(line, width) + '\n';
    for (const std::string& more : wrapped(line, width - indent))
      result += std::string(indent, ' ') + more + '\n';
  }
  return result;
}

}  // namespace sdckit::detail
