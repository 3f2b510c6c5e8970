#pragma once

#include "io/read/grammar/lexical.hpp"

namespace sdckit::detail {

/// Reads the rows of a text without comments:
///
///   rows = { cell | list | separator }
///   list = (bracket rows bracket | function "(" list ["," …] ")") ["'" | ".T"]
///
/// A row ends at a list, at ';' in brackets, and at the end of a line. In brackets it goes on after
/// a comma, and in nested ones always, since NumPy wraps the long rows of a matrix.
class RowScanner {
 public:
  RowScanner(std::string_view text, Scalars scalars)
      : rest(text), scalars_(scalars), counted_(text.data()) {}

  /// Up to the end of the line, or to the next label on it.
  Row bare_row();
  /// Whether a list comes next. Then it sets the rows and the brackets of the block.
  bool read_list(Block& block) { return list(block, 0); }
  /// Whether the text starts with one cell before '=' or ':'.
  bool starts_with_label(std::string_view text) const;
  std::string_view rest_of_line();
  int line();

  std::string_view rest;
  bool follows_rule = false;

 private:
  /// The rows of lists within it go to the block.
  Row read_row(Block* block, int depth);
  bool adds_list(Block* block, Row& row, int depth);
  /// `margin` is null in brackets.
  void add_cell(Row& row, int separators, const char* margin);
  bool list(Block& block, int depth);
  bool bracket(Block& block, int depth);
  bool call(Block& block, int depth);

  Scalars scalars_;
  /// The lines are counted up to here.
  const char* counted_;
  int line_ = 1;
  /// Of the line that ends here. Tabs separate cells only where nothing else does.
  const char* line_end_ = nullptr;
  char delimiter_ = ' ';
  int cells_ = 0;
  int last_width_ = 0;
  int calls_ = 0;
};

}  // namespace sdckit::detail
