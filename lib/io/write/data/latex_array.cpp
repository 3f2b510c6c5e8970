#include "io/write/data/latex_array.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <ostream>
#include <utility>

#include "io/read/grammar/latex.hpp"

namespace sdckit::detail {
namespace {

/// At 10 pt the text is 345 pt wide, and has room for 46 lines. Larger letters get less.
constexpr double line_points = 315;
constexpr double column_gap = 10;
constexpr int most_rows = 32;

/// An upper estimate of the width of what sdckit writes, in Computer Modern at 10 pt.
double approx_points(std::string_view math) {
  double points = 0;
  for (std::size_t i = 0; i < math.size(); ++i) {
    const char c = math[i];
    if (c == '\\') {
      while (i + 1 < math.size() && std::isalpha(static_cast<unsigned char>(math[i + 1])) != 0) ++i;
      points += 7.3;
    } else if (std::string_view("+-=").find(c) != std::string_view::npos) {
      points += i > 0 && math[i - 1] == ' ' ? 13.4 : 7.8;
    } else if (std::string_view("{}^ ").find(c) == std::string_view::npos) {
      points += c == '.' ? 2.8 : (std::isdigit(static_cast<unsigned char>(c)) != 0 ? 5 : 5.6);
    }
  }
  return points;
}

double column_points(const LatexArray& array, int column) {
  double widest = 0;
  for (const Words& row : array.rows) widest = std::max(widest, approx_points(row[column]));
  return widest + column_gap;
}

/// The width left for the columns beside the label, the parentheses and the row names.
double free_points(const LatexArray& array) {
  return line_points - approx_points(array.label) - (array.has_parentheses ? 28 : 0) -
         (array.stub != 0 ? column_points(array, 0) : 0);
}

/// The end of the block of columns that starts with `first`.
int block_end(const LatexArray& array, int first) {
  double left = free_points(array) - column_points(array, first);
  int end = first + 1;
  while (end < length(array.rows[0]) && (left -= column_points(array, end)) >= 0) ++end;
  return end;
}

void write_block(std::ostream& out, const LatexArray& array, int top, int bottom, int left,
                 int right) {
  Words lines;
  for (int i = array.has_heading ? top - 1 : top; i < bottom; ++i) {
    const Words& row = array.rows[i < top ? 0 : i];
    const bool is_ruled = array.has_heading ? i == top : i > 0 && i == array.ruled_row;
    lines.push_back((is_ruled ? "\\hline\n" : "") + (array.stub != 0 ? row[0] + " & " : "") +
                    join({row.begin() + left, row.begin() + right}, " & "));
  }
  // The parentheses stay open towards the blocks beside this one.
  const bool is_first = left == (array.stub != 0 ? 1 : 0);
  const bool is_last = right == length(array.rows[0]);
  out << "\\[\n" << (is_first && top <= 1 ? array.label : "");
  if (array.has_parentheses) out << (is_first ? "\\left(" : "\\left.\\cdots");
  out << "\\begin{array}{" << (array.stub != 0 ? std::string{array.stub, '|'} : "")
      << std::string(right - left, array.alignment) << "}\n"
      << join(lines, " \\\\\n") << "\n\\end{array}";
  if (array.has_parentheses) out << (is_last ? "\\right)" : "\\cdots\\right.");
  out << "\n\\]\n";
}

}  // namespace

void write_latex_array(std::ostream& out, LatexArray array) {
  const int first_column = array.stub != 0 ? 1 : 0;
  for (int j = first_column; j < length(array.rows.at(0)) && !array.label.empty(); ++j) {
    if (column_points(array, j) > free_points(array))
      out << "\\[\n" << std::exchange(array.label, {}) << "\n\\]\n";
  }
  const int first_row = array.has_heading ? 1 : 0;
  for (int left = first_column, right = 0; left < length(array.rows.at(0)); left = right) {
    right = block_end(array, left);
    for (int top = first_row; top < length(array.rows); top += most_rows) {
      if (left > first_column || top > first_row) {
        out << (array.has_heading ? latex_headed_continuation : latex_continuation)
            << fmt::format("{}, column {}:\n", top + 1, left + 1 - first_column);
      }
      write_block(out, array, top, std::min(top + most_rows, length(array.rows)), left, right);
    }
  }
}

}  // namespace sdckit::detail
