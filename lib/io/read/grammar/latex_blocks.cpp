#include "io/read/grammar/latex.hpp"

#include <algorithm>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

/// Takes the rows of one array off the lines, from `next` to its end.
Words take_rows(const Words& lines, int& next) {
  std::string body;
  for (; next < length(lines) && !lines[next].starts_with("\\end{array}"); ++next)
    body += lines[next] + " ";
  if (next == length(lines)) throw InputError("a LaTeX array does not end");
  return split(replaced(body, "\\\\", "\n"), '\n');
}

bool begins_array(const std::string& line) {
  return line.find("\\begin{array}") != std::string::npos;
}

bool continues_array(const std::string& line) {
  return line.starts_with(latex_continuation) || line.starts_with(latex_headed_continuation);
}

/// Adds the block that the line at `next` announces, and moves on to its last line.
void add_block(Words& rows, const Words& lines, int& next) {
  const bool has_heading = lines[next].starts_with('%');
  const std::string place = split(lines[next].substr(lines[next].find("row ") + 4), ',')[0];
  auto row = parse_integer("the first row of a continued array", place, 1, length(rows) + 1) - 1;
  while (next < length(lines) && !begins_array(lines[next++])) {
  }
  // A column before a bar is repeated in each block.
  const bool has_stub = lines[next - 1].find('|') != std::string::npos;
  Words block = take_rows(lines, next);
  if (has_heading && row == 1) {
    row = 0;
  } else if (has_heading) {
    block.erase(block.begin());
    for (std::string& more : block) more = replaced(more, "\\hline", "");
  }
  for (const std::string& more : block) {
    if (row == length(rows)) {
      rows.push_back(more);
    } else {
      rows[row] +=
          has_stub ? " " + more.substr(std::min(more.find('&'), more.size())) : " & " + more;
    }
    ++row;
  }
}

}  // namespace

std::string with_joined_latex_blocks(std::string text) {
  if (text.find(" continued from row ") == std::string::npos) return text;
  const Words lines = split(text, '\n');
  text.clear();
  for (int next = 0; next < length(lines);) {
    text += lines[next] + "\n";
    if (!begins_array(lines[next++])) continue;
    Words rows = take_rows(lines, next);
    // Two lines close a block.
    while (next + 2 < length(lines) && continues_array(lines[next + 2]))
      add_block(rows, lines, next += 2);
    text += join(rows, " \\\\\n") + "\n";
  }
  return text;
}

}  // namespace sdckit::detail
