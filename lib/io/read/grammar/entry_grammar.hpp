// The grammar of one entry:
//
//   sum     = product { ("+" | "-") product }
//   product = factor { ["*" | "/"] factor }
//   factor  = ["+" | "-"] primary ["^" factor]
//   primary = number | variable | "(" sum ")" | "sqrt" primary | function "(" sum ["," ...] ")"
//
// As in MATLAB, "1 - 2" and "1-2" are one entry, and "1 -2" is two.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "io/read/grammar/tokens.hpp"

namespace sdckit::detail {

class EntryGrammar {
 public:
  /// The entry at the cursor as evaluate_expression() takes it, and moves past it. Nothing, and no
  /// move, when none starts there. With `may_continue` it goes on after an operator that ends a
  /// line. Throws LimitError.
  std::optional<std::string> read(Cursor& at, bool may_continue);
  /// The same for a factor alone.
  std::optional<std::string> read_factor(Cursor& at);

  void define(const std::string& name, const std::string& entry);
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

/// " 2 1" for [2][1] or (2, 1), which is part of the name of a variable. Empty when none comes
/// next.
std::string read_subscript(Cursor& at);

/// "sqrt" for "np.sqrt", in canonical form.
std::string unqualified(const std::string& word);

}  // namespace sdckit::detail
