#include <fmt/format.h>

#include <algorithm>

#include "io/read/method/interpret.hpp"
#include "io/read/method/method_files.hpp"
#include "io/read/own/own_files.hpp"
#include "sdckit/limits.hpp"

namespace sdckit::detail {
namespace {

bool are_zero(const Row& row, int first) {
  return std::all_of(row.cells.begin() + first, row.cells.end(),
                     [&](const Cell& cell) { return value_in(row, cell.text).is_zero(); });
}

/// Whether the row is row `index` of a lower-triangular matrix, in full or up to its diagonal.
bool is_triangular_row(const Row& row, int index, int size) {
  return row.size() == index + 1 || (row.size() == size && are_zero(row, index + 1));
}

Numbers padded(const Row& row, int size) {
  Numbers numbers(size);
  for (int j = 0; j < row.size(); ++j) {
    value_in(row, row.cells[j].text);
    numbers[j] = row.cells[j].text;
  }
  return numbers;
}

/// Columns such as d1, d2, d3 are read by their position, so their names must agree with it.
void require_ordered_columns(const Array& array) {
  for (int j = 1; j < length(array.header) && all_have(array.rows, length(array.header)); ++j) {
    const std::string& left = array.header[j - 1];
    const std::string& right = array.header[j];
    const Label label = label_of(right);
    const bool is_series = !label.indices.empty() && label.name == label_of(left).name;
    if (is_series && std::pair(right.size(), right) < std::pair(left.size(), left))
      reject(array.rows[0], fmt::format("the column {} comes after {}", quote(right), quote(left)));
  }
}

/// QDelta before a diagonal, which says the same, and either before anything else.
void keep_preconditioner(Arrays& arrays, Words& notes) {
  const auto is_matrix = [](const Array& a) { return canonical(a.label.name).ends_with("qdelta"); };
  if (std::ranges::any_of(arrays, is_matrix)) {
    std::erase_if(arrays, [&](const Array& a) {
      return a.label.role == Role::preconditioner && !is_matrix(a);
    });
  }
  const auto is_wanted = [](Role role) {
    return role == Role::preconditioner || role == Role::d || role == Role::sweep;
  };
  const auto is_foreign = [](const Array& a) { return a.label.role > Role::unknown; };
  if (std::ranges::any_of(arrays, [&](const Array& a) { return is_wanted(a.label.role); })) {
    // A table under its own header is about something else.
    if (arrays[0].label.role == Role::none && arrays[0].header.size() > 1)
      arrays[0].label = {"the first table", Role::other};
    ignore_others(arrays, notes, [](Role role) {
      return role == Role::none || role == Role::preconditioner || role == Role::d ||
             role == Role::sweep;
    });
  } else if (const auto other = std::ranges::find_if(arrays,
                                                     [&](const Array& a) {
                                                       return is_foreign(a) &&
                                                              a.label.role != arrays[0].label.role;
                                                     });
             other != arrays.end()) {
    reject(other->rows[0], "it has several arrays, and none is named QDelta or diagonal");
  }
}

/// pySDC's matrices have a zero row and a column for the start of the step.
void remove_padding(Rows& rows, int size, Words& notes) {
  if (length(rows) % (size + 1) != 0 || !all_have(rows, size + 1)) return;
  Rows inner;
  for (int i = 0; i < length(rows); ++i) {
    if (i % (size + 1) == 0) {
      if (!are_zero(rows[i], 0)) return;
    } else {
      Row& row = inner.emplace_back(rows[i]);
      row.cells.erase(row.cells.begin());
    }
  }
  if (rows[0].line > 0)
    notes.push_back(fmt::format("read it in pySDC's padded layout, for M = {}", size));
  rows = std::move(inner);
}

[[noreturn]] void reject_shape(const Rows& rows, int first, int triangular, int size) {
  const Row& row = rows[std::min(first + triangular, length(rows) - 1)];
  if (all_have(rows, 1))
    reject(row, fmt::format("the column has {} numbers, but M = {}", rows.size(), size));
  if (triangular > 0 && first + triangular == length(rows) && rows.size() > 1)
    reject(row, fmt::format("the matrix ends after {} rows, but M = {}", triangular, size));
  if (row.size() != size)
    reject(row, fmt::format("the row has {} numbers, but M = {}", row.size(), size));
  reject(row, "this looks like a row of a matrix, but the matrix is not lower triangular");
}

/// A sign that rows of M numbers are a full matrix, and not diagonals.
bool has_off_diagonal(const Row& row) {
  return std::any_of(row.cells.begin() + 1, row.cells.end(),
                     [&](const Cell& cell) { return value_in(row, cell.text).sign() != 1; });
}

PreconditionerFile interpret_preconditioner(Arrays arrays, int size) {
  PreconditionerFile file;
  for (Array& array : arrays) {
    require_ordered_columns(array);
    pick_column(array, "diagonal diag d");
  }
  keep_preconditioner(arrays, file.notes);
  Rows rows = gapless_rows(arrays);
  if (size == 0)
    size = all_have(rows, 1) ? length(rows) : std::ranges::max(rows, {}, &Row::size).size();
  require_range("M", size, 1, limits::nodes);
  remove_padding(rows, size, file.notes);
  // A column, or a long row that its printer wrapped.
  Row all{rows[0].line, {}};
  for (const Row& row : rows) std::ranges::copy(row.cells, std::back_inserter(all.cells));
  const bool is_square = rows.size() > 1 && all_have(rows, length(rows));
  if (all.size() == size && !is_square && (all_have(rows, 1) || rows[0].size() > 2)) rows = {all};

  for (int first = 0; first < length(rows);) {
    require_range("the number of sweeps", length(file.matrices) + 1, 1, limits::sweeps);
    std::vector<Numbers> block;
    for (int i = 0;
         i < size && first + i < length(rows) && is_triangular_row(rows[first + i], i, size); ++i)
      block.push_back(padded(rows[first + i], size));
    if (length(block) == size) {
      file.matrices.emplace_back(std::move(block));
      first += size;
      continue;
    }
    const Row& row = rows[first];
    if (row.size() != size || (rows.size() > 1 && (!block.empty() || (length(rows) % size == 0 &&
                                                                      has_off_diagonal(row)))))
      reject_shape(rows, first, length(block), size);
    file.matrices.push_back(NumberMatrix::from_diagonal(padded(row, size)));
    ++first;
  }
  if (size > 1 && length(rows) == size && length(file.matrices) == size && rows[0].line > 0)
    file.notes.push_back(fmt::format("read it as the diagonals of {} sweeps", size));
  return file;
}

}  // namespace

PreconditionerFile read_preconditioner(const Contents& contents, int size, Part part) {
  require_unit_interval(contents);
  PreconditionerFile file;
  const Words keys{"QDelta", "diagonal"};
  interpret_file(contents,
                 part == Part::implicit ? keys : explicit_keys(contents, keys).value_or(keys),
                 [&](Arrays arrays) { file = interpret_preconditioner(std::move(arrays), size); });
  return file;
}

}  // namespace sdckit::detail
