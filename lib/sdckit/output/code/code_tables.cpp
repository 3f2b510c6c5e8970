#include "sdckit/output/code/code_tables.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "sdckit/output/code/code_text.hpp"

namespace sdckit::detail {
namespace {

std::string stem_of(const Record& result) {
  const auto text = [&](const char* key) { return plain_text(field(result, key)); };
  if (!text("rk").empty()) return identifier(text("rk"));
  return fmt::format("{}_{}_m{}_{}", identifier(text("node_type")), identifier(text("quad_type")),
                     text("M"), identifier(text("precond")));
}

/// Fortran allows 63 characters, and a key takes up to 19.
std::string shortened(const std::string& name) {
  constexpr std::size_t longest = 44;
  return name.size() <= longest
             ? name
             : name.substr(0, longest - 9) + "_" + stable_hash(name).substr(0, 8);
}

void add_rows(NamedArray& array, const NumberMatrix& matrix) {
  for (int i = 0; i < matrix.rows(); ++i) array.rows.push_back(matrix.row(i));
}

}  // namespace

void for_each_table(const Document& document, const std::function<void(const CodeTable&)>& visit) {
  std::map<std::string, std::set<std::string>> sweeps_of;
  for (const Record& result : document.results)
    sweeps_of[stem_of(result)].insert(plain_text(field(result, "sweeps")));
  std::set<std::string> written;
  for (const Record& result : document.results) {
    const std::string stem = stem_of(result);
    CodeTable table;
    table.name = shortened(
        sweeps_of[stem].size() > 1 ? stem + "_k" + plain_text(field(result, "sweeps")) : stem);
    table.label = method_label(result);
    table.evidence = plain_text(field(result, "evidence"));
    if (!written.insert(table.name).second) continue;
    for (const Field& item : result) {
      NamedArray array{item.key, {}, {}};
      if (const auto* count = std::get_if<long long>(&item.value)) {
        table.integers.emplace_back(item.key, *count);
      } else if (const auto* words = std::get_if<Words>(&item.value)) {
        table.warnings = *words;
      } else if (const auto* numbers = std::get_if<Numbers>(&item.value)) {
        array.shape = {length(*numbers)};
        array.rows = {*numbers};
      } else if (const auto* matrix = std::get_if<NumberMatrix>(&item.value)) {
        array.shape = {matrix->rows(), matrix->cols()};
        add_rows(array, *matrix);
      } else if (const auto* matrices = std::get_if<Matrices>(&item.value)) {
        array.shape = {length(*matrices), matrices->at(0).rows(), matrices->at(0).cols()};
        for (const NumberMatrix& each : *matrices) add_rows(array, each);
      }
      if (!array.shape.empty()) table.arrays.push_back(std::move(array));
    }
    visit(table);
  }
}

std::string table_comment(std::string_view marker, const CodeTable& table) {
  std::string lines = "\n" + comment_lines(marker, table.label) +
                      comment_lines(marker, "Evidence: " + table.evidence);
  for (const std::string& warning : table.warnings)
    lines += comment_lines(marker, "Warning: " + warning);
  return lines;
}

std::string nested_lists(const NamedArray& array, std::string_view open, std::string_view close,
                         const std::string& indent,
                         const std::function<std::string(const Number&)>& literal) {
  Words items;
  for (const Numbers& row : array.rows) {
    Words literals;
    for (const Number& number : row) literals.push_back(literal(number));
    items.push_back(fmt::format("{}{}{}", open, join(literals, ", "), close));
  }
  for (int depth = length(array.shape) - 2; depth >= 0; --depth) {
    const std::string line_start = "\n" + indent + std::string(4 * (depth + 1), ' ');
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

void require_number_type(std::string_view language, const NumberFormat& format) {
  if (language == "fortran" && format.radix() == 10 && format.digits() > 33) {
    throw InputError("Fortran has no real kind with more than 33 digits; use --float float128");
  }
}

}  // namespace sdckit::detail
