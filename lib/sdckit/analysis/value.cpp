#include "sdckit/analysis/value.hpp"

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
  NumberArray array{"rcp", {length(rows), rows.empty() ? 0 : length(rows[0]), 2}, {}};
  for (const auto& row : rows) {
    for (const ComplexNumber& z : row) array.rows.push_back({z.re, z.im});
  }
  return array;
}

NumberArray stacked(const std::vector<NumberArray>& sweeps) {
  if (sweeps.empty()) return {};
  NumberArray array{"s" + sweeps[0].axes, sweeps[0].shape, {}};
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

Value::Value() = default;
Value::Value(bool truth) : Alternatives(truth) {}
Value::Value(int count) : Value(static_cast<long long>(count)) {}
Value::Value(long long count) : Alternatives(count) {}
Value::Value(double measurement) : Alternatives(measurement) {}
Value::Value(const char* text) : Value(std::string(text)) {}
Value::Value(Evidence evidence) : Value(std::string(name(evidence))) {}
Value::Value(const ComplexNumber& z) : Alternatives(Numbers{z.re, z.im}), is_complex(true) {}
Value::Value(std::string text) : Alternatives(std::move(text)) {}
Value::Value(Words words) : Alternatives(std::move(words)) {}
Value::Value(Number number) : Alternatives(std::move(number)) {}
Value::Value(Numbers numbers) : Alternatives(std::move(numbers)) {}
Value::Value(NumberMatrix matrix) : Alternatives(std::move(matrix)) {}
Value::Value(Matrices matrices) : Alternatives(std::move(matrices)) {}
Value::Value(Record record) : Alternatives(std::move(record)) {}
Value::Value(Records records) : Alternatives(std::move(records)) {}
Value::Value(NumberArray array) : is_complex(array.has('p')) {
  emplace<NumberArray>(std::move(array));
}
Value::Value(DoubleMatrix doubles) : Alternatives(std::move(doubles)) {}
Value::Value(const Value& other) = default;
Value::Value(Value&& other) noexcept = default;
Value::~Value() = default;

Value::Value(const std::vector<ComplexNumber>& list) : is_complex(true) {
  std::vector<Numbers> rows;
  rows.reserve(list.size());
  for (const ComplexNumber& z : list) rows.push_back({z.re, z.im});
  emplace<NumberMatrix>(std::move(rows));
}

Value& Value::operator=(Value other) noexcept {
  is_complex = other.is_complex;
  Alternatives::operator=(std::move(other));
  return *this;
}

}  // namespace sdckit::detail
