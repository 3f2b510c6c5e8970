// What every result is turned into, so that each format needs one writer only.
#pragma once

#include <functional>

#include "sdckit/analysis/field_list.hpp"
#include "sdckit/method.hpp"

namespace sdckit::detail {

/// What every writer takes.
struct Document {
  /// Throws std::logic_error for a result that has a number but has lost its `evidence`.
  Document(std::string command_line, const NumberFormat& number_format, Records records);

  /// The command line that reproduces it.
  std::string command;
  NumberFormat format;
  Records results;
  /// The namespace or module of generated code, or the prefix of its identifiers.
  std::string name_space{};
  /// Whether generated code gets functions that find a table and its sweeps at run time.
  bool has_lookup = false;
};

template <class... Functions>
struct Overloaded : Functions... {
  using Functions::operator()...;
};
template <class... Functions>
Overloaded(Functions...) -> Overloaded<Functions...>;

/// The fields that describe the method, and nothing else.
Record method_record(const MethodInfo& method);
bool is_method_key(std::string_view key);
/// The keys of the method, followed by `keys`.
Words with_method_keys(const Words& keys);
/// For example "legendre radau-right, M = 4, min-sr-s, K = 4". Empty when it has no method.
std::string method_label(const Record& record);

/// Null when the key is absent. "a.b" looks into a nested record.
const Value& field(const Record& record, std::string_view key);

/// Whether the update is another than the default for its nodes.
bool has_unusual_update(const Record& record);

/// A value on one line, with spaces between the entries of a list. Null is empty.
std::string plain_text(const Value& value);

/// `nullopt` for a value that is not made of Numbers, or is empty.
std::optional<NumberArray> as_array(const Value& value);

/// The cells of one sweep, row by row. A complex entry is passed as its two parts, and a real one
/// with a null `im`.
std::vector<Words> cells_of(
    const NumberArray& array, int sweep,
    const std::function<std::string(const Number& re, const Number* im)>& cell);

/// As nested lists, one innermost list a line.
std::string nested_lists(const NumberArray& array, std::string_view open, std::string_view close,
                         const std::string& indent,
                         const std::function<std::string(const Number&)>& literal, int step = 4);

/// Nested records spread out under dotted keys.
Record flattened(const Record& record);

}  // namespace sdckit::detail
