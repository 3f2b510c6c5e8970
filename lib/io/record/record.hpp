// What every result is turned into, so that each format needs one writer only.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "sdckit/analysis/fields/value.hpp"
#include "sdckit/evidence.hpp"
#include "sdckit/method.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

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
  /// Nothing becomes null.
  template <class T>
  Value(const std::optional<T>& value) : Value(value ? Value(*value) : Value()) {}

  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(Value other) noexcept;
  ~Value();
};

struct Field {
  std::string key;
  Value value;
};

/// What every writer takes.
struct Document {
  /// Throws std::logic_error for a result that has a number but no `evidence`, so that no format
  /// can lose it.
  Document(std::string command_line, const NumberFormat& number_format, Records records);

  /// The command line that reproduces it.
  std::string command;
  NumberFormat format;
  Records results;
  /// Whether generated code gets functions that find a table and its sweeps at run time.
  bool has_lookup = false;
};

template <class... Functions>
struct Overloaded : Functions... {
  using Functions::operator()...;
};
template <class... Functions>
Overloaded(Functions...) -> Overloaded<Functions...>;

/// The fields that describe the method, followed by `fields`.
Record method_record(const MethodInfo& method, const Record& fields = {});
bool is_method_key(std::string_view key);
/// The keys of the method, followed by `keys`.
Words with_method_keys(const Words& keys);
/// For example "legendre radau-right, M = 4, min-sr-s, K = 4". Empty when it has no method.
std::string method_label(const Record& record);

/// Null when the key is absent. "a.b" looks into a nested record.
const Value& field(const Record& record, std::string_view key);

/// A value on one line, with spaces between the entries of a list. Null is empty.
std::string plain_text(const Value& value);

/// Nothing for a value that is not made of Numbers, or is empty.
std::optional<NumberArray> as_array(const Value& value);

/// Nested records spread out under dotted keys.
Record flattened(const Record& record);

}  // namespace sdckit::detail
