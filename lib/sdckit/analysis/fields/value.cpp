#include "sdckit/analysis/fields/value.hpp"

#include <fmt/format.h>

namespace sdckit::detail {

int NumberArray::extent(char axis) const { return has(axis) ? shape[axes.find(axis)] : 1; }

const Number& NumberArray::at(int sweep, int row, int column, int part) const {
  std::size_t position = 0;
  for (const auto& [axis, index] :
       {std::pair('s', sweep), std::pair('r', row), std::pair('c', column), std::pair('p', part)}) {
    if (has(axis)) position = position * extent(axis) + index;
  }
  return rows[position / rows[0].size()][position % rows[0].size()];
}

NumberArray array_of(const Number& number) { return {"", {}, {{number}}}; }

NumberArray array_of(const Numbers& numbers) { return {"r", {length(numbers)}, {numbers}}; }

NumberArray array_of(const NumberMatrix& matrix) {
  NumberArray array{"rc", {matrix.rows(), matrix.cols()}, {}};
  for (int i = 0; i < matrix.rows(); ++i) array.rows.push_back(matrix.row(i));
  return array;
}

NumberArray array_of(const std::vector<ComplexNumber>& numbers) {
  NumberArray array{"rp", {length(numbers), 2}, {}};
  for (const ComplexNumber& z : numbers) array.rows.push_back({z.re, z.im});
  return array;
}

NumberArray array_of(const std::vector<std::vector<ComplexNumber>>& rows) {
  NumberArray array{"rcp", {length(rows), length(rows.at(0)), 2}, {}};
  for (const auto& row : rows) {
    for (const ComplexNumber& z : row) array.rows.push_back({z.re, z.im});
  }
  return array;
}

NumberArray stacked(const std::vector<NumberArray>& sweeps) {
  NumberArray array{"s" + sweeps.at(0).axes, sweeps[0].shape, {}};
  array.shape.insert(array.shape.begin(), length(sweeps));
  if (sweeps[0].axes.empty()) array.rows.emplace_back();
  for (const NumberArray& sweep : sweeps) {
    if (sweep.axes.empty()) {
      array.rows[0].push_back(sweep.rows[0][0]);
    } else {
      array.rows.insert(array.rows.end(), sweep.rows.begin(), sweep.rows.end());
    }
  }
  return array;
}

std::vector<Words> cells_of(const NumberArray& array, int sweep,
                            const std::function<std::string(const Number&, const Number*)>& cell) {
  std::vector<Words> rows(array.extent('r'));
  for (int i = 0; i < length(rows); ++i) {
    for (int j = 0; j < array.extent('c'); ++j)
      rows[i].push_back(
          cell(array.at(sweep, i, j), array.has('p') ? &array.at(sweep, i, j, 1) : nullptr));
  }
  return rows;
}

std::string nested_lists(const NumberArray& array, std::string_view open, std::string_view close,
                         const std::string& indent,
                         const std::function<std::string(const Number&)>& literal, int step) {
  if (array.shape.empty()) return literal(array.rows[0][0]);
  Words items;
  for (const Numbers& row : array.rows) {
    Words literals;
    for (const Number& number : row) literals.push_back(literal(number));
    items.push_back(fmt::format("{}{}{}", open, join(literals, ", "), close));
  }
  for (int depth = length(array.shape) - 2; depth >= 0; --depth) {
    const std::string line_start = "\n" + indent + std::string(step * (depth + 1), ' ');
    Words groups;
    for (auto first = items.begin(); first != items.end(); first += array.shape[depth]) {
      groups.push_back(fmt::format("{}{}{}{}", open, line_start,
                                   join({first, first + array.shape[depth]}, "," + line_start),
                                   close));
    }
    items = std::move(groups);
  }
  return items.at(0);
}

}  // namespace sdckit::detail
