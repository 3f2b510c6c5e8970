// The layout of a file of numbers: rows of cells under labels, as yet without a meaning. Methods,
// eigenvalues and matrices share it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {

struct Cell {
  /// A number, arithmetic or text. It is never empty.
  std::string_view text;
  /// From 0. An empty cell leaves a gap.
  int column = 0;
  /// Where it is on the screen, from the last bar of its row or else from the start of its line.
  std::uint16_t begin = 0;
  std::uint16_t end = 0;
};

struct Row {
  /// 0 when it has none.
  int line = 0;
  std::vector<Cell> cells{};
  /// What keeps some of its cells apart: a bar; a comma, a semicolon or '&'; spaces alone.
  bool has_bar = false;
  bool is_delimited = false;
  bool is_spaced = false;
  bool ends_in_separator = false;
  bool follows_rule = false;

  int size() const { return length(cells); }
  Words entries() const;
};

using Rows = std::vector<Row>;

/// With `single` brackets, only the ends of lines divide the rows, and may just wrap one list.
enum class Brackets { none, single, with_rows };

struct Block {
  /// What stands before '=', ':' or a list. It may be empty.
  std::string_view name{};
  /// That name with the numbers after it, if they start on its line.
  std::string_view source{};
  /// The titles and comments between the block before it and its first row.
  std::string_view heading{};
  bool follows_title = false;
  Rows rows{};
  Brackets brackets = Brackets::none;
  /// What multiplies each entry, as "1/6*" before a list and "/6" after it.
  std::string factor_before{};
  std::string factor_after{};
  /// The name of each column, where read_header() has found a header.
  Words header{};
};

using Blocks = std::vector<Block>;

/// Among complex numbers, "(1,2)" and "1 -2j" are one cell each.
enum class Scalars { real, complex };

/// Calls `use` with the blocks of the text, which have rows, and which are valid until it returns.
/// Where a comma may be a decimal mark or a separator, it is called for both, and must throw
/// InputError for just one. Throws InputError and LimitError.
void read_blocks(std::string text, Scalars scalars, const std::function<void(Blocks)>& use);

/// Throws InputError with the line of the row.
[[noreturn]] void reject(const Row& row, const std::string& cause);

bool all_have(const Rows& rows, int width);

/// All their cells in one row.
Row joined(const Rows& rows);

/// Transposes a matrix, and leaves a vector as it is.
Rows transposed(const Rows& rows);

/// The cells in rows of `width`.
Rows in_rows(const Row& flat, int width);

}  // namespace sdckit::detail
