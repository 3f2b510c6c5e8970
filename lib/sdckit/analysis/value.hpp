// The values of a result, in the form that every writer takes.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "sdckit/evidence.hpp"
#include "sdckit/number.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// Numbers with any number of axes. Writers go by the kinds of the axes, and never by a key.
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

struct Field;
using Record = std::vector<Field>;
using Records = std::vector<Record>;
using Matrices = std::vector<NumberMatrix>;

/// A matrix of doubles, row by row, that need not pass through text.
struct DoubleMatrix {
  int columns = 0;
  std::vector<double> values;
};

/// A double is a measurement, such as a time; a Number is in the document's format.
using Alternatives =
    std::variant<std::monostate, bool, long long, double, std::string, Words, Number, Numbers,
                 NumberMatrix, Matrices, Record, Records, NumberArray, DoubleMatrix>;

/// Its members are defined out of line, because the variant is slow to compile.
struct Value : Alternatives {
  Value();
  Value(bool truth);
  Value(int count);
  Value(long long count);
  Value(double measurement);
  Value(const char* text);
  Value(std::string text);
  Value(Words words);
  Value(Evidence evidence);
  Value(Number number);
  Value(Numbers numbers);
  /// [re, im]
  Value(const ComplexNumber& z);
  /// A row [re, im] for each.
  Value(const std::vector<ComplexNumber>& list);
  Value(NumberMatrix matrix);
  Value(Matrices matrices);
  Value(Record record);
  Value(Records records);
  Value(NumberArray array);
  Value(DoubleMatrix doubles);
  /// `nullopt` becomes null.
  template <class T>
  Value(const std::optional<T>& value) : Value(value ? Value(*value) : Value()) {}

  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(Value other) noexcept;
  ~Value();

  /// Whether the last axis of these numbers holds the two parts of a complex number.
  bool is_complex = false;
};

struct Field {
  std::string key;
  Value value;
};

}  // namespace sdckit::detail
