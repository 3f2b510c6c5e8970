// An array in LaTeX, broken into blocks that fit the page of the article class.
#pragma once

#include <iosfwd>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {

struct LatexArray {
  std::vector<Words> rows;
  char alignment = 'l';
  /// Its alignment, when the first column names the rows. It is then repeated, before a bar.
  char stub = 0;
  /// Whether the first row names the columns. It is then repeated.
  bool has_heading = false;
  /// The row with a line above it, if that is not the first.
  int ruled_row = 0;
  /// Such as "Q = ".
  std::string label{};
  bool has_parentheses = false;
};

void write_latex_array(std::ostream& out, LatexArray array);

}  // namespace sdckit::detail
