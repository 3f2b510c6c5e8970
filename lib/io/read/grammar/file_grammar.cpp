// The grammar of a file of numbers. docs/input.md shows the forms.
//
//   file      = { statement }
//   statement = label ("=" | ":") rows | name rows | rows
//   label     = { word } name { "[" index { "," index } "]" }
//
// Rows without a label continue the array before them. Lines of text are passed over.
#include "io/read/grammar/grammar.hpp"

#include <fmt/format.h>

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
    for (Array& array : arrays_) {
      remove_text(array);
      if (array.rows.empty()) continue;
      const Words& indices = array.label.indices;
      if (!array.is_scalar) whole_roles_.insert(array.label.role);
      has_list_ = has_list_ || array.rows.size() > 1 || array.rows[0].size() > 1 ||
                  (array.is_scalar && is_known(array.label) &&
                   std::ranges::any_of(indices, [](const std::string& index) {
                     return index.find_first_not_of("01") != std::string::npos;
                   }));
    }
    for (int i = 0; i < length(arrays_); ++i) {
      if (!arrays_[i].rows.empty() && !is_helper(i)) result.push_back(arrays_[i]);
    }
    if (result.empty())
      throw InputError(unread_.empty() ? "it holds no numbers" : unread_.begin()->second);
    return result;
  }

 private:
  /// Whether an array is a count, or a variable for later entries, whatever its name.
  bool is_helper(int index) const {
    const Array& array = arrays_[index];
    if (!array.is_scalar) return false;
    const Role role = array.label.role;
    const bool is_used = entries_.was_used(words_[index]);
    const bool has_indices = !array.label.indices.empty();
    if (role <= Role::unknown || role >= Role::sweep)
      return is_used || (!has_indices && is_count(array.entries()[0]));
    // One number cannot be a whole part of a method that has several.
    if (!has_indices && has_list_) return true;
    // In a listing, an entry may be used and still be an entry.
    return is_used && (whole_roles_.contains(role) ||
                       (role != Role::weights && whole_roles_.contains(Role::A)));
  }

  void statement() {
    const Cursor first = at_;
    if (skip_block() || common_factor() || column_block()) return;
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
      const bool may_lack_variable =
          found && is_known(found->label) && !unread_.empty() && found->value->is_one_of("[{");
      if (has_numbers_ || is_entry || may_lack_variable ||
          !is_title(first.text_until(end_of_line(first))))
        throw;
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

  /// MATLAB breaks a wide matrix into blocks, under "Columns 1 through 7" and "Column 8".
  bool column_block() {
    if (!is_among(at_->text, "Column Columns") || at_.next()->kind != Kind::number) return false;
    const Rows& rows = arrays_.back().rows;
    if (at_.next()->text != "1") {
      if (rows.empty() || at_.next()->text != std::to_string(rows.back().size() + 1))
        reject({at_->line, {}}, "this block of columns does not continue the one before it");
      next_to_extend_ = 0;
    }
    at_ = end_of_line(at_);
    return true;
  }

  /// The last row of an earlier matrix, as in A(end,:), A[end, :] or A[-1].
  std::optional<Rows> last_row_of_matrix() {
    Cursor end = at_.next();
    if (at_->kind != Kind::word || !end.take().is_one_of("([") || !end.leave_brackets())
      return std::nullopt;
    const std::string subscript = replaced(at_.next().next().text_until(end), " ", "");
    const auto named = std::find(words_.rbegin(), words_.rend(), at_->text);
    if (named == words_.rend()) return std::nullopt;
    const Rows& rows = arrays_[words_.rend() - named - 1].rows;
    const std::string last = std::to_string(rows.size()) + ",:)";
    if (rows.size() < 2 || !is_among(subscript, "end,:) end,:] -1] -1,:] " + last))
      return std::nullopt;
    Row row = rows.back();
    row.line = at_->line;
    if (end.take(".") && end.take().text == "copy" && end.take("(")) end.take(")");
    end.take("'");
    if (!end->ends_line() && !end->is_one_of(";,")) return std::nullopt;
    at_ = end;
    return Rows{row};
  }

  /// The true cause of a failure may be a variable that was passed over as other code.
  void require_known_variables(Cursor value) const {
    for (; !(value == at_); value.take()) {
      const auto unread = value->kind == Kind::word ? unread_.find(value->text) : unread_.end();
      if (unread != unread_.end()) throw InputError(unread->second);
    }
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
    std::optional<Rows> copied = last_row_of_matrix();
    Rows rows = copied ? std::move(*copied) : rows_.read(at_, true);
    if (has_text(rows)) {
      const bool is_part = is_known(label) && label.role < Role::sweep;
      if (is_part && value->is_one_of("([{")) require_known_variables(value);
      if (is_no_data(first, label, value)) {
        const std::string text = value.text_until(end_of_line(value));
        if (text.find_first_of("0123456789") != std::string::npos) {
          unread_.emplace(
              found->word,
              fmt::format(
                  "line {}: {} = {} is beyond what sdckit computes, which is + - * / ^, sqrt, "
                  "cbrt, cos, sin and pi, with each product after a division written out",
                  value->line, quote(found->word), quote(text)));
        }
        skip_text(first);
        return true;
      }
      require_known_variables(value);
      for (const Row& row : rows) {
        if (row.list == 0 || &row != rows.data() || (is_part && rows.size() == 1) ||
            !std::ranges::all_of(row.cells, &Cell::is_text))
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
    if (at_->kind != Kind::word || entries_.is_defined(at_->text)) return false;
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
    next_to_extend_.reset();
    words_.push_back(word);
  }

  /// Inside a LaTeX array or a Markdown table, a row of weights may start with its name.
  void take_row_label(Row& row) {
    if ((row.list == 0 && !row.has_several_bars) || row.size() < 2 || !row.cells[0].is_text ||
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
      // Only a matrix goes on with a longer row after one number.
      if (const Array& last = arrays_.back();
          last.is_scalar && row.size() > 1 &&
          (entries_.was_used(words_.back()) ||
           (last.label.role != Role::A && last.label.role != Role::preconditioner)))
        start({});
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
      if (!next_to_extend_) {
        arrays_.back().rows.push_back(std::move(row));
      } else if (*next_to_extend_ < length(arrays_.back().rows)) {
        Row& longer = arrays_.back().rows[(*next_to_extend_)++];
        for (const Cell& cell : row.cells)
          longer.cells.push_back({cell.text, longer.size(), 0, 0, cell.is_text});
      } else {
        reject(row, "this block of columns has more rows than the one before it");
      }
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
  /// In a later block of columns, the row that the next line continues.
  std::optional<int> next_to_extend_;
  /// For each variable whose value could not be read, why.
  std::map<std::string, std::string> unread_;
  /// Whether any array has several entries; and the roles of those that are not single numbers.
  bool has_list_ = false;
  std::set<Role> whole_roles_;
};

}  // namespace

Arrays read_arrays(const Tokens& tokens) { return FileGrammar(tokens).read(); }

}  // namespace sdckit::detail
