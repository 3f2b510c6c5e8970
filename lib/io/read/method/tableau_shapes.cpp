// Where the parts of a Butcher tableau are, when only the layout of the rows says so.
#include "io/read/method/tableau_layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/read/method/interpret.hpp"

namespace sdckit::detail {
namespace {

/// b, the embedded weights and c.
constexpr int most_vectors = 3;

bool starts_with_its_sum(const Row& row) {
  constexpr double rounding = 1e-3;
  Real excess = 2 * value_in(row, row.cells[0]);
  for (const Cell& cell : row.cells) excess -= value_in(row, cell);
  return std::abs(excess.approx()) < rounding;
}

/// How many of the last rows are vectors, where no blank sets them off. Removes what they have
/// under c, such as the order of the weights.
int count_vectors(Rows& rows) {
  const int width = rows.back().size();
  const auto without_corner = [&](int count) {
    for (auto row = rows.end() - count; row != rows.end(); ++row)
      row->cells.erase(row->cells.begin());
    return count;
  };
  for (const int ruled : {1, 2}) {
    if (length(rows) <= ruled || !rows.end()[-ruled].follows_rule ||
        !all_have({rows.end() - ruled, rows.end()}, width))
      continue;
    // The first row of an explicit A may be absent.
    const int stages = length(rows) - ruled;
    if (width == stages + 1 && (rows[0].has_bar || rows[stages - 1].size() == width))
      return without_corner(ruled);
    if (width == stages || (width == stages + 1 && rows[0].size() == 1)) return ruled;
  }
  const int count = length(rows) - width;
  if (count >= 1 && count <= most_vectors && all_have({rows.end() - count, rows.end()}, width))
    return count;
  const bool is_square = count == 0 && all_have(rows, width);
  // People put 0 or 1 under c in a square array.
  if ((is_square || (count == 0 && rows[0].has_bar)) && width > 1 &&
      is_among(value_in(rows.back(), rows.back().cells[0]).midpoint().text(), "0 1") &&
      std::all_of(rows.begin(), rows.end() - 1, starts_with_its_sum) &&
      (width > 2 || !value_in(rows[0], rows[0].cells[0]).is_zero()))
    return without_corner(1);
  if (count > 0) return 1;
  if (rows.back().has_bar && count < 0)
    reject(rows.back(), "every row has a c before its bar, so there is no b");
  reject(rows.back(),
         is_square
             ? fmt::format("this is a {0} x {0} matrix with no weights b after it; if its last row "
                           "is b, it lacks a first row of zeros or a copy of that row",
                           width)
             : "it has no weights b, or else A lacks its first row of zeros, so the method could "
               "be implicit or explicit");
}

/// The columns of b that the cells stand above. Empty when they are not aligned.
std::vector<int> columns_by_alignment(const Row& row, const Row& b) {
  std::vector<int> columns;
  for (const Cell& cell : row.cells) {
    const auto overlaps = [&](const Cell& other) {
      return other.begin < cell.end && cell.begin < other.end;
    };
    const int column = static_cast<int>(std::ranges::find_if(b.cells, overlaps) - b.cells.begin());
    const int skipped = columns.empty() ? 0 : columns.back() + 1;
    if (std::ranges::count_if(b.cells, overlaps) != 1 || column < skipped) return {};
    // An entry that is passed over must lie wholly under the blank.
    if (column > skipped && !columns.empty() && b.cells[skipped].begin <= (&cell - 1)->end)
      return {};
    columns.push_back(column);
  }
  return columns;
}

/// Row `index` of A.
Numbers placed(const Row& row, int index, const Row& b, int origin) {
  Numbers given = numbers_in(row);
  if (row.size() == b.size()) return given;
  std::vector<int> columns = b.is_spaced && !row.is_delimited && row.has_bar == b.has_bar
                                 ? columns_by_alignment(row, b)
                                 : std::vector<int>();
  if (!columns.empty() && columns.back() > index && !row.has_bar) columns.clear();
  const bool is_aligned = !columns.empty() && (row.has_bar || columns.back() >= row.size());
  for (int j = 0; j < row.size() && length(columns) < row.size(); ++j)
    columns.push_back(row.cells[j].column - origin);
  // A row may stop at the diagonal or before it. Otherwise something must show its blanks.
  const bool is_plain = row.cells.empty() || row.size() == index || row.size() == index + 1;
  const bool shows_blanks = is_aligned || row.ends_in_separator ||
                            (row.has_bar && row.is_delimited) ||
                            (!row.cells.empty() && columns.back() >= row.size());
  if ((!is_plain && !shows_blanks) ||
      (!row.cells.empty() && (columns[0] < 0 || columns.back() >= b.size())))
    reject(row, fmt::format("row {} of A has {} numbers, but there are {} stages", index + 1,
                            row.size(), b.size()));
  Numbers entries(b.size());
  for (int j = 0; j < row.size(); ++j) entries[columns[j]] = given[j];
  return entries;
}

}  // namespace

ButcherRows split_by_shape(Rows rows) {
  if (rows.size() < 2) reject(rows[0], "it has no weights b after the rows of A");
  const auto is_flush = [&](const Row& row) {
    return row.cells[0].column <= rows[0].cells[0].column;
  };
  const int indented =
      static_cast<int>(std::find_if(rows.rbegin(), rows.rend(), is_flush) - rows.rbegin());
  const int count = indented > 0 ? indented : count_vectors(rows);
  return {{rows.begin(), rows.end() - count}, {rows.end() - count, rows.end()}, indented > 0};
}

std::optional<bool> starts_with_nodes(const Rows& stages, const Row& b) {
  const int size = b.size();
  if (length(stages) != size) return false;
  if (stages.back().size() > size) return true;
  const bool has_sums = std::ranges::all_of(stages, starts_with_its_sum);
  if (b.cells[0].column > stages[0].cells[0].column) return has_sums || !all_have(stages, size);
  if (has_sums && stages[0].has_bar && !b.has_bar && !all_have(stages, size)) return true;
  return size > 1 && stages[0].size() == 1 && has_sums ? std::nullopt : std::optional(false);
}

NumberMatrix stage_matrix(Rows stages, const Row& b, int origin) {
  const int size = b.size();
  if (length(stages) == size - 1 && (size == 1 || stages[0].size() == 1) &&
      std::ranges::all_of(stages, [&](const Row& row) { return row.size() < size; }))
    stages.insert(stages.begin(), Row());
  if (length(stages) != size)
    reject(b, fmt::format("b has {} numbers, but there are {} stages", size, stages.size()));
  // An explicit method needs no last column.
  const bool is_narrow = size > 1 && all_have({stages.begin() + 1, stages.end()}, size - 1);
  std::vector<Numbers> rows;
  for (Row& row : stages) {
    const int index = length(rows);
    const auto is_zero = [&](const Cell& cell) { return value_in(row, cell).is_zero(); };
    if (is_narrow && row.size() == size - 1 &&
        std::all_of(row.cells.begin() + index, row.cells.end(), is_zero))
      row.cells.resize(index);
    rows.push_back(placed(row, index, b, origin));
  }
  return NumberMatrix(std::move(rows));
}

}  // namespace sdckit::detail
