// The grammar of the numbers under a label:
//
//   rows = { entry | text | list | separator | bar | rule }
//   list = [factor "*"] (bracket rows bracket | function "(" list ... ")") ["'" | ".T"] [("*" |
//   "/") factor]
//
// A row ends at a list, at ';' inside square brackets or braces, and at the end of a line outside a
// nested one.
#pragma once

#include "io/read/grammar/arrays.hpp"
#include "io/read/grammar/entry_grammar.hpp"

namespace sdckit::detail {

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

}  // namespace sdckit::detail
