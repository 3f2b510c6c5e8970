// Each report has one list of fields, which gives every key with its value, type and meaning.
// Records, claims, the help and the Python types are all made from these lists. A list names every
// key even for a report that is default-constructed, which is how the last three get theirs.
// Keys are promised to users. Their order is not.
#pragma once

#include "sdckit/analysis/quantity.hpp"
#include "sdckit/analysis/value.hpp"
#include "sdckit/nilpotent.hpp"
#include "sdckit/order.hpp"
#include "sdckit/spectrum.hpp"
#include "sdckit/stability.hpp"

namespace sdckit::detail {

/// The alternatives of a Value, in their order.
enum class ValueType {
  null,
  truth,
  count,
  measurement,
  text,
  words,
  number,
  numbers,
  matrix,
  matrices,
  record,
  records,
  array,
  doubles
};

struct ReportField;
using Fields = std::vector<ReportField>;

struct ReportField {
  template <class T>
  ReportField(std::string name, const T& member, std::string_view text,
              std::optional<Quantity> claimed = {})
      : ReportField(std::move(name), member, T(), text, std::move(claimed), false) {}
  /// `nullopt` is written as null.
  template <class T>
  ReportField(std::string name, const std::optional<T>& member, std::string_view text,
              std::optional<Quantity> claimed = {})
      : ReportField(std::move(name), member, T(), text, std::move(claimed), true) {}
  /// A nested record, or null unless it `exists`.
  ReportField(std::string name, bool exists, Fields members, std::string_view text);

  std::string key;
  Value value;
  /// That of the value wherever it is not null.
  ValueType type;
  bool is_complex;
  std::string_view meaning;
  /// Set when a claim can be about it.
  std::optional<Quantity> quantity;
  bool may_be_null = false;
  /// False when this report leaves the key out.
  bool is_present = true;
  /// The fields of a nested record, or of each record of a list.
  Fields inner;

 private:
  ReportField(std::string name, Value member, const Value& example, std::string_view text,
              std::optional<Quantity> claimed, bool is_optional);
};

Fields operator+(Fields first, Fields second);
/// The fields, which the record leaves out unless the condition holds.
Fields only_if(bool condition, Fields fields);
/// The fields, whose values are null unless the condition holds.
Fields null_unless(bool condition, Fields fields);
Fields without_claims(Fields fields);
Record record_of(Fields fields);

/// A list with the record of fields_of_item(item) for each item.
template <class Item, class FieldsOf>
ReportField list_field(std::string key, const std::vector<Item>& items, FieldsOf fields_of_item,
                       std::string_view meaning) {
  Records records;
  records.reserve(items.size());
  for (const Item& item : items) records.push_back(record_of(fields_of_item(item)));
  ReportField list(std::move(key), records, meaning);
  list.inner = without_claims(fields_of_item(Item()));
  return list;
}

/// `nullopt` for an empty text or list, which is then written as null.
template <class T>
std::optional<T> unless_empty(const T& value) {
  return value.empty() ? std::nullopt : std::optional(value);
}

/// The key `within_rounding`. All its `results` are null when the analysis failed.
ReportField within_rounding_field(bool exists, const InputRounding& input, Fields results,
                                  const std::optional<Words>& undecided = {});

Fields method_fields(const MethodInfo& method);
Fields fields_of(const SpectrumReport& report);
Fields fields_of(const StabilityReport& report);
Fields fields_of(const OrderReport& report);
Fields fields_of(const ConvergenceReport& report, const ConvergenceOptions& options);
Fields fields_of(const NilpotentReport& report, bool with_solutions);
/// The question that convergence() was asked, under the names of the columns of a claims file.
Fields fields_of(const ConvergenceOptions& options);
/// A double as a value of a record, which may be "inf".
Number approx_number(double value);

}  // namespace sdckit::detail
