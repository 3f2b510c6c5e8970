#include "io/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

namespace sdckit::detail {
namespace {

template <class List>
std::string joined(const List& list, std::string_view separator) {
  Words words;
  for (const auto& item : list) words.push_back(plain_text(item));
  return join(words, separator);
}

/// A record may leave the evidence of its numbers to the one that holds it.
bool lacks_evidence(const Record& record) {
  const auto needs_evidence =
      Overloaded{[](const Number&) { return true; },
                 [](const Numbers&) { return true; },
                 [](const NumberMatrix&) { return true; },
                 [](const Matrices&) { return true; },
                 [](const NumberArray&) { return true; },
                 [](const DoubleMatrix&) { return true; },
                 [](const Record& inner) { return lacks_evidence(inner); },
                 [](const Records& list) { return std::ranges::any_of(list, lacks_evidence); },
                 [](const auto&) { return false; }};
  return plain_text(field(record, "evidence")).empty() &&
         std::ranges::any_of(
             record, [&](const Field& item) { return std::visit(needs_evidence, item.value); });
}

}  // namespace

Document::Document(std::string command_line, const NumberFormat& number_format, Records records)
    : command(std::move(command_line)), format(number_format), results(std::move(records)) {
  if (std::ranges::any_of(results, lacks_evidence))
    throw std::logic_error("a result has lost its evidence");
}

Record method_record(const MethodInfo& method) { return record_of(method_fields(method)); }

bool is_method_key(std::string_view key) {
  static const Fields keys = method_fields({});
  return std::ranges::find(keys, key, &ReportField::key) != keys.end();
}

Words with_method_keys(const Words& keys) {
  Words all;
  for (const ReportField& item : method_fields({})) all.push_back(item.key);
  all.insert(all.end(), keys.begin(), keys.end());
  return all;
}

bool has_unusual_update(const Record& record) {
  const std::string type = plain_text(field(record, "quad_type"));
  const std::string update = plain_text(field(record, "update"));
  return !type.empty() && !update.empty() &&
         update != (is_among(type, "radau-right lobatto") ? "last-node" : "quadrature");
}

std::string method_label(const Record& record) {
  const auto text = [&](std::string_view key) { return plain_text(field(record, key)); };
  if (text("M").empty()) return {};
  if (!text("rk").empty()) return fmt::format("{}, {} stages", text("rk"), text("M"));
  if (!text("to_M").empty()) {
    return fmt::format("{} {}, M = {}, to {} {}, M = {}", text("node_type"), text("quad_type"),
                       text("M"), text("to_node_type"), text("to_quad_type"), text("to_M"));
  }

  Words parts{text("node_type") + " " + text("quad_type"), "M = " + text("M")};
  // A combination that does not exist has no defaults.
  if (!text("precond").empty()) parts.push_back(text("precond"));
  if (!text("sweeps").empty()) parts.push_back("K = " + text("sweeps"));
  if (!text("explicit").empty()) parts.push_back("explicit " + text("explicit"));
  if (has_unusual_update(record)) parts.push_back("update " + text("update"));
  if (text("start") == name(InitialGuess::zero)) parts.emplace_back("from zero");
  return join(parts, ", ");
}

const Value& field(const Record& record, std::string_view key) {
  static const Value absent;
  const auto dot = key.find('.');
  const auto found = std::ranges::find(record, key.substr(0, dot), &Field::key);
  if (found == record.end()) return absent;
  if (dot == std::string_view::npos) return found->value;
  const auto* nested = std::get_if<Record>(&found->value);
  return nested != nullptr ? field(*nested, key.substr(dot + 1)) : absent;
}

std::string plain_text(const Value& value) {
  return std::visit(
      Overloaded{[](std::monostate) { return std::string(); },
                 [](bool truth) { return std::string(truth ? "true" : "false"); },
                 [](long long count) { return std::to_string(count); },
                 [](double x) { return fmt::format("{}", x); },
                 [](const std::string& text) { return text; },
                 [](const Words& words) { return join(words, " "); },
                 [](const Number& number) { return number.text(); },
                 [](const Numbers& numbers) { return joined(numbers, " "); },
                 [](const NumberMatrix& matrix) {
                   Words rows(matrix.rows());
                   for (int i = 0; i < matrix.rows(); ++i) rows[i] = joined(matrix.row(i), " ");
                   return join(rows, "; ");
                 },
                 [](const Matrices& matrices) { return joined(matrices, " | "); },
                 [](const DoubleMatrix& doubles) { return joined(doubles.values, " "); },
                 [](const NumberArray& array) { return joined(array.rows, "; "); },
                 [](const Record& record) {
                   Words pairs;
                   for (const Field& item : record)
                     pairs.push_back(item.key + "=" + plain_text(item.value));
                   return join(pairs, " ");
                 },
                 [](const Records& records) { return joined(records, " | "); }},
      value);
}

std::optional<NumberArray> as_array(const Value& value) {
  using Result = std::optional<NumberArray>;
  return std::visit(Overloaded{[](const Number& number) -> Result { return array_of(number); },
                               [](const Numbers& numbers) {
                                 return numbers.empty() ? Result() : array_of(numbers);
                               },
                               [](const NumberMatrix& matrix) {
                                 return matrix.rows() == 0 ? Result() : array_of(matrix);
                               },
                               [](const Matrices& matrices) {
                                 std::vector<NumberArray> sweeps;
                                 for (const NumberMatrix& matrix : matrices)
                                   sweeps.push_back(array_of(matrix));
                                 return sweeps.empty() ? Result() : stacked(sweeps);
                               },
                               [](const NumberArray& array) -> Result { return array; },
                               [](const auto&) { return Result(); }},
                    value);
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

Record flattened(const Record& record) {
  Record flat;
  for (const Field& outer : record) {
    if (const auto* nested = std::get_if<Record>(&outer.value)) {
      for (const Field& inner : flattened(*nested))
        flat.push_back({outer.key + "." + inner.key, inner.value});
    } else {
      flat.push_back(outer);
    }
  }
  return flat;
}

}  // namespace sdckit::detail
