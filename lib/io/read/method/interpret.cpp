#include "io/read/method/interpret.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>

#include "io/read/grammar/grammar.hpp"
#include "io/read/grammar/latex.hpp"
#include "io/read/input_text.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

Arrays arrays_of_results(const std::vector<KeyedRows>& results, const Words& keys) {
  if (results.empty() || results[0].empty()) throw InputError("it has no " + keys[0]);
  if (std::ranges::count(results, results[0]) != std::ssize(results)) {
    throw InputError(fmt::format("it holds {} results with different {}; write a file with one",
                                 results.size(), keys[0]));
  }
  Arrays arrays;
  for (const auto& [key, lists] : results[0]) {
    Array& array = arrays.emplace_back(
        Array{key.empty() ? Label() : label_of(replaced(key, "_explicit", "")), {}});
    for (const Words& list : lists) {
      Row& row = array.rows.emplace_back();
      // Rows without a key could mean several things, so messages and notes must name their place.
      if (key.empty()) row.line = length(array.rows);
      for (const std::string& text : list) {
        if (!is_number(text))
          in_context(key.empty() ? line_label(row.line) : key,
                     [&] { return evaluate_expression(text); });
        row.cells.push_back({text, row.size()});
      }
    }
  }
  return arrays;
}

}  // namespace

void interpret_file(const Contents& contents, const Words& keys,
                    const std::function<void(Arrays)>& interpret) {
  if (const auto* arrays = std::get_if<KeyedRows>(&contents)) {
    KeyedRows wanted = *arrays;
    std::erase_if(wanted, [&](const auto& array) {
      return !array.first.empty() && std::ranges::count(keys, array.first) == 0;
    });
    return interpret(arrays_of_results({wanted}, keys));
  }
  std::string text = file_text(contents);
  if (const auto results = read_own_results(text, keys))
    return interpret(arrays_of_results(*results, keys));
  text = without_comment_margin(with_joined_latex_blocks(std::move(text)));
  std::exception_ptr first_failure;
  bool has_reading = false;
  for (const Comma comma : comma_readings(tokenise(text, Comma::separates))) {
    Row first;
    try {
      Arrays arrays = read_arrays(without_latex(tokenise(text, comma)));
      first.line = arrays[0].rows[0].line;
      interpret(std::move(arrays));
    } catch (const InputError&) {
      if (!first_failure) first_failure = std::current_exception();
      continue;
    }
    if (comma == Comma::separates && !has_reading) return;
    if (std::exchange(has_reading, true)) {
      reject(first,
             "a comma could be a decimal mark or a separator; use decimal points, or put a space "
             "after each separator");
    }
  }
  if (!has_reading) std::rethrow_exception(first_failure);
}

std::optional<Words> explicit_keys(const Contents& contents, Words keys) {
  for (std::string& key : keys) key += "_explicit";
  if (const auto* arrays = std::get_if<KeyedRows>(&contents))
    return arrays->contains(keys[0]) ? std::optional(keys) : std::nullopt;
  const auto results = read_own_results(file_text(contents), {keys[0]});
  return results && !results->empty() && !results->front().empty() ? std::optional(keys)
                                                                   : std::nullopt;
}

Rows gapless_rows(const Arrays& arrays) {
  Rows rows;
  for (const Array& array : arrays) {
    for (const Row& row : array.rows) {
      const Row& top = array.rows[0];
      // Blank columns may stand before a table, but then before each of its rows.
      if (row.list == 0 && row.is_delimited && top.is_delimited && !top.bar &&
          row.cells[0].field != top.cells[0].field)
        reject(row.cells[0].field > top.cells[0].field ? row : top,
               "its first cell is empty; write 0 if that is meant");
      for (int j = 1; j < row.size() && row.is_delimited; ++j) {
        const int after = row.cells[j - 1].field + 1;
        if (row.cells[j].field > after) reject(row, fmt::format("cell {} is empty", after + 1));
      }
      rows.push_back(row);
    }
  }
  return rows;
}

Real value_in(const Row& row, const std::string& entry) {
  if (row.line == 0) return evaluate_expression(entry);
  return in_context(line_label(row.line), [&] { return evaluate_expression(entry); });
}

bool all_have(const Rows& rows, int width) {
  return std::ranges::all_of(rows, [&](const Row& row) { return row.size() == width; });
}

bool pick_column(Array& array, std::string_view names) {
  Rows& rows = array.rows;
  const int width = rows[0].size();
  if (width < 2 || !all_have(rows, width) || rows.size() < 2) return false;
  bool is_indexed = true;
  for (int i = 0; i < length(rows); ++i) {
    is_indexed = is_indexed && rows[i].cells[0].text ==
                                   std::to_string(i + (rows[0].cells[0].text == "0" ? 0 : 1));
  }
  const auto is_named = [&](const std::string& name) { return is_among(name, names); };
  const auto named = std::ranges::find_if(array.header, is_named);
  // An index column may have no name.
  const int unnamed = width - length(array.header);
  if (named == array.header.end() || (unnamed != 0 && (unnamed != 1 || !is_indexed))) return false;
  const auto column = named - array.header.begin() + unnamed;
  for (Row& row : rows) row.cells = {row.cells[column]};
  array.header.clear();
  return true;
}

}  // namespace sdckit::detail
