#include "io/read/method/tableau_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/read/input_text.hpp"
#include "sdckit/limits.hpp"

namespace sdckit::detail {
namespace {

bool is_entry(const Array& array) {
  const Role role = array.label.role;
  return array.is_scalar && !array.label.indices.empty() && role >= Role::A && role <= Role::nodes;
}

/// The row and the column. An entry of a vector gets its index as both.
std::pair<int, int> place_of(const Array& entry) {
  Words indices = entry.label.indices;
  const bool is_matrix = entry.label.role == Role::A;
  // a21, a101 and a1110
  if (const std::string digits = indices[0];
      is_matrix && indices.size() == 1 && digits.size() > 1) {
    const std::size_t half = (digits.size() + 1) / 2;
    indices = {digits.substr(0, half), digits.substr(half)};
  }
  if (indices.size() != (is_matrix ? 2U : 1U))
    reject(entry.rows[0], fmt::format("{} needs {}", quote(entry.label.name),
                                      is_matrix ? "two indices" : "one index"));
  const auto index = [&](const std::string& text) {
    return in_context(line_label(entry.rows[0].line), [&] {
      return static_cast<int>(parse_integer("an index", text, 0, limits::nodes));
    });
  };
  return {index(indices[0]), index(indices.back())};
}

}  // namespace

void gather_listing(Arrays& arrays) {
  std::map<Role, std::map<std::pair<int, int>, const Array*>> listed;
  int first = 1;
  int last = 0;
  for (const Array& array : arrays) {
    if (!is_entry(array)) continue;
    const auto place = place_of(array);
    if (!listed[array.label.role].emplace(place, &array).second)
      reject(array.rows[0],
             fmt::format("this entry of {} is given a second time", quote(array.label.name)));
    first = std::min({first, place.first, place.second});
    last = std::max({last, place.first, place.second});
  }
  if (listed.empty()) return;
  int size = last - first + 1;
  for (const Array& array : arrays) {
    if (array.label.role == Role::weights && !is_entry(array))
      size = std::max(size, length(array.entries()));
  }
  require_range("the number of stages", size, 1, limits::nodes);
  Arrays whole;
  // Explicit Euler has no entry of A to list.
  if (size == 1 && std::ranges::all_of(arrays, is_entry) && !listed.contains(Role::A))
    whole.push_back({label_of("A"), {{0, {{"0"}}}}});
  for (const auto& [role, entries] : listed) {
    const Array& some = *entries.begin()->second;
    Row zeros{some.rows[0].line, {}};
    for (int j = 0; j < size; ++j) zeros.cells.push_back({"0", j});
    Array& array =
        whole.emplace_back(Array{{some.label.name, role}, Rows(role == Role::A ? size : 1, zeros)});
    for (const auto& [place, entry] : entries) {
      Row& row = array.rows[role == Role::A ? place.first - first : 0];
      row.line = entry->rows[0].line;
      row.cells[place.second - first].text = entry->rows[0].cells[0].text;
    }
  }
  std::erase_if(arrays, is_entry);
  std::ranges::move(whole, std::back_inserter(arrays));
}

}  // namespace sdckit::detail
