#include "io/read/method/interpret.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/read/grammar/columns.hpp"
#include "io/read/input_text.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

/// Under `keys`, or all if there are none. They point into the result.
Blocks blocks_of(const KeyedRows& result, const Words& keys) {
  Blocks blocks;
  for (const auto& [key, lists] : result) {
    if (lists.empty() || (!keys.empty() && std::ranges::count(keys, key) == 0)) continue;
    Block& block = blocks.emplace_back();
    block.name = block.source =
        std::string_view(key).substr(0, keys.empty() ? key.size() : key.find("_explicit"));
    for (const Words& list : lists) {
      // Rows without a key could mean several things, so messages must name their place.
      Row& row = block.rows.emplace_back(Row{key.empty() ? length(block.rows) + 1 : 0});
      for (const std::string& text : list) row.cells.push_back({text, row.size()});
      if (row.cells.empty()) throw InputError(quote(key) + " has an empty row");
    }
    const Role role = label_of(block.name).role;
    const bool is_one_value = !key.empty() && lists.size() == 1 && lists[0].size() == 1;
    if (!is_one_value || (role != Role::unknown && role != Role::setting))
      block.brackets = Brackets::with_rows;
  }
  return blocks;
}

}  // namespace

bool is_written_by_sdckit(const Contents& contents) {
  if (const auto* arrays = std::get_if<KeyedRows>(&contents)) return arrays->contains("evidence");
  const std::string text = file_text(contents);
  const auto has = [&](const char* key) { return text.find(key) != std::string::npos; };
  return is_json_objects(text) ? has("\"schema\"") || has("\"evidence\"")
                               : read_own_results(text, {"nodes"}).has_value();
}

void interpret_file(const Contents& contents, const Words& keys,
                    const std::function<void(Arrays)>& interpret) {
  CellTexts texts;
  const Words wanted = is_written_by_sdckit(contents) ? keys : Words();
  const auto* arrays = std::get_if<KeyedRows>(&contents);
  const auto results =
      arrays != nullptr ? std::vector{*arrays} : read_own_results(file_text(contents), wanted);
  if (!results) {
    return read_blocks(file_text(contents), Scalars::real,
                       [&](Blocks blocks) { interpret(arrays_of(std::move(blocks), texts)); });
  }
  if (results->empty() || results->front().empty()) throw InputError("it has no " + keys[0]);
  if (std::ranges::count(*results, results->front()) != std::ssize(*results)) {
    throw InputError(fmt::format("it holds {} results with different {}; write a file with one",
                                 results->size(), keys[0]));
  }
  interpret(arrays_of(blocks_of(results->front(), wanted), texts));
}

std::optional<Words> explicit_keys(const Contents& contents, Words keys) {
  for (std::string& key : keys) key += "_explicit";
  if (const auto* arrays = std::get_if<KeyedRows>(&contents))
    return arrays->contains(keys[0]) ? std::optional(keys) : std::nullopt;
  return own_rows(contents, keys[0]) ? std::optional(keys) : std::nullopt;
}

void split_named_columns(Arrays& arrays, const std::vector<Role>& roles) {
  const auto is_wanted = [&](const std::string& name) {
    const Label label = label_of(name);
    return label.indices.empty() && std::ranges::count(roles, label.role) > 0;
  };
  const auto is_unknown = [](const std::string& name) {
    return label_of(name).role == Role::unknown;
  };
  Arrays result;
  for (Array& array : arrays) {
    const Words& header = array.header;
    // Over columns that only spaces keep apart, "My nodes" is a title.
    const bool is_title = array.rows[0].is_spaced && std::ranges::any_of(header, is_unknown);
    if (is_title || std::ranges::none_of(header, is_wanted)) {
      result.push_back(std::move(array));
      continue;
    }
    for (int j = 0; j < length(header); ++j) {
      Array& column = result.emplace_back(Array{{}, label_of(header[j])});
      for (const Row& row : array.rows) {
        if (is_wanted(header[j]) || column.rows.empty())
          column.rows.push_back({row.line, {{is_wanted(header[j]) ? cell_in(row, j).text : "0"}}});
      }
    }
  }
  arrays = std::move(result);
}

void require_no_gaps(const Arrays& arrays) {
  for (const Array& array : arrays) {
    for (const Row& row : array.rows) {
      // The row of a label starts after it.
      const bool may_be_indented = array.brackets != Brackets::none || !array.label.name.empty();
      if (row.is_delimited && !may_be_indented && array.rows.size() > 1 && row.cells[0].column > 0)
        reject(row, "its first cell is empty; write 0 if that is meant");
      for (int j = 1; j < row.size() && row.is_delimited; ++j)
        cell_in(row, row.cells[0].column + j);
    }
  }
}

Real value_in(const Row& row, const Cell& cell) {
  if (row.line == 0) return evaluate_expression(cell.text);
  return in_context(line_label(row.line), [&] { return evaluate_expression(cell.text); });
}

Numbers numbers_in(const Row& row) {
  require_range("the number of nodes or stages", row.size(), 0, limits::nodes + 1);
  Numbers numbers;
  for (const Cell& cell : row.cells) {
    value_in(row, cell);
    numbers.emplace_back(std::string(cell.text));
  }
  return numbers;
}

}  // namespace sdckit::detail
