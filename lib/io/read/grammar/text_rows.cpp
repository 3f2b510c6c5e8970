// Tells the text among numbers, such as titles, headers and columns of names, from damaged numbers.
#include "io/read/grammar/grammar.hpp"

#include <algorithm>
#include <cctype>

#include "io/read/input_text.hpp"

namespace sdckit::detail {
namespace {

/// Text, as opposed to a number, a damaged number such as O.5, or a missing one.
bool is_word(const std::string& chunk) {
  const auto first = static_cast<unsigned char>(chunk[0]);
  const bool is_damaged = chunk.find('.') == 1 && chunk.size() > 2 &&
                          std::isdigit(static_cast<unsigned char>(chunk[2])) != 0;
  return (std::isalpha(first) != 0 || first >= 0x80) && !is_damaged &&
         !is_among(canonical(chunk), "nan inf infinity na n/a null none missing nothing ∞");
}

bool is_whole(const std::string& chunk) {
  return chunk.find_first_not_of("0123456789") == std::string::npos;
}

bool has_text(const Row& row) { return std::ranges::any_of(row.cells, &Cell::is_text); }

/// The cells of each column. Between separators, a text may have several words.
std::vector<std::vector<Cell>> columns_of(const Row& row) {
  std::vector<std::vector<Cell>> columns;
  for (const Cell& cell : row.cells) {
    if (columns.empty() || !cell.follows_word) columns.emplace_back();
    columns.back().push_back(cell);
  }
  return columns;
}

/// For each column, whether it starts with a word.
std::vector<bool> pattern_of(const Row& row) {
  std::vector<bool> pattern;
  for (const auto& column : columns_of(row))
    pattern.push_back(column[0].is_text && is_word(column[0].text));
  return pattern;
}

Words names_of(const Row& row) {
  Words names;
  for (const auto& column : columns_of(row))
    names.push_back(canonical(column[0].text.substr(0, column[0].text.find_first_of("([:"))));
  return names;
}

/// From the last rows, if those agree in their columns of text, and are several or have a header.
void remove_text_columns(Rows& rows) {
  const std::vector<bool> pattern = pattern_of(rows.back());
  if (std::ranges::count(pattern, true) == 0 || std::ranges::count(pattern, false) == 0) return;
  const auto is_damaged = [](const Cell& cell) {
    return cell.is_text && !cell.follows_word && !is_word(cell.text);
  };
  if (std::ranges::any_of(rows.back().cells, is_damaged)) return;
  auto first = rows.end();
  while (first != rows.begin() && pattern_of(first[-1]) == pattern) --first;
  const auto is_header = [&](const Row& row) {
    return pattern_of(row) == std::vector<bool>(pattern.size(), true);
  };
  const bool has_header = first != rows.begin() && is_header(first[-1]);
  if (!has_header && rows.end() - first < 2) return;
  // A damaged first row must not pass for a title.
  if (!has_header && first != rows.begin() &&
      (first[-1].ends_in_blank || std::any_of(rows.begin(), first, is_header)))
    reject(first[-1], "this row does not have the columns of those below it");
  for (auto row = has_header ? first - 1 : first; row != rows.end(); ++row) {
    const auto columns = columns_of(*row);
    row->cells.clear();
    for (int j = 0; j < length(columns); ++j) {
      if (!pattern[j]) std::ranges::copy(columns[j], std::back_inserter(row->cells));
    }
    for (int j = 0; j < row->size(); ++j) row->cells[j].field = j;
  }
}

}  // namespace

bool is_title(std::string line) {
  // The counts in a name such as SSPRK(10,4) are no data.
  for (auto open = line.find('('); open != std::string::npos; open = line.find('(', open + 1)) {
    const auto end = line.find_first_not_of("0123456789, ", open + 1);
    if (open > 0 && std::isalnum(static_cast<unsigned char>(line[open - 1])) != 0 &&
        end != std::string::npos && line[end] == ')')
      std::fill(line.begin() + static_cast<std::ptrdiff_t>(open),
                line.begin() + static_cast<std::ptrdiff_t>(end), '_');
  }
  std::ranges::replace_if(
      line, [](char c) { return std::string_view(",;|&()[]{}").find(c) != std::string_view::npos; },
      ' ');
  const Words chunks = split_words(line);
  const auto words = std::ranges::count_if(chunks, is_word);
  const auto numbers = std::ranges::count_if(chunks, is_number);
  if (words == 0) return false;
  if (is_number(chunks[0])) return is_whole(chunks[0]) && words >= numbers;
  return numbers < words + (std::ranges::any_of(chunks, is_whole) ? 1 : 0);
}

void require_numbers(const Row& row) {
  const auto cell = std::ranges::find_if(row.cells, &Cell::is_text);
  if (cell == row.cells.end()) return;
  if (cell->text == "...") reject(row, "'...' shows that the printout leaves numbers out");
  const bool is_call = is_word(cell->text) && cell->text.find('(') != std::string::npos;
  reject(row, quote(cell->text) + " is not a finite number" +
                  (is_call ? " but code, which sdckit does not run" : ""));
}

void remove_text(Array& array) {
  if (array.rows.empty()) return;
  remove_text_columns(array.rows);
  Rows kept;
  for (Row& row : array.rows) {
    if (!has_text(row)) {
      kept.push_back(std::move(row));
      continue;
    }
    // After a list, code goes on. Among bare rows, a word could stand in for a number.
    const bool is_code = !kept.empty() && kept.back().list != 0 && row.list == 0 &&
                         std::ranges::all_of(row.cells, &Cell::is_text);
    if (!(kept.empty() || is_code) || !is_title(join(row.entries(), " "))) require_numbers(row);
    if (kept.empty()) array.header = names_of(row);
  }
  array.rows = std::move(kept);
}

}  // namespace sdckit::detail
