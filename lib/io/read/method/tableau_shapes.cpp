// Where the parts of a Butcher tableau are, when only the layout of the rows says so.
#include "io/read/method/tableau_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "io/read/method/interpret.hpp"

namespace sdckit::detail {
namespace {

bool has_bar(const Row& row) { return row.bar == 1; }

void drop_first_cell(Row& row) { row.cells.erase(row.cells.begin()); }

/// What people put under c in a square array.
bool is_filler(const Row& row) {
  const Real corner = value_in(row, row.cells[0].text);
  return corner.is_zero() || (corner - 1).is_zero();
}

bool starts_with_its_sum(const Row& row) {
  Real excess = 2 * value_in(row, row.cells[0].text);
  for (const Cell& cell : row.cells) excess -= value_in(row, cell.text);
  return std::abs(excess.approx()) < 1e-3;
}

/// After a matrix in brackets, each list of as many entries as it has rows is a vector.
void join_wrapped_vectors(Rows& rows) {
  const auto end_of_list = [&](Rows::iterator first) {
    return std::find_if(first, rows.end(), [&](const Row& row) { return row.list != first->list; });
  };
  const auto size = end_of_list(rows.begin()) - rows.begin();
  for (auto first = rows.begin() + size;
       rows[0].list != 0 && first != rows.end() && first->list != 0; ++first) {
    Row whole{first->line, {}};
    const auto last = end_of_list(first);
    for (auto row = first; row != last; ++row)
      std::ranges::copy(row->cells, std::back_inserter(whole.cells));
    if (whole.size() != size || size == 1) return;
    *first = std::move(whole);
    first = rows.erase(first + 1, last) - 1;
  }
}

/// How many of the last rows are weights, in an array with bars.
int count_weights(Rows& rows) {
  int count = static_cast<int>(std::find_if(rows.rbegin(), rows.rend(), has_bar) - rows.rbegin());
  for (const int ruled : {1, 2}) {
    // The orders of the weights may stand before the bar.
    const auto first = rows.end() - ruled;
    if (length(rows) > ruled && first->follows_rule &&
        rows.back().size() - rows.back().bar.value_or(0) == length(rows) - ruled)
      count = std::max(count, ruled);
  }
  if (count == 0 && rows.back().size() == length(rows) && is_filler(rows.back())) count = 1;
  // Bars may separate all cells.
  if (count == 0 && rows.back().size() == length(rows) - 1) return 1;
  if (count == 0) reject(rows.back(), "every row has a c before its bar, so there is no b");
  for (auto row = rows.end() - count; row != rows.end(); ++row) {
    if (has_bar(*row)) drop_first_cell(*row);
  }
  return count;
}

/// The same without bars, where the last row shows the number of stages.
int count_vectors(Rows& rows, Words& notes) {
  const int width = rows.back().size();
  const int count = length(rows) - width;
  if (count >= 1 && count <= 3 && all_have({rows.end() - count, rows.end()}, width)) return count;
  if (count == 0 && all_have(rows, width) && is_filler(rows.back())) {
    drop_first_cell(rows.back());
  } else if (count == 0 && rows[0].size() == 1 && rows[width - 2].size() == width - 1) {
    notes.emplace_back("took the first row of A to be zero, and the last row of the file to be b");
  } else if (count == 0 && all_have(rows, width)) {
    reject(rows.back(), fmt::format("this is a {0} x {0} matrix with no b after it; if its last "
                                    "row is b, it lacks a first row of zeros or a copy of that row",
                                    width));
  }
  return 1;
}

/// The columns of the cells, by the separators between them.
std::vector<int> columns_by_field(const Row& row, int origin) {
  std::vector<int> columns;
  for (const Cell& cell : row.cells) columns.push_back(cell.field - origin);
  return columns;
}

/// The same by the entries of a full row that they stand above. Empty when they are not aligned.
std::vector<int> columns_by_alignment(const Row& row, const Row& full) {
  const int shift = row.bar && full.bar ? row.margin - full.margin : 0;
  std::vector<int> columns;
  for (const Cell& cell : row.cells) {
    const auto overlaps = [&](const Cell& other) {
      return other.begin + shift < cell.end && cell.begin < other.end + shift;
    };
    const int column =
        static_cast<int>(std::ranges::find_if(full.cells, overlaps) - full.cells.begin());
    const int skipped = columns.empty() ? 0 : columns.back() + 1;
    if (std::ranges::count_if(full.cells, overlaps) != 1 || column < skipped) return {};
    // An entry that is passed over must lie wholly under the blank.
    const int blank = columns.empty() ? row.margin : (&cell - 1)->end;
    if (column > skipped && full.cells[skipped].begin + shift <= blank) return {};
    columns.push_back(column);
  }
  return columns;
}

Numbers placed(const Row& row, int index, const Row& full, int origin, bool is_aligned) {
  const int size = full.size();
  std::vector<int> columns;
  const bool has_even_fields =
      row.is_delimited || full.cells.back().field - full.cells[0].field == size - 1;
  if (row.size() < size && row.has_fields && has_even_fields) {
    columns = columns_by_field(row, origin);
  } else if (row.size() < size && !row.has_fields && is_aligned) {
    columns = columns_by_alignment(row, full);
  }
  // A row may also stop at the diagonal, or before it.
  const bool is_plain = row.size() == size || row.size() == index || row.size() == index + 1;
  if (columns.empty() || columns[0] < 0 || columns.back() >= size ||
      (is_plain && columns.back() > index && !row.is_delimited && (row.has_fields || !row.bar))) {
    if (!is_plain && !row.cells.empty())
      reject(row, fmt::format("row {} of A has {} numbers, but there are {} stages", index + 1,
                              row.size(), size));
    columns.resize(row.cells.size());
    std::iota(columns.begin(), columns.end(), 0);
  }
  // Unless something shows a blank, a short row has lost a number.
  if (!is_plain && !row.bar && !row.ends_in_blank && !row.cells.empty() &&
      columns.back() == row.size() - 1 && row.size() > index)
    reject(row, fmt::format("row {} of A has {} numbers, but there are {} stages", index + 1,
                            row.size(), size));
  Numbers entries(size);
  for (int j = 0; j < row.size(); ++j) {
    value_in(row, row.cells[j].text);
    entries[columns[j]] = row.cells[j].text;
  }
  return entries;
}

}  // namespace

ButcherRows split_by_shape(Rows rows, Words& notes) {
  join_wrapped_vectors(rows);
  if (rows.size() < 2) reject(rows[0], "a tableau needs the rows of A and then a row b");
  const int count =
      std::ranges::any_of(rows, has_bar) ? count_weights(rows) : count_vectors(rows, notes);
  return {{rows.begin(), rows.end() - count}, {rows.end() - count, rows.end()}};
}

Numbers take_first_column(Rows& stages, const Row& b) {
  const int size = b.size();
  const int origin = stages[0].cells[0].field;
  const auto is_wide = [&](const Row& row) { return row.size() == size + 1; };
  const auto starts_at_origin = [&](const Row& row) {
    return row.has_fields && row.cells[0].field == origin;
  };
  const bool is_b_indented =
      b.has_fields && b.cells[0].field == origin + 1 && b.line > stages.back().line &&
      std::all_of(stages.begin() + 1, stages.end(), starts_at_origin) &&
      (!all_have(stages, size) || std::ranges::all_of(stages, starts_with_its_sum));
  if (std::ranges::none_of(stages, has_bar) && !is_wide(stages.back()) && !is_b_indented) return {};
  Numbers c;
  for (Row& row : stages) {
    value_in(row, row.cells[0].text);
    c.emplace_back(row.cells[0].text);
    const Cell first = row.cells[0];
    drop_first_cell(row);
    for (Cell& cell : row.cells) cell.field -= first.field + 1;
    row.margin = std::max(row.margin, first.end);
  }
  return c;
}

NumberMatrix stage_matrix(Rows stages, const Row& b) {
  const int size = b.size();
  if (length(stages) == size - 1 && stages[0].size() == 1 &&
      std::ranges::all_of(stages, [&](const Row& row) { return row.size() < size; }))
    stages.insert(stages.begin(), Row());
  if (length(stages) != size)
    reject(b, fmt::format("b has {} numbers, but there are {} stages", size, stages.size()));
  // An explicit method needs no last column.
  const bool is_narrow = size > 1 && all_have({stages.begin() + 1, stages.end()}, size - 1) &&
                         stages[0].size() % (size - 1) == 0;
  // Fields count from c, or else from the first that is filled.
  int origin = stages.back().margin >= 0 ? 0 : size;
  for (const Row& row : stages)
    origin = std::min(origin, row.cells.empty() ? 0 : row.cells[0].field);
  const auto found = std::ranges::find(stages, size, &Row::size);
  const Row full = found != stages.end() ? *found : b;
  // Columns count only where some row shows that they line up.
  const bool is_aligned =
      full.list == 0 && std::ranges::any_of(stages, [&](const Row& row) {
        const std::vector<int> columns = columns_by_alignment(row, full);
        return row.list == 0 && !columns.empty() && (columns[0] == 0 || (row.bar && full.bar));
      });
  std::vector<Numbers> rows;
  for (Row& row : stages) {
    const int index = length(rows);
    const auto is_zero = [&](const Cell& cell) { return value_in(row, cell.text).is_zero(); };
    if (is_narrow && row.size() > index &&
        std::all_of(row.cells.begin() + index, row.cells.end(), is_zero))
      row.cells.resize(index);
    rows.push_back(placed(row, index, full, origin, is_aligned));
  }
  return NumberMatrix(std::move(rows));
}

}  // namespace sdckit::detail
