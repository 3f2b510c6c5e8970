// The grammar of a file of numbers. docs/input.md shows the forms.
//
//   file      = { statement }
//   statement = label ("=" | ":") rows | name rows | rows
//   label     = { word } name { "[" index { "," index } "]" }
//
// Rows without a label continue the array before them. Lines of text are passed over.
#include "io/read/grammar/grammar.hpp"

#include <algorithm>

namespace sdckit::detail {
namespace {

bool is_known(const Label& label) { return label.role > Role::unknown; }

bool is_count(const std::string& entry) {
  return entry.find_first_not_of("0123456789") == std::string::npos;
}

bool has_text(const Rows& rows) {
  return std::ranges::any_of(
      rows, [](const Row& row) { return std::ranges::any_of(row.cells, &Cell::is_text); });
}

Cursor end_of_line(Cursor at) {
  while (!at->ends_line()) at.take();
  return at;
}

/// A word, with the marks of b*, b' and b^T and the indices that are glued to it.
Label read_name(Cursor& at) {
  std::string name = at.take().text;
  if (at->is_glued() && at->is("^")) {
    at.take();
    const bool is_grouped = at.take("(");
    if (at->is("*")) name += "*";
    if (is_grouped ? !at.leave_brackets() : at.take().ends_line()) return {};
  } else if (at->is_glued() && at->is_one_of("*'")) {
    name += at.take().text;
  }
  Label label = label_of(name);
  while (at->is_one_of("([{") && (at->is_glued() || at->is("["))) {
    Cursor end = at.next();
    Words indices;
    for (; end->kind == Kind::number || end->kind == Kind::word || end->is_one_of(",:");
         end.take()) {
      if (!end->is(",")) indices.push_back(end->text);
    }
    if (!end.take().is_one_of(")]}") || !end->is_one_of("([{=:")) break;
    std::ranges::move(indices, std::back_inserter(label.indices));
    at = end;
  }
  return label;
}

struct Assignment {
  Label label;
  /// The last word of the label with its subscript. A scalar value defines that variable.
  std::string word;
  Cursor value;
};

/// The label before the first '=' or ':' of the line.
std::optional<Assignment> read_assignment(Cursor at) {
  if (at->kind != Kind::word) return std::nullopt;
  std::vector<Label> names;
  std::string word;
  bool is_typed = false;
  while (!at->is_one_of("=:")) {
    if (at->ends_line()) return std::nullopt;
    if (at->kind == Kind::word && !is_typed) {
      Cursor subscript = at.next();
      word = at->text + read_subscript(subscript);
      names.push_back(read_name(at));
      // C++ needs no '=' before a brace.
      if (names.size() > 1 && is_known(names.back()) && at->is("{"))
        return Assignment{names.back(), word, at};
    } else if (at->is_one_of("([{")) {
      int open = 0;
      do open += at.take().nesting();
      while (open > 0 && !at->ends_line());
    } else {
      // Julia puts the type after the name, and Fortran before it.
      is_typed = is_typed || (at->is("::") && at->is_glued() && at.next()->is_glued() &&
                              is_known(names.back()));
      if (at->kind == Kind::number) names.back().indices.push_back(at->text);
      at.take();
    }
  }
  Label label = names.back();
  if (names.size() == 2 && is_known(names[0]) && !is_known(label)) {
    const Label phrase = label_of(names[0].name + "_" + label.name);
    label = is_known(phrase) ? phrase : names[0];
  }
  if (names.size() > 2 && at->is(":")) label = {};
  at.take();
  // As in "k = 2: 0.1 0.2", but not in "time: 12:30".
  const Cursor value = at.next().next();
  const bool is_time = at.next()->is(":") && value->is_glued() && value->kind == Kind::number;
  if (at->kind == Kind::number && at.next()->is_one_of("=:") && !is_time) at = value;
  return Assignment{label, word, at};
}

class FileGrammar {
 public:
  explicit FileGrammar(const Tokens& tokens) : at_(tokens), rows_(entries_) {}

  Arrays read() && {
    start({});
    for (at_.skip_line_ends(); at_->kind != Kind::end; at_.skip_line_ends()) statement();
    Arrays result;
    for (int i = 0; i < length(arrays_); ++i) {
      Array& array = arrays_[i];
      remove_text(array);
      const bool is_data = array.label.role > Role::unknown && array.label.role < Role::sweep;
      const bool is_setting = array.is_scalar && array.label.indices.empty() && !is_data &&
                              is_count(array.entries()[0]);
      const bool is_variable = array.is_scalar && !is_data && entries_.was_used(words_[i]);
      if (!array.rows.empty() && !is_setting && !is_variable) result.push_back(std::move(array));
    }
    if (result.empty()) throw InputError("it holds no numbers");
    return result;
  }

 private:
  void statement() {
    const Cursor first = at_;
    if (skip_block() || common_factor()) return;
    try {
      if (!assignment() && !named_rows()) append(rows_.read(at_, false));
      if (at_->is_one_of(")]}") && blocks_ == 0)
        reject({at_->line, {}}, "a bracket is closed that was never opened");
    } catch (const LimitError&) {
      throw;
    } catch (const InputError&) {
      // The brackets of a title need not match.
      const std::optional<Assignment> found = read_assignment(first);
      const bool is_entry = found && is_known(found->label) && !found->label.indices.empty();
      if (has_numbers_ || is_entry || !is_title(first.text_until(end_of_line(first)))) throw;
      skip_text(first);
    }
  }

  /// The brackets around a record or a block of code, what separates statements, and prompts.
  bool skip_block() {
    if (at_->text == "julia" && at_.next()->is(">")) at_.take();
    if (at_.take(">")) return true;
    Cursor inside = at_.next();
    inside.skip_line_ends();
    if (at_->is("{") && starts_assignment(inside)) {
      ++blocks_;
    } else if (at_->is_one_of(")]}") && blocks_ > 0) {
      --blocks_;
    } else if (!at_->is_one_of(",;") ||
               !(at_.next()->ends_line() || starts_assignment(at_.next()))) {
      return false;
    }
    at_.take();
    return true;
  }

  /// MATLAB prints "1.0e+03 *" above a matrix.
  bool common_factor() {
    if (at_->kind != Kind::number || !at_.next()->is("*") || !at_.next().next()->ends_line())
      return false;
    require_range("the length of a factor", length(at_->text), 0, 200);
    factor_ = at_->text + "*";
    at_ = at_.next().next();
    return true;
  }

  /// Passes over a line that is no data.
  void skip_text(Cursor first) {
    for (at_ = first; !at_->ends_line();) blocks_ = std::max(0, blocks_ + at_.take().nesting());
    start({});
  }

  /// For an assignment whose value is not all numbers: whether it is prose or other code.
  bool is_no_data(Cursor first, const Label& label, Cursor value) const {
    if (value.take("{")) value.skip_line_ends();
    const bool is_word = value->kind == Kind::word;
    const bool is_data = is_known(label) && label.role < Role::sweep;
    if (is_word && unqualified(value->text) == "zeros") return true;
    if (!label.indices.empty()) return is_word && !is_data && blocks_ > 0;
    if (!is_word)
      return !is_known(label) && !has_numbers_ && is_title(first.text_until(end_of_line(first)));
    // A c that code computes is the row sums.
    return !has_numbers_ || !is_data ||
           is_among(unqualified(value->text), "null nullptr none nothing") ||
           (label.role == Role::nodes && value.next()->is("("));
  }

  bool assignment() {
    const Cursor first = at_;
    const std::optional<Assignment> found = read_assignment(at_);
    if (!found) {
      // Such as Julia's "4-element Vector{Float64}:".
      const bool is_heading = first.text_until(end_of_line(first)).ends_with(':');
      if (is_heading) skip_text(first);
      return is_heading;
    }
    const Label& label = found->label;
    at_ = found->value;
    const Cursor value = at_;
    Rows rows = rows_.read(at_, true);
    if (has_text(rows)) {
      if (is_no_data(first, label, value)) {
        skip_text(first);
        return true;
      }
      for (const Row& row : rows) {
        if (row.list == 0 || &row != rows.data() || !std::ranges::all_of(row.cells, &Cell::is_text))
          require_numbers(row);
      }
    }
    start(label, found->word);
    const bool is_scalar = rows.size() == 1 && rows[0].size() == 1 && rows[0].list == 0;
    if (is_scalar) entries_.define(found->word, rows[0].cells[0].text);
    const bool had_numbers = has_numbers_;
    append(std::move(rows));
    arrays_.back().is_scalar = is_scalar;
    if (is_scalar && (!is_known(label) || label.role >= Role::sweep)) has_numbers_ = had_numbers;
    // A known name may head a column.
    if (is_scalar && (!is_known(label) || label.role >= Role::sweep || !label.indices.empty()))
      start({});
    return true;
  }

  /// A known name, alone or before numbers.
  bool named_rows() {
    if (at_->kind != Kind::word) return false;
    Cursor value = at_;
    const Label label = read_name(value);
    if (!is_known(label) ||
        (value->is_glued() && !value->ends_line() && !value->is_one_of(",;&|[")))
      return false;
    Rows rows = rows_.read(value, false);
    const bool is_heading = has_text(rows) && has_numbers_ && is_title(at_.text_until(value));
    const bool is_numbered = label.role == Role::sweep && rows.size() == 1 && rows[0].size() == 1 &&
                             is_count(rows[0].cells[0].text);
    if (is_heading) start({});
    if (has_text(rows)) return false;
    start(label);
    if (rows.empty()) arrays_.back().header = {canonical(label.name)};
    if (!is_numbered) append(std::move(rows));
    at_ = value;
    return true;
  }

  void start(const Label& label, const std::string& word = "") {
    if (!arrays_.empty() && arrays_.back().rows.empty()) {
      arrays_.pop_back();
      words_.pop_back();
    }
    arrays_.push_back({label, {}});
    factor_.clear();
    words_.push_back(word);
  }

  /// Inside a LaTeX array, a row of weights may start with its name.
  void take_row_label(Row& row) {
    if (row.list == 0 || row.size() < 2 || !row.cells[0].is_text ||
        std::any_of(row.cells.begin() + 1, row.cells.end(),
                    [](const Cell& cell) { return cell.is_text; }))
      return;
    const std::string& text = row.cells[0].text;
    const Label label =
        label_of(text.substr(0, text.find('^')) + (text.find('*') == std::string::npos ? "" : "*"));
    if (label.role != Role::weights && label.role != Role::embedded) return;
    row.cells.erase(row.cells.begin());
    row.bar.reset();
    start(label);
  }

  void append(Rows rows) {
    for (Row& row : rows) {
      take_row_label(row);
      if (std::ranges::none_of(row.cells, &Cell::is_text)) {
        for (Cell& cell : row.cells)
          cell.text =
              factor_.empty() || cell.text == "0" ? cell.text : factor_ + operand(cell.text);
        has_numbers_ = true;
        arrays_.back().is_scalar = false;
      } else if (row.list == 0) {
        const std::string text = join(row.entries(), "");
        const auto count = [&](std::string_view set) {
          return std::ranges::count_if(
              text, [&](char c) { return set.find(c) != std::string_view::npos; });
        };
        blocks_ = std::max(0, blocks_ + static_cast<int>(count("([{") - count(")]}")));
      }
      arrays_.back().rows.push_back(std::move(row));
    }
  }

  Cursor at_;
  EntryGrammar entries_;
  RowGrammar rows_;
  Arrays arrays_;
  /// For each array, the variable that it may define.
  Words words_;
  /// Brackets that lines of text have opened.
  int blocks_ = 0;
  std::string factor_;
  bool has_numbers_ = false;
};

}  // namespace

Arrays read_arrays(const Tokens& tokens) { return FileGrammar(tokens).read(); }

}  // namespace sdckit::detail
