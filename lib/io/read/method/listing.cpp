#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/read/input_text.hpp"
#include "io/read/method/arrays.hpp"

namespace sdckit::detail {
namespace {

bool is_entry(const Array& array) {
  return array.is_scalar && !array.label.indices.empty() && array.label.role != Role::setting;
}

/// Its index, or its row and its column.
std::vector<int> place_of(const Array& entry) {
  Words indices = entry.label.indices;
  // a21, a101 and a1110
  if (const std::string digits = indices[0]; entry.label.role == Role::A && indices.size() == 1) {
    const std::size_t half = (digits.size() + 1) / 2;
    indices = {digits.substr(0, half), digits.substr(half)};
  }
  if (indices.size() > 2 || indices.back().empty())
    reject(entry.rows[0], name_of(entry) + " needs two indices for a matrix, and one for a vector");
  std::vector<int> place;
  in_context(line_label(entry.rows[0].line), [&] {
    for (const std::string& index : indices)
      place.push_back(static_cast<int>(parse_integer("an index", index, 0, limits::nodes)));
  });
  return place;
}

}  // namespace

void gather_listing(Arrays& arrays) {
  std::map<std::pair<Role, std::string>, std::map<std::vector<int>, const Array*>> listed;
  int first = 1;
  int last = 0;
  int size = 0;
  for (const Array& array : arrays) {
    const Label& label = array.label;
    if (label.role == Role::weights && !is_entry(array)) size = joined(array.rows).size();
    if (!is_entry(array)) continue;
    const std::vector<int> place = place_of(array);
    auto& entries = listed[{label.role, label.role == Role::unknown ? label.name : ""}];
    if (!entries.emplace(place, &array).second)
      reject(array.rows[0], fmt::format("this entry of {} is given a second time", name_of(array)));
    first = std::min(first, std::ranges::min(place));
    last = std::max(last, std::ranges::max(place));
    require_range("the number of listed arrays", length(listed), 0, input_listing_limit);
  }
  if (listed.empty()) return;
  size = std::max(size, last - first + 1);
  require_range("the number of stages", size, 1, limits::nodes);
  Arrays whole;
  for (const auto& [name, entries] : listed) {
    const Array& some = *entries.begin()->second;
    Row zeros{some.rows[0].line};
    for (int j = 0; j < size; ++j) zeros.cells.push_back({"0", j});
    Array& array = whole.emplace_back(
        Array{{.rows = Rows(entries.begin()->first.size() == 2 ? size : 1, zeros),
               .brackets = Brackets::with_rows},
              {some.label.name, name.first}});
    for (const auto& [place, entry] : entries) {
      if (place.size() != entries.begin()->first.size())
        reject(entry->rows[0], name_of(*entry) + " has another number of indices here");
      Row& row = array.rows[place.size() == 2 ? place[0] - first : 0];
      row.line = entry->rows[0].line;
      row.cells[place.back() - first].text = entry->rows[0].cells[0].text;
    }
  }
  std::erase_if(arrays, is_entry);
  std::ranges::move(whole, std::back_inserter(arrays));
}

}  // namespace sdckit::detail
