#include "sdckit/input/method_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <map>

#include "sdckit/collocation/collocation.hpp"
#include "sdckit/collocation/runge_kutta.hpp"
#include "sdckit/input/input_text.hpp"
#include "sdckit/input/number_rows.hpp"
#include "sdckit/input/own_results.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/parse.hpp"

namespace sdckit::detail {
namespace {

using Rows = std::vector<NumberRow>;

[[noreturn]] void reject(const NumberRow& row, const std::string& cause) {
  throw InputError(row.line > 0 ? line_label(row.line) + ": " + cause : cause);
}

/// The rows of the keys, labelled with them, from the one result of a file that sdckit wrote.
NumberRows rows_of_results(const std::vector<KeyedRows>& results, const Words& keys) {
  if (results.empty() || results[0].empty()) throw InputError("it has no " + join(keys, " or "));
  if (std::ranges::count(results, results[0]) != std::ssize(results)) {
    throw InputError(fmt::format("it holds {} results with different {}; write a file with one",
                                 results.size(), keys[0]));
  }
  NumberRows table;
  for (const auto& [key, lists] : results[0]) {
    for (const Words& list : lists) {
      for (const std::string& text : list) {
        if (!is_number(text))
          throw InputError(fmt::format("{} in {} is not a finite number", quote(text), key));
      }
      table.rows.push_back({0, list, canonical(key)});
    }
  }
  return table;
}

/// Where a comma may be a decimal mark or a separator, only one reading may make sense.
template <class Interpret>
auto read_with(std::string_view bytes, const Words& keys, Interpret interpret) {
  const std::string text = decode_text(bytes);
  if (const auto results = read_own_results(text, keys))
    return interpret(rows_of_results(*results, keys));
  std::optional<decltype(interpret(NumberRows()))> result;
  std::exception_ptr first_failure;
  for (const Comma comma : comma_readings(text)) {
    const bool has_reading = result.has_value();
    NumberRows table;
    try {
      table = read_number_rows(text, comma);
      result = interpret(table);
    } catch (const InputError&) {
      if (!first_failure) first_failure = std::current_exception();
      continue;
    }
    if (has_reading) {
      reject(table.rows[0],
             "a comma could be a decimal mark or a separator; use decimal points, or put a space "
             "after each separator");
    }
  }
  if (!result) std::rethrow_exception(first_failure);
  return std::move(*result);
}

bool all_have(const Rows& rows, int width) {
  return std::ranges::all_of(rows,
                             [&](const NumberRow& row) { return length(row.numbers) == width; });
}

bool is_zero(const std::string& number) { return parse_rational(number).sign() == 0; }

/// Keeps the column that the header calls by one of the `names`, if there is one.
void pick_column(NumberRows& table, std::string_view names) {
  Rows& rows = table.rows;
  const int width = length(rows[0].numbers);
  if (rows.size() < 2 || width < 2 || !all_have(rows, width)) return;
  bool is_indexed = true;
  for (int i = 0; i < length(rows); ++i) {
    is_indexed =
        is_indexed && rows[i].numbers[0] == std::to_string(i + (rows[0].numbers[0] == "0" ? 0 : 1));
  }
  const auto named = std::ranges::find_first_of(table.header, split_words(names));
  // An index column may have no name.
  const int unnamed = width - length(table.header);
  if (named == table.header.end() || (unnamed != 0 && (unnamed != 1 || !is_indexed))) return;
  const auto column = named - table.header.begin() + unnamed;
  for (NumberRow& row : rows) row.numbers = {row.numbers[column]};
}

/// Columns such as d1, d2, d3 are read by their position, so their names must agree with it.
void require_ordered_columns(const NumberRows& table) {
  const auto stem_end = [](const std::string& name) {
    return name.find_last_not_of("0123456789") + 1;
  };
  for (int j = 1; j < length(table.header) && all_have(table.rows, length(table.header)); ++j) {
    const std::string& left = table.header[j - 1];
    const std::string& right = table.header[j];
    const bool is_series = stem_end(right) < right.size() &&
                           left.substr(0, stem_end(left)) == right.substr(0, stem_end(right));
    if (is_series && std::pair(right.size(), right) < std::pair(left.size(), left))
      reject(table.rows[0], fmt::format("the column {} comes after {}", quote(right), quote(left)));
  }
}

Numbers interpret_nodes(NumberRows table) {
  pick_column(table, "nodes node tau \u03C4 c");
  const Rows& rows = table.rows;
  Numbers nodes;
  Reals values;
  for (const NumberRow& row : rows) {
    if (row.label != rows[0].label && !row.label.starts_with(rows[0].label.substr(0, 1))) {
      reject(row, fmt::format("{} starts a second list after the nodes", quote(row.label)));
    }
    // Read row by row, a table of nodes and weights could pass for nodes.
    if (rows.size() > 1 && row.numbers.size() == 2 && all_have(rows, 2)) {
      reject(row,
             "there are two columns; keep one, or name the one with the nodes 'nodes' in a header");
    }
    for (const std::string& text : row.numbers) {
      require_range("the number of nodes", length(nodes) + 1, 1, limits::nodes);
      nodes.emplace_back(text);
      values.emplace_back(parse_rational(text));
      if (const auto fault = node_fault(values, length(values) - 1)) reject(row, *fault);
    }
  }
  return nodes;
}

/// Whether the row is row `index` of a lower-triangular matrix, in full or up to its diagonal.
bool is_triangular_row(const NumberRow& row, int index, int size) {
  return length(row.numbers) == index + 1 ||
         (length(row.numbers) == size &&
          std::all_of(row.numbers.begin() + index + 1, row.numbers.end(), is_zero));
}

Numbers padded(const Words& numbers, int size) {
  Numbers row(numbers.begin(), numbers.end());
  row.resize(size);
  return row;
}

std::vector<NumberMatrix> interpret_preconditioner(NumberRows table, int size) {
  require_ordered_columns(table);
  pick_column(table, "diagonal diag d");
  Rows& rows = table.rows;
  if (std::ranges::count(rows, "qdelta", &NumberRow::label) > 0 && rows[0].line == 0) {
    std::erase_if(rows, [](const NumberRow& row) { return row.label != "qdelta"; });
  }
  // A column, or a long row that its printer wrapped.
  Words all;
  for (const NumberRow& row : rows) all.insert(all.end(), row.numbers.begin(), row.numbers.end());
  const bool is_square = rows.size() > 1 && all_have(rows, length(rows));
  if (length(all) == size && !is_square && (all_have(rows, 1) || rows[0].numbers.size() > 2))
    rows = {{rows[0].line, all, {}}};

  std::vector<NumberMatrix> matrices;
  for (int first = 0; first < length(rows);) {
    require_range("the number of sweeps", length(matrices) + 1, 1, limits::sweeps);
    std::vector<Numbers> block;
    for (int i = 0;
         i < size && first + i < length(rows) && is_triangular_row(rows[first + i], i, size); ++i) {
      block.push_back(padded(rows[first + i].numbers, size));
    }
    if (length(block) == size) {
      matrices.emplace_back(std::move(block));
      first += size;
      continue;
    }
    const NumberRow& row = rows[std::min(first + length(block), length(rows) - 1)];
    if (all_have(rows, 1))
      reject(row, fmt::format("the column has {} numbers, but M = {}", rows.size(), size));
    if (!block.empty() && first + length(block) == length(rows) && rows.size() > 1) {
      reject(row, fmt::format("the matrix ends after {} rows, but M = {}", block.size(), size));
    }
    if (length(row.numbers) != size)
      reject(row, fmt::format("the row has {} numbers, but M = {}", row.numbers.size(), size));
    const auto is_not_positive = [](const std::string& text) {
      return parse_rational(text).sign() <= 0;
    };
    if (rows.size() > 1 && (!block.empty() || (length(rows) % size == 0 &&
                                               std::any_of(row.numbers.begin() + 1,
                                                           row.numbers.end(), is_not_positive)))) {
      reject(row, "this looks like a row of a matrix, but the matrix is not lower triangular");
    }
    matrices.push_back(NumberMatrix::from_diagonal(padded(row.numbers, size)));
    ++first;
  }
  return matrices;
}

/// Splits the rows into A, b and c, by their labels or else by their shape.
std::map<std::string, Rows> tableau_parts(Rows rows) {
  std::map<std::string, Rows> parts;
  const auto has_label = [&](const char* label) {
    return std::ranges::count(rows, label, &NumberRow::label) > 0;
  };
  if (has_label("a") && has_label("b")) {
    for (const NumberRow& row : rows) {
      if (row.label != "a" && row.label != "b" && row.label != "c")
        reject(row, "this row belongs to none of A, b and c");
      parts[row.label].push_back(row);
    }
    return parts;
  }
  if (rows.size() < 2) reject(rows[0], "a tableau needs the rows of A and then a row b");
  if (all_have(rows, length(rows) - 2)) {
    parts["c"] = {rows.back()};
    rows.pop_back();
  }
  const int size = length(rows) - 1;
  NumberRow b = rows.back();
  rows.pop_back();
  // A square array has a filler in its corner.
  if (length(b.numbers) == size + 1 && all_have(rows, size + 1) &&
      (is_zero(b.numbers[0]) || parse_rational(b.numbers[0]) == Rational(1))) {
    b.numbers.erase(b.numbers.begin());
  }
  parts["b"] = {b};
  const bool has_bars = rows.back().has_bar;
  if (!has_bars && size > 1 && rows[0].numbers.size() == 1 && length(rows.back().numbers) == size) {
    reject(rows[1],
           "the first column could be c or belong to A; put '|' after c, or write the zeros of A");
  }
  if (has_bars || length(rows.back().numbers) == size + 1) {
    for (NumberRow& row : rows) {
      parts["c"].push_back({row.line, {row.numbers[0]}, {}});
      row.numbers.erase(row.numbers.begin());
    }
  }
  parts["a"] = std::move(rows);
  return parts;
}

ButcherTableau interpret_tableau(NumberRows table) {
  std::map<std::string, Rows> parts = tableau_parts(std::move(table.rows));
  const int size = length(parts["a"]);
  require_range("the number of stages", size, 1, limits::nodes);
  std::vector<Numbers> A;
  for (const NumberRow& row : parts["a"]) {
    // A row may stop at the diagonal, or before it.
    const int count = length(row.numbers);
    if (count != size && count != length(A) && count != length(A) + 1) {
      reject(row, fmt::format("row {} of A has {} numbers, but there are {} stages", A.size() + 1,
                              count, size));
    }
    A.push_back(padded(row.numbers, size));
  }
  const auto vector = [&](const std::string& name) {
    Numbers entries;
    for (const NumberRow& row : parts[name])
      entries.insert(entries.end(), row.numbers.begin(), row.numbers.end());
    if (!entries.empty() && length(entries) != size) {
      reject(parts[name].back(),
             fmt::format("{} has {} numbers, but there are {} stages", name, entries.size(), size));
    }
    return entries;
  };
  ButcherTableau tableau{NumberMatrix(std::move(A)), vector("b"), vector("c")};
  const RungeKutta checked(tableau);
  return tableau;
}

}  // namespace

Numbers read_nodes(std::string_view bytes) { return read_with(bytes, {"nodes"}, interpret_nodes); }

std::vector<NumberMatrix> read_preconditioner(std::string_view bytes, int size) {
  return read_with(bytes, {"QDelta", "diagonal"}, [&](NumberRows table) {
    return interpret_preconditioner(std::move(table), size);
  });
}

ButcherTableau read_tableau(std::string_view bytes) {
  return read_with(bytes, {"A", "b", "c"}, interpret_tableau);
}

}  // namespace sdckit::detail
