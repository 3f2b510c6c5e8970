// The grammar of a file of numbers, from one entry up. Each source opens with its rules.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "io/read/grammar/arrays.hpp"
#include "io/read/grammar/tokens.hpp"

namespace sdckit::detail {

class EntryGrammar {
 public:
  /// The entry at the cursor as evaluate_expression() takes it, and moves past it. `nullopt`, and
  /// no move, when none starts there. With `may_continue` it goes on after an operator that ends a
  /// line. Throws LimitError.
  std::optional<std::string> read(Cursor& at, bool may_continue);
  /// The same for a factor alone.
  std::optional<std::string> read_factor(Cursor& at);

  void define(const std::string& name, const std::string& entry);
  bool is_defined(const std::string& name) const { return variables_.contains(name); }
  bool was_used(const std::string& name) const { return used_.contains(name); }

 private:
  using Entry = std::optional<std::string>;

  Entry sum(Cursor& at, bool in_parentheses);
  Entry product(Cursor& at);
  Entry primary(Cursor& at);
  Entry call(const std::string& function, Cursor& at);
  Entry parenthesised(Cursor& at);

  std::map<std::string, std::string> variables_;
  std::set<std::string> used_;
  int depth_ = 0;
  bool may_continue_ = false;
  /// Variables can double a text with each line.
  long long substituted_ = 0;
};

/// As an operand: in parentheses, unless it is one number without a sign.
std::string operand(const std::string& entry);

/// A subscript [2][1] or (2, 1) as " 2 1", to append to a variable's name. Empty if there is none.
std::string read_subscript(Cursor& at);

/// "sqrt" for "np.sqrt", in canonical form.
std::string unqualified(const std::string& word);

class RowGrammar {
 public:
  explicit RowGrammar(EntryGrammar& entries) : entries_(entries) {}

  /// Up to the end of the line, or to the next assignment on it. A list may run over many lines.
  /// In code, so may an entry. Throws InputError.
  Rows read(Cursor& at, bool is_code);

 private:
  class Builder;

  void read_into(Builder& rows, Cursor& at, int depth, bool is_tuple);
  void read_cell(Builder& rows, Cursor& at, int depth);
  std::optional<Rows> scaled_list(Cursor& at, int depth);
  std::optional<Rows> list(Cursor& at, int depth);
  std::optional<Rows> call(Cursor& at, int depth);

  EntryGrammar& entries_;
  int lists_ = 0;
  int calls_ = 0;
  bool is_code_ = false;
  bool follows_rule_ = false;
};

/// Whether a name, perhaps its indices, and '=' or ':' come next.
bool starts_assignment(Cursor at);

/// Whether the line is a title or a header. A line of data with one damaged entry is not.
bool is_title(std::string line);

/// Throws InputError when a cell of the row is text.
void require_numbers(const Row& row);

/// Removes titles and columns of text, and sets the header. Throws InputError for any other text.
void remove_text(Array& array);

/// Each array has rows. Variables that were used, and counts such as "M = 4", are left out.
/// Throws InputError, naming the line, for anything that is neither a number nor clearly no data.
Arrays read_arrays(const Tokens& tokens);

}  // namespace sdckit::detail
