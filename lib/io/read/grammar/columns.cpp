#include "io/read/grammar/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "io/read/grammar/lexical.hpp"
#include "io/read/titles.hpp"

namespace sdckit::detail {
namespace {

int width_of(const Rows& rows) {
  int width = 0;
  for (const Row& row : rows) width = std::max(width, row.cells.back().column + 1);
  return width;
}

const Cell* find_cell(const Row& row, int column) {
  const auto found = std::ranges::lower_bound(row.cells, column, {}, &Cell::column);
  return found != row.cells.end() && found->column == column ? &*found : nullptr;
}

/// A first line such as "4" or "4 2" may count the rows, the columns or the numbers after it.
void reject_size_line(const Rows& rows) {
  const Row& first = rows[0];
  // In a file of one row, its first cell may count the others.
  const Words sizes = rows.size() > 1 && first.size() <= 2
                          ? first.entries()
                          : Words{std::string(first.cells[0].text)};
  const int height = rows.size() > 1 ? length(rows) - 1 : first.size() - 1;
  const int width = rows.size() > 1 ? rows.back().size() : height;
  const std::string extents =
      fmt::format("{} {} {}", height, width, rows.size() > 1 ? height * width : height);
  const auto is_extent = [&](const std::string& size) { return is_among(size, extents); };
  if ((first.size() <= 2 || rows.size() == 1) && !is_among(sizes[0], "0 1") &&
      std::ranges::all_of(sizes, is_extent))
    reject(first,
           fmt::format(
               "'{0}' could be a number or the size of what follows; delete it, or write {0}.0",
               sizes[0]));
}

/// Columns such as d1, d2, d3 are read by their position, so their names must agree with it.
void require_ordered_names(const Block& block) {
  const auto stem = [](const std::string& name) {
    return name.substr(0, name.find_last_not_of("0123456789") + 1);
  };
  for (int j = 1; j < length(block.header); ++j) {
    const std::string& left = block.header[j - 1];
    const std::string& right = block.header[j];
    if (stem(left) == stem(right) && std::pair(right.size(), right) < std::pair(left.size(), left))
      reject(block.rows[0], fmt::format("the column {} comes after {}", quote(right), quote(left)));
  }
}

bool starts_with_index(const Row& row) {
  const Cell& first = row.cells[0];
  return first.column == 0 && (is_whole(first.text) || is_word(first.text));
}

/// pandas numbers the columns from 0, and puts an index before the other rows.
bool starts_with_numbered_header(const Rows& rows) {
  const Row& first = rows[0];
  for (int j = 0; j < first.size(); ++j) {
    if (first.cells[j].text != std::to_string(j) &&
        first.cells[j].text != std::to_string(first.cells[j].column))
      return false;
  }
  const auto is_longer = [&](const Row& row) {
    return row.size() == first.size() + 1 && starts_with_index(row);
  };
  return rows.size() > 1 && std::all_of(rows.begin() + 1, rows.end(), is_longer) &&
         (first.cells[0].column == 1 ||
          (rows.size() > 2 && counts_rows({rows.begin() + 1, rows.end()})));
}

/// The names in a line, by the separator that gives `width` of them. Empty if none does.
Words names_in(std::string_view line, int width, const Rows& rows) {
  const bool is_indented = line.starts_with("  ") || line.starts_with('"');
  if (starts_with_any(trimmed(line), "#%!/"))
    line = line.substr(std::min(line.find_first_not_of("#%!/ "), line.size()));
  if (!is_title(line)) return {};
  // As in "eigenvalues (re, im)".
  if (const std::size_t open = line.find(" (");
      open < line.find(',') && line.find(',') < line.find(')') && line.ends_with(')'))
    line = line.substr(open + 2, line.size() - open - 3);
  const std::string plain = replaced(std::string(line.substr(0, line.find(" #"))), "\"", "");
  for (const char separator : {';', '\t', ',', '|'}) {
    Words names = split(plain, separator);
    // The last columns may be empty in every row.
    const bool has_empty_ends = rows[0].ends_in_separator && names.size() > 1;
    while (length(names) > width && (has_empty_ends || names.back().empty())) names.pop_back();
    if (length(names) == width && plain.find(separator) < plain.size()) return names;
  }
  Words names = split_words(replaced(plain, ",", " "));
  if (length(names) > width) {
    names = split(replaced(plain, "  ", "\t"), '\t');
    std::erase(names, "");
  }
  // R and pandas print no name above the index.

  if (length(names) == width - 1 && is_indented &&
      (width > 2 ? std::ranges::all_of(rows, starts_with_index) : counts_rows(rows)))
    names.insert(names.begin(), "");
  return length(names) == width ? names : Words();
}

void find_header(Block& block, bool (*is_known)(const Words&),
                 const std::function<bool(std::string_view)>& is_text) {
  Rows& rows = block.rows;
  const int width = width_of(rows);
  const auto is_name = [&](const Cell& cell) { return is_text(cell.text); };
  const bool is_numbered = block.brackets == Brackets::none && starts_with_numbered_header(rows);
  if (is_numbered ||
      (rows.size() > 1 && rows[0].size() > 1 && std::ranges::all_of(rows[0].cells, is_name))) {
    block.header.resize(width);
    const int shift = is_numbered ? 1 - rows[0].cells[0].column : 0;
    for (const Cell& cell : rows[0].cells)
      block.header[std::min(cell.column + shift, width - 1)] = cell.text;
    rows.erase(rows.begin());
    return;
  }
  if (block.brackets != Brackets::none) return;
  for (std::string_view heading = block.heading; heading.find('\n') < heading.size();) {
    const std::string_view line = take_line(heading);
    const Words names = names_in(line, width, rows);
    if (names.empty() || names == block.header) continue;
    if (block.header.empty() || is_known(names) || !is_known(block.header)) {
      block.header = names;
    } else if (names.back().empty() && !starts_with_any(trimmed(line), "#%!/")) {
      reject(rows[0], "the row " + quote(line) + " above it has an empty cell");
    }
  }
}

}  // namespace

Words words_of_name(std::string_view name) {
  std::string spaced;
  for (const char c : name) {
    // As in lambdaRe.
    if (c >= 'A' && c <= 'Z' && !spaced.empty() && spaced.back() >= 'a') spaced += ' ';
    spaced += (c & 0x80) != 0 || std::isalpha(c) != 0 ? c : ' ';
  }
  return split_words(canonical(spaced));
}

void read_header(Block& block, bool (*is_known)(const Words&),
                 const std::function<bool(std::string_view)>& is_text) {
  find_header(block, is_known, is_text);
  const Rows& rows = block.rows;
  const Words& header = block.header;
  const bool is_bare = block.brackets == Brackets::none;
  const bool is_flush = rows.back().cells[0].column == rows[0].cells[0].column;
  if (is_bare && is_flush && header.size() < 2) reject_size_line(rows);
  require_ordered_names(block);
  if (header.empty() && (!is_bare || rows.size() == 1)) return;
  const bool names_entries = std::ranges::count(header, "i", canonical) > 0 &&
                             std::ranges::count(header, "j", canonical) > 0;
  for (int j = width_of(rows) - 1, removed = 0; j >= 0; --j) {
    const auto all = [&](auto test) {
      return std::ranges::all_of(rows, [&](const Row& row) { return test(find_cell(row, j)); });
    };
    const bool is_first = j == rows[0].cells[0].column && rows[0].size() > 1;
    const std::string name = header.empty() ? "" : join(words_of_name(header[j]), " ");
    const bool is_index =
        is_first && !header.empty() &&
        (header[j].empty() ||
         is_among(name, "index idx unnamed i j k m n no nr number mode id stage sweep")) &&
        !(names_entries && !name.empty()) && all([&](const Cell* cell) {
          return cell != nullptr && (is_whole(cell->text) || is_text(cell->text));
        });
    const bool is_of_text =
        all([&](const Cell* cell) { return cell != nullptr && is_text(cell->text); }) &&
        rows[0].size() > 1;
    const bool is_blank = j < rows[0].cells[0].column && name.empty() &&
                          all([](const Cell* cell) { return cell == nullptr; });
    for (auto row = rows.begin(); (is_index || is_of_text) && row != rows.end(); ++row) {
      if (const std::string_view text = cell_in(*row, j).text; !is_whole(text))
        reject_summary(row->line, text);
    }
    if (!is_index && !is_of_text && !is_blank) continue;
    require_range("the number of columns without numbers", ++removed, 0, input_text_column_limit);
    remove_column(block, j);
  }
}

bool counts_rows(const Rows& rows) {
  const int first = rows[0].cells[0].text == "0" ? 0 : 1;
  for (int i = 0; i < length(rows); ++i) {
    if (rows[i].size() < 2 || rows[i].cells[0].text != std::to_string(first + i)) return false;
  }
  return rows.size() > 1;
}

void remove_column(Block& block, int column) {
  if (column < length(block.header)) block.header.erase(block.header.begin() + column);
  for (Row& row : block.rows) {
    std::erase_if(row.cells, [&](const Cell& cell) { return cell.column == column; });
    if (row.cells.empty()) reject(row, "this row has a name, but no number");
    for (Cell& cell : row.cells) cell.column -= cell.column > column ? 1 : 0;
  }
}

const Cell& cell_in(const Row& row, int column) {
  const Cell* cell = find_cell(row, column);
  if (cell == nullptr) reject(row, "a cell is empty; write 0 if that is meant");
  return *cell;
}

}  // namespace sdckit::detail
