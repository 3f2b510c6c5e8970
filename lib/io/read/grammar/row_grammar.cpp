// The grammar of the numbers under a label:
//
//   rows = { entry | text | list | separator | bar | rule }
//   list = [factor "*"] (bracket rows bracket | function "(" list ... ")") ["'" | ".T"] [("*" |
//   "/") factor]
//
// A row ends at a list, at ';' inside square brackets or braces, and at the end of a line outside a
// nested one.
#include "io/read/grammar/grammar.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/limits.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

[[noreturn]] void reject_at(const Token& token, const std::string& cause) {
  reject({token.line, {}}, cause);
}

bool is_separator(const Token& token) { return token.is_one_of(",;&|") || token.tabs > 0; }

bool ends_cell(const Token& token) {
  return token.ends_line() || token.kind == Kind::rule || !token.is_glued() ||
         is_separator(token) || token.is_one_of("[]{})");
}

/// Accountants write (0.5) for -0.5. A whole number before a bar is the order of some weights.
bool looks_negative(Cursor at) {
  if (at->only_groups || !at.take("(")) return false;
  const Token& number = at.take();
  return number.kind == Kind::number && number.is_glued() &&
         number.text.find_first_not_of("0123456789.") == std::string::npos && at.take(")") &&
         ends_cell(*at) && !(at->is("|") && number.text.find('.') == std::string::npos);
}

/// Functions that make an array of a list.
bool is_constructor(const std::string& function) {
  return is_among(function,
                  "array asarray matrix vector tensor float64 float32 bigfloat rational t smatrix "
                  "svector sa real sarray marray mmatrix mvector asmatrix asfarray collect");
}

/// Transposes a matrix, and leaves a vector as it is.
Rows transposed(Rows rows) {
  if (rows.size() < 2 || rows[0].size() < 2) return rows;
  Rows columns(rows[0].cells.size(), Row{rows[0].line, {}});
  for (const Row& row : rows) {
    if (row.size() != length(columns))
      reject(row, "the rows of a transposed matrix differ in length");
    for (int j = 0; j < row.size(); ++j)
      columns[j].cells.push_back(
          {row.cells[j].text, columns[j].size(), 0, 0, row.cells[j].is_text});
  }
  return columns;
}

/// Fortran and MATLAB fill a matrix column by column.
Rows reshaped(const Rows& values, int height, bool by_rows) {
  Rows lines;
  for (const Row& row : values) {
    for (const Cell& cell : row.cells) {
      if (lines.empty() || lines.back().size() == height) lines.push_back({row.line, {}});
      lines.back().cells.push_back({cell.text, lines.back().size(), 0, 0, cell.is_text});
    }
  }
  return by_rows ? lines : transposed(lines);
}

/// matrix(c(…), nrow, ncol, byrow), whose `options` are without spaces. `second` is their first
/// token.
Rows r_matrix(const Rows& values, const std::string& options, Cursor second) {
  const auto count = length(Array{{}, values}.entries());
  const auto extent = [&](const std::string& name) -> int {
    const auto at = options.find(name + "=");
    if (at == std::string::npos) return 0;
    const std::string text = options.substr(at + 5, number_length(options.substr(at + 5)));
    return text.empty() ? 0 : static_cast<int>(parse_integer(name, text, 1, limits::nodes + 1));
  };
  int height = second->kind == Kind::number
                   ? static_cast<int>(parse_integer("nrow", second->text, 1, limits::nodes + 1))
                   : extent("nrow");
  if (height == 0)
    height = extent("ncol") > 0 ? count / extent("ncol")
                                : static_cast<int>(std::lround(std::sqrt(count)));
  const bool by_rows =
      options.find("byrow=t") != std::string::npos || options.find(",t") != std::string::npos;
  return reshaped(values, std::max(1, by_rows ? count / std::max(1, height) : height), by_rows);
}

}  // namespace

class RowGrammar::Builder {
 public:
  explicit Builder(bool& follows_rule) : follows_rule_(follows_rule) {}

  void add(std::string text, const Token& first, int end, bool is_text) {
    if (row_.cells.empty()) row_.line = first.line;
    if (!row_.cells.empty() && has_comma_ && has_semicolon_ && !has_text_) is_mixed_ = true;
    // Tabs may pad a bar.
    const int tabs = std::exchange(tabs_, 0) + first.tabs - (bars_before_ > 0 ? 2 : 0);
    const int steps = std::max(
        {separators_ + bars_before_, separators_ > 0 ? 0 : tabs, row_.cells.empty() ? 0 : 1});
    row_.is_delimited = row_.is_delimited || separators_ > 0;
    row_.has_fields = row_.has_fields || row_.is_delimited || tabs > 0 || bars_ > 1;
    const bool follows_word = separators_ + bars_before_ == 0 && tabs <= 0 && !row_.cells.empty() &&
                              (row_.cells.back().is_text || row_.cells.back().follows_word);
    row_.cells.push_back({std::move(text),
                          (row_.cells.empty() ? 0 : row_.cells.back().field) + steps, first.begin,
                          end, is_text, follows_word});
    row_.has_several_bars = bars_ > 1;
    has_text_ = has_text_ || is_text;
    separators_ = bars_before_ = 0;
  }

  void add_separator(const Token& token) {
    tabs_ += token.tabs;
    has_comma_ = has_comma_ || token.is(",");
    has_semicolon_ = has_semicolon_ || token.is(";");
    ++(token.is("|") ? bars_before_ : separators_);
    if (!token.is("|") || bars_++ > 0 || row_.size() > 1) return;
    row_.bar = row_.size();
    row_.margin = token.begin;
  }

  void end_row() {
    row_.ends_in_blank = separators_ > 0 || bars_before_ > 1;
    row_.has_fields = row_.has_fields || row_.ends_in_blank;
    if (is_mixed_ && !has_text_)
      reject(row_,
             "it mixes commas and semicolons; with decimal commas, no number may have a decimal "
             "point");
    for (Cell& cell : row_.cells) cell.follows_word = cell.follows_word && row_.has_fields;
    if (!row_.cells.empty()) {
      row_.follows_rule = std::exchange(follows_rule_, false);
      rows_.push_back(std::move(row_));
    }
    row_ = {};
    separators_ = tabs_ = bars_ = bars_before_ = 0;
    has_comma_ = has_semicolon_ = is_mixed_ = has_text_ = false;
  }

  void add_rows(Rows rows) {
    end_row();
    std::ranges::move(rows, std::back_inserter(rows_));
  }

  bool has_text() const { return has_text_; }

  Rows finish() && {
    end_row();
    return std::move(rows_);
  }

 private:
  Rows rows_;
  Row row_;
  bool& follows_rule_;
  /// Counted since the last cell.
  int separators_ = 0;
  int tabs_ = 0;
  int bars_before_ = 0;
  /// Counted in this row.
  int bars_ = 0;
  bool has_comma_ = false;
  bool has_semicolon_ = false;
  bool is_mixed_ = false;
  bool has_text_ = false;
};

bool starts_assignment(Cursor at) {
  if (at.take().kind != Kind::word) return false;
  if (at.take("^") || at->is_one_of("*'")) at.take();
  for (int count = 0;
       count < 16 && (at->is_one_of("[](){},") || (at->kind == Kind::number && count > 0)); ++count)
    at.take();
  return at->is_one_of("=:");
}

Rows RowGrammar::read(Cursor& at, bool is_code) {
  is_code_ = is_code;
  calls_ = 0;
  Builder rows(follows_rule_);
  read_into(rows, at, 0, false);
  return std::move(rows).finish();
}

void RowGrammar::read_into(Builder& rows, Cursor& at, int depth, bool is_tuple) {
  const Cursor start = at;
  while (at->kind != Kind::end) {
    if (depth == 0 &&
        (at->kind == Kind::line_end || (at != start && !rows.has_text() && starts_assignment(at))))
      return;
    if (at->is_one_of(")]}") && (depth > 0 || !rows.has_text())) return;
    if (at->kind == Kind::line_end) {
      // NumPy wraps the long rows of a matrix.
      if (depth == 1) rows.end_row();
      at.take();
    } else if (at->kind == Kind::rule || (at->is(";") && depth > 0 && !is_tuple)) {
      rows.end_row();
      follows_rule_ = at.take().kind == Kind::rule || follows_rule_;
    } else if (at->is_one_of(",;&|")) {
      rows.add_separator(at.take());
    } else {
      read_cell(rows, at, depth);
    }
  }
}

void RowGrammar::read_cell(Builder& rows, Cursor& at, int depth) {
  const Cursor start = at;
  if (looks_negative(at) && !rows.has_text()) {
    reject_at(*at, quote("(" + at.next()->text + ")") +
                       " could be a negative number; write it without parentheses");
  }
  std::optional<std::string> entry = at.take("·") ? "0" : entries_.read(at, is_code_ || depth > 0);
  if (entry && ends_cell(*at) && !(at->is("*") && at.next()->is_one_of("[(")))
    return rows.add(std::move(*entry), *start, at.previous_end(), false);
  at = start;
  if (!rows.has_text()) {
    if (auto nested = scaled_list(at, depth)) {
      lists_ += depth == 0 ? 1 : 0;
      const bool is_matrix =
          nested->size() > 1 && std::ranges::none_of(*nested, &Row::is_in_matrix);
      for (Row& row : *nested) {
        row.list = lists_;
        row.is_in_matrix = row.is_in_matrix || is_matrix;
      }
      return rows.add_rows(std::move(*nested));
    }
  }
  // Text runs up to the next space or separator outside its own brackets.
  at = start;
  for (int open = 0;
       at == start ||
       (!at->ends_line() &&
        (open > 0 || !(is_separator(*at) || at->is_one_of(")]}") || !at->is_glued())));) {
    open += at.take().nesting();
  }
  rows.add(start.text_until(at), *start, at.previous_end(), true);
}

std::optional<Rows> RowGrammar::scaled_list(Cursor& at, int depth) {
  std::string before;
  if (Cursor right = at; const auto factor = entries_.read(right, false)) {
    if (!right.take("*")) return std::nullopt;
    before = operand(*factor) + "*";
    at = right;
  }
  std::optional<Rows> rows = list(at, depth);
  if (!rows) return std::nullopt;
  const bool is_dot_t = at->is(".") && at.next()->text == "T";
  if (is_dot_t || (at->is(".") && at.next()->is("'"))) at.take();
  if (is_dot_t || at->is("'")) {
    at.take();
    rows = transposed(std::move(*rows));
  }
  std::string after;
  if (at->is(".") && at.next()->is_one_of("*/")) at.take();
  while (at->is_one_of("*/")) {
    const Token& operation = at.take();
    const auto factor = entries_.read_factor(at);
    if (!factor) reject_at(operation, "a list can be multiplied or divided by a number only");
    after += operation.text + *factor;
    require_range("the length of a factor", length(before) + length(after), 0, 200);
  }
  if (at->is_one_of("+-^.") && (at->is_glued() || !at.next()->is_glued()))
    reject_at(*at, quote(at->text) + " cannot be applied to a list");
  if (before.empty() && after.empty()) return rows;
  require_range("the length of a factor", length(before), 0, 200);
  for (Row& row : *rows) {
    for (Cell& cell : row.cells) {
      if (!cell.is_text) cell.text = join({before, operand(cell.text), after}, "");
    }
  }
  return rows;
}

std::optional<Rows> RowGrammar::list(Cursor& at, int depth) {
  if (!at->is_one_of("([{")) return call(at, depth);
  require_range("the nesting of brackets", depth + 1, 0, nesting_limit);
  const Token& opening = at.take();
  Builder rows(follows_rule_);
  read_into(rows, at, depth + 1, opening.is("("));
  if (at.take().kind == Kind::end) reject_at(opening, "a bracket is never closed");
  return std::move(rows).finish();
}

std::optional<Rows> RowGrammar::call(Cursor& at, int depth) {
  at.take("@");
  if (at->kind != Kind::word) return std::nullopt;
  const Token& name = at.take();
  const std::string function = unqualified(name.text);
  // R's lists. With one argument, c(2) is an entry of the nodes.
  if (is_among(function, "c rbind") && at->is("(") && !at.next().next()->is(")"))
    return list(at, depth);
  if (!is_constructor(function) && function != "transpose" && function != "reshape")
    return std::nullopt;
  if (at->is_glued() && at.take("{")) at.leave_brackets();
  if (at->is("[")) return is_constructor(function) ? list(at, depth) : std::nullopt;
  at.take(".");
  if (!at.take("(")) return std::nullopt;
  require_range("the nesting of calls", ++calls_, 0, nesting_limit);
  at.skip_line_ends();
  const bool is_of_r = function == "matrix" && at->text == "c";
  std::optional<Rows> rows = scaled_list(at, depth);
  --calls_;
  if (!rows) return std::nullopt;
  const Cursor arguments = at;
  if (!at.leave_brackets()) reject_at(name, "a bracket is never closed");
  if (function == "transpose") return transposed(std::move(*rows));
  if (is_of_r)
    return r_matrix(*rows, canonical(replaced(arguments.text_until(at), " ", "")),
                    arguments.next());
  if (function != "reshape") return rows;
  // The shape may be a name, and then the matrix is square.
  Cursor shape = arguments.next();
  while (shape->is_one_of("([") || shape->kind == Kind::line_end) shape.take();
  const auto count = static_cast<double>(Array{{}, *rows}.entries().size());
  const auto height = shape->kind == Kind::number
                          ? parse_integer("the shape", shape->text, 1, limits::nodes + 1)
                          : std::lround(std::sqrt(count));
  const std::string options = canonical(replaced(arguments.text_until(at), " ", ""));
  const bool is_numpy = name.text.find('.') != std::string::npos;
  const bool by_rows = is_numpy ? options.find("order=f") == std::string::npos
                                : options.find("order=[2,1") != std::string::npos;
  return reshaped(*rows, static_cast<int>(height), by_rows);
}

}  // namespace sdckit::detail
