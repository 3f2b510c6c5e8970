// Numbers with any number of axes. Writers go by the kinds of the axes, and never by a key.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sdckit/number.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

struct NumberArray {
  /// A letter for each axis, outermost first, out of "srcp": sweep, row, column, and the two parts
  /// of a complex number.
  std::string axes;
  std::vector<int> shape;
  /// The innermost lists, in order. Without an axis, one list of one number.
  std::vector<Numbers> rows;

  /// 1 for an axis that it lacks.
  int extent(char axis) const;
  bool has(char axis) const { return axes.find(axis) != std::string::npos; }
  /// The index of an axis that it lacks is ignored.
  const Number& at(int sweep, int row, int column, int part = 0) const;
};

NumberArray array_of(const Number& number);
NumberArray array_of(const Numbers& numbers);
NumberArray array_of(const NumberMatrix& matrix);
NumberArray array_of(const std::vector<ComplexNumber>& numbers);
NumberArray array_of(const std::vector<std::vector<ComplexNumber>>& rows);

/// An array for each sweep, as one.
NumberArray stacked(const std::vector<NumberArray>& sweeps);

/// The cells of one sweep, row by row. A complex entry is passed as its two parts, and a real one
/// with a null `im`.
std::vector<Words> cells_of(
    const NumberArray& array, int sweep,
    const std::function<std::string(const Number& re, const Number* im)>& cell);

/// As nested lists, one innermost list a line.
std::string nested_lists(const NumberArray& array, std::string_view open, std::string_view close,
                         const std::string& indent,
                         const std::function<std::string(const Number&)>& literal, int step = 4);

}  // namespace sdckit::detail
