#include "sdckit/input/latex_blocks.hpp"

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

/// Adds the block whose heading is at `next`, and moves on to its last line.
void add_block(Words& rows, const Words& lines, int& next) {
  const std::string place = split(lines[next].substr(latex_continuation.size()), ',')[0];
  auto row = parse_integer("the first row of a continued array", place, 1, length(rows) + 1) - 1;
  while (next < length(lines) && !lines[next++].starts_with("\\begin{array}")) {
  }
  for (const std::string& more : take_rows(lines, next)) {
    if (row == length(rows)) {
      rows.push_back(more);
    } else {
      // Each block repeats the nodes.
      rows[row] += " " + more.substr(std::min(more.find('&'), more.size()));
    }
    ++row;
  }
}

}  // namespace

std::string with_joined_latex_blocks(std::string text) {
  if (text.find(latex_continuation) == std::string::npos) return text;
  const Words lines = split(text, '\n');
  text.clear();
  for (int next = 0; next < length(lines);) {
    text += lines[next] + "\n";
    if (!lines[next++].starts_with("\\begin{array}")) continue;
    Words rows = take_rows(lines, next);
    // Two lines close a block.
    while (next + 2 < length(lines) && lines[next + 2].starts_with(latex_continuation))
      add_block(rows, lines, next += 2);
    text += join(rows, " \\\\\n") + "\n";
  }
  return text;
}

}  // namespace sdckit::detail
