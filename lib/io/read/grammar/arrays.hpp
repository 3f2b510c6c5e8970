// What the grammar makes of a file: rows of entries under labels, as yet without a meaning.
#pragma once

#include <optional>
#include <string>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {

struct Cell {
  /// As evaluate_expression() takes it.
  std::string text;
  /// Counts the separators before it, so that empty cells leave gaps.
  int field = 0;
  /// As in Token.
  int begin = 0;
  int end = 0;
  /// Such a cell is left only in titles and in columns of text, and not in a finished Array.
  bool is_text = false;
  /// Whether it continues a text in a row that has separators.
  bool follows_word = false;
};

struct Row {
  /// 0 when it has none.
  int line = 0;
  std::vector<Cell> cells;
  /// How many cells come before the bar of a Butcher array: 0 or 1.
  std::optional<int> bar{};
  /// The column of that bar, or the end of a c that was removed.
  int margin = -1;
  bool follows_rule = false;
  /// Rows from the same outermost brackets have the same number. 0 outside brackets.
  int list = 0;
  /// Whether commas, semicolons or '&' separate its cells; and whether those or tabs do.
  bool is_delimited = false;
  bool has_fields = false;
  bool has_several_bars = false;
  bool ends_in_blank = false;
  /// Whether it is in the innermost list of several rows.
  bool is_in_matrix = false;

  int size() const { return length(cells); }
  Words entries() const;
};

using Rows = std::vector<Row>;

/// What a label usually names. A lone d is a diagonal, or the embedded weights of a tableau.
enum class Role { none, unknown, A, weights, embedded, nodes, d, preconditioner, sweep, other };

struct Label {
  /// As written, without its indices.
  std::string name;
  Role role = Role::none;
  /// {"2", "1"} for a[2,1], and {"21"} for a21.
  Words indices{};
};

/// By any spelling, also at the end of an identifier such as rk4_b.
Label label_of(const std::string& name);

struct Array {
  Label label;
  Rows rows;
  /// The canonical names in the last line of text above the rows.
  Words header{};
  /// For "name = entry", without brackets.
  bool is_scalar = false;

  /// Row by row.
  Words entries() const;
};

using Arrays = std::vector<Array>;

/// Throws InputError with the line of the row.
[[noreturn]] void reject(const Row& row, const std::string& cause);

/// Removes the arrays that `is_wanted` refuses, each with a note.
void ignore_others(Arrays& arrays, Words& notes, bool (*is_wanted)(Role));

}  // namespace sdckit::detail
