// Text in columns, for a terminal of some width or for a file.
#include "io/write/terminal.hpp"

#include <algorithm>
#include <ostream>

namespace sdckit::detail {
namespace {

constexpr int gap = 2;
/// Prose in a narrower column is hard to read.
constexpr int narrowest_wrapped = 24;

int width_slot() {
  static const int slot = std::ios_base::xalloc();
  return slot;
}

struct Column {
  int index = 0;
  int width = 0;
  /// With the space that may stand for a plus sign.
  int longest_word = 0;
};

std::vector<Column> measured(const std::vector<Words>& rows, bool with_words) {
  std::vector<Column> columns;
  for (const Words& row : rows) {
    columns.resize(std::max(columns.size(), row.size()));
    for (int j = 0; j < length(row); ++j) {
      const std::string text = printable(row[j]);
      Column& column = columns[j];
      column.index = j;
      column.width = std::max(column.width, display_width(text));
      for (const std::string& word : with_words ? split_words(text) : Words())
        column.longest_word = std::max(column.longest_word, display_width(word) + 1);
    }
  }
  return columns;
}

void write_row(std::ostream& out, const Words& row, const std::vector<Column>& columns,
               std::string_view indent) {
  Words lines(1);
  std::vector<int> ends(1);
  int start = 0;
  for (const Column& column : columns) {
    if (column.index >= length(row)) break;
    const Words pieces = wrapped(printable(row[column.index]), column.width);
    lines.resize(std::max(lines.size(), pieces.size()));
    ends.resize(lines.size());
    for (int i = 0; i < length(pieces); ++i) {
      lines[i] += std::string(start - ends[i], ' ') + pieces[i];
      ends[i] = start + display_width(pieces[i]);
    }
    start += column.width + gap;
  }
  for (const std::string& line : lines) out << (line.empty() ? "" : indent) << line << '\n';
}

}  // namespace

int text_width(std::ostream& out) { return static_cast<int>(out.iword(width_slot())); }
void set_text_width(std::ostream& out, int width) { out.iword(width_slot()) = width; }

void write_columns(std::ostream& out, const std::vector<Words>& rows, std::string_view indent,
                   int keys) {
  const bool is_limited = text_width(out) > 0;
  const std::vector<Column> columns = measured(rows, is_limited);
  const int room = is_limited ? std::max(text_width(out) - length(indent), 1) : 1 << 30;
  const auto used_by = [](const std::vector<Column>& some) {
    int used = 0;
    for (const Column& column : some) used += column.width + gap;
    return used;
  };
  std::vector<Column> repeated(columns.begin(), columns.begin() + std::min(keys, length(columns)));
  if (used_by(repeated) > room / 3 * 2) repeated.clear();
  for (int next = 0; next < length(columns);) {
    if (next > 0 && repeated.empty()) out << indent << "from column " << next + 1 << ':';
    if (next > 0) out << '\n';
    std::vector<Column> block = next == 0 ? std::vector<Column>() : repeated;
    const int least = length(repeated) + 1;
    for (int left = room - used_by(block); next < length(columns); ++next) {
      Column column = columns[next];
      const bool can_wrap = left >= std::max(narrowest_wrapped, column.longest_word);
      if (column.width > left && !can_wrap && length(block) >= least) break;
      column.width = std::min(column.width, left);
      block.push_back(column);
      left -= column.width + gap;
    }
    for (const Words& row : rows) write_row(out, row, block, indent);
  }
}

}  // namespace sdckit::detail
