#include "io/read/grammar/row_scanner.hpp"

#include <cmath>

#include "io/read/titles.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

/// Functions and types that make an array of a list.
bool is_constructor(std::string_view name) {
  return name == "T" ||
         is_among(unqualified(name),
                  "array asarray asfarray matrix asmatrix vector tensor collect sa sarray smatrix "
                  "svector marray mmatrix mvector any real int64 float32 float64 bigfloat rational "
                  "complex complexf32 complexf64");
}

/// From the `arguments` of reshape() or of R's matrix(), without their spaces. Only NumPy fills the
/// rows first, unless they say otherwise.
Rows reshaped(const Row& flat, std::string_view function, const std::string& arguments) {
  const int size = static_cast<int>(std::lround(std::sqrt(flat.size())));
  const std::string shape = arguments.substr(0, arguments.find("order="));
  bool is_square = size * size == flat.size();
  with_numbers_changed(shape, [&](const std::string& extent) {
    is_square = is_square && extent == std::to_string(size);
    return extent;
  });
  if (!is_square) reject(flat, quote(function) + " does not make a square matrix; write its rows");
  const auto has = [&](const char* option) { return arguments.find(option) != std::string::npos; };
  const bool is_by_rows = function.find('.') < function.size()
                              ? !has("order=f")
                              : has("order=[2,1") || has("byrow=t") || has(",t)") || has(",true");
  return is_by_rows ? in_rows(flat, size) : transposed(in_rows(flat, size));
}

}  // namespace

int RowScanner::line() {
  const std::string_view passed(counted_, std::max(counted_, rest.data()));
  for (const char end : {'\n', soft_line_end}) {
    for (std::size_t at = passed.find(end); at < passed.size(); at = passed.find(end, at + 1))
      ++line_;
  }
  counted_ = passed.end();
  return line_;
}

bool RowScanner::starts_with_label(std::string_view text) const {
  return !name_at(text).empty() &&
         starts_with_any(trimmed(text.substr(cell_length(text, scalars_))), "=:");
}

std::string_view RowScanner::rest_of_line() {
  if (line_end_ == nullptr || rest.data() > line_end_) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    std::string_view inner = line;
    while (ends_with_any(inner, " ;,")) inner.remove_suffix(1);
    const auto has = [&](char c) { return inner.find(c) != std::string_view::npos; };
    const std::string_view delimiters = ";,|&\t";
    const auto* found = std::ranges::find_if(delimiters, has);
    delimiter_ = found == delimiters.end() ? ' ' : *found;
    line_end_ = line.data() + line.size();
  }
  return {rest.data(), line_end_};
}

Row RowScanner::bare_row() {
  rest_of_line();
  Row row = read_row(nullptr, 0);
  if (!row.cells.empty()) last_width_ = std::min(row.size(), limits::nodes);
  return row;
}

bool RowScanner::adds_list(Block* block, Row& row, int depth) {
  Block inner;
  if (!list(inner, depth)) return false;
  if (!row.cells.empty()) block->rows.push_back(std::exchange(row, {}));
  std::ranges::move(inner.rows, std::back_inserter(block->rows));
  block->brackets = Brackets::with_rows;
  return true;
}

Row RowScanner::read_row(Block* block, int depth) {
  Row row;
  row.cells.reserve(last_width_);
  // Since the last cell.
  int separators = 0;
  const char* margin = rest.data();
  while (!rest.empty() && !starts_with_any(rest, ")]}")) {
    const char c = rest[0];
    if ((depth > 0 && (c == ';' || c == rule_in_list)) ||
        (c == '\n' && (depth == 0 || (depth == 1 && separators == 0))))
      break;
    if (starts_with_any(rest, ",;&|") || (c == '\t' && depth == 0 && delimiter_ == c)) {
      ++separators;
      row.has_bar = row.has_bar || c == '|';
      row.is_delimited = row.is_delimited || (c != '|' && c != '\t');
      if (c == '|') margin = rest.data();
    } else if (!starts_with_any(rest, " \t\r\n\f:")) {
      if (depth == 0 && !row.cells.empty() && !is_digit(c) && starts_with_label(rest)) break;
      const bool may_be_list = depth > 0 && !is_digit(c) && c != '-';
      if (!may_be_list || !adds_list(block, row, depth))
        add_cell(row, separators, depth == 0 ? margin : nullptr);
      separators = 0;
      continue;
    }
    rest.remove_prefix(1);
  }
  row.ends_in_separator = separators > 0;
  return row;
}

void RowScanner::add_cell(Row& row, int separators, const char* margin) {
  const int limit = scalars_ == Scalars::real ? input_cell_limit : limits::spectrum_points;
  if (++cells_ > limit) require_range("the number of values", cells_, 0, limit);
  if (row.cells.empty()) {
    row.line = line();
    row.follows_rule = std::exchange(follows_rule, false);
  }
  std::size_t size = cell_length(rest, scalars_);
  const bool is_in_table = margin != nullptr && is_any(delimiter_, ";,\t");
  // Between delimiters, a text may have several words.
  if (is_in_table && !starts_with_any(rest, "-0123456789") && !name_at(rest).empty())
    size =
        trimmed(rest.substr(0, rest.find_first_of(std::string{delimiter_} + ";\n)}", size))).size();
  const std::string_view written = rest.substr(0, size);
  if (is_in_table && delimiter_ == ';' && !row.cells.empty() &&
      trimmed({row.cells.back().text.end(), written.data()}) == ",")
    reject(row, "it mixes commas and semicolons; put rows on lines of their own, or in brackets");
  rest.remove_prefix(size);
  if (length(written) > limits::number_length)
    require_range("the length of a cell", length(written), 0, limits::number_length);
  // Accountants write (0.5) for -0.5. A whole number before a bar is the order of some weights.
  const std::string_view inner = written.substr(1, size - 2);
  if (written.starts_with('(') && ends_with_any(inner, "0123456789.") && written.ends_with(')') &&
      number_length(inner) == inner.size() &&
      !(is_whole(inner) && trimmed(rest).starts_with('|')) &&
      (row.cells.empty() || separators > 0 || !is_word(row.cells.back().text)))
    reject(row, quote(written) + " could be a negative number; write it without parentheses");
  Cell cell{written,
            row.cells.empty() ? separators : row.cells.back().column + std::max(separators, 1)};
  if (margin != nullptr && scalars_ == Scalars::real && row.size() <= limits::nodes) {
    cell.begin = static_cast<std::uint16_t>(display_width({margin, written.data()}));
    cell.end = static_cast<std::uint16_t>(cell.begin + display_width(written));
  }
  row.is_spaced = row.is_spaced || (separators == 0 && !row.cells.empty());
  row.cells.push_back(cell);
}

bool RowScanner::list(Block& block, int depth) {
  const std::string_view start = rest;
  if (!(opens_list(rest, scalars_) ? bracket(block, depth) : call(block, depth))) {
    rest = start;
    return false;
  }
  if (take_prefix(rest, "'") || take_prefix(rest, ".'") || take_prefix(rest, ".T"))
    block.rows = transposed(block.rows);
  return true;
}

bool RowScanner::bracket(Block& block, int depth) {
  require_range("the nesting of brackets", depth + 1, 0, nesting_limit);
  const int opened = line();
  rest.remove_prefix(1);
  block.brackets = Brackets::single;
  for (char end = 0; end != ')' && end != ']' && end != '}'; rest.remove_prefix(1)) {
    if (Row row = read_row(&block, depth + 1); !row.cells.empty())
      block.rows.push_back(std::move(row));
    if (rest.empty())
      reject_line(opened, "a bracket is never closed, so the file seems to be cut short");
    end = rest[0];
    if (end == ';' || end == rule_in_list) block.brackets = Brackets::with_rows;
    follows_rule = follows_rule || end == rule_in_list;
  }
  return true;
}

bool RowScanner::call(Block& block, int depth) {
  const bool is_macro = take_prefix(rest, "@");
  const std::string_view name = name_at(rest);
  const std::string function = unqualified(name);
  rest.remove_prefix(name.size());
  // R's lists. With one argument, c(2) is an entry of the nodes.
  if (name == "c" || name == "rbind")
    return opens_list(rest, Scalars::real) && bracket(block, depth);
  const bool transposes = name == "t" || function == "transpose";
  if (!is_constructor(name) && !transposes && function != "reshape") return false;
  if (rest.starts_with('{')) rest.remove_prefix(group_length(rest));
  if (is_macro) take_prefix(rest, " ");
  if (rest.starts_with('[')) return is_constructor(name) && list(block, depth);
  if (!take_prefix(rest, "(") && !take_prefix(rest, ".(")) return false;
  require_range("the nesting of calls", ++calls_, 0, nesting_limit);
  rest.remove_prefix(std::min(rest.find_first_not_of(" \t\r\n"), rest.size()));
  const bool is_of_r = function == "matrix" && rest.starts_with("c(");
  const bool has_list = list(block, depth);
  --calls_;
  if (!has_list) return false;
  std::string arguments = "(" + std::string(rest.substr(0, input_label_limit));
  arguments.resize(group_length(arguments));
  rest.remove_prefix(arguments.size() - 1);
  std::erase_if(arguments, [](char c) { return c <= ' '; });
  if (transposes) block.rows = transposed(block.rows);
  if ((is_of_r || function == "reshape") && !block.rows.empty()) {
    block.rows = reshaped(joined(block.rows), name, canonical(arguments));
    block.brackets = Brackets::with_rows;
  } else if (!is_among(arguments, "() (,)") &&
             (!arguments.starts_with("(,") || name_at(arguments.substr(2)).empty())) {
    reject_line(line(), quote(name) + " has more than a list; write the numbers as they are meant");
  }
  return true;
}

}  // namespace sdckit::detail
