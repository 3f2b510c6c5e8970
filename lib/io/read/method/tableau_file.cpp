#include <fmt/format.h>

#include <algorithm>

#include "io/read/method/interpret.hpp"
#include "io/read/method/method_files.hpp"
#include "io/read/method/tableau_layout.hpp"
#include "sdckit/collocation/tableaux/runge_kutta.hpp"
#include "sdckit/limits.hpp"

namespace sdckit::detail {
namespace {

bool is_part(Role role) { return role >= Role::A && role <= Role::nodes; }

/// As in a Markdown table.
bool bars_only_separate(const Array& array) {
  const Rows& rows = array.rows;
  return std::ranges::any_of(rows, &Row::has_several_bars) ||
         (array.label.role == Role::A && (all_have(rows, length(rows)) || !rows[0].bar));
}

Row joined(const Rows& rows) {
  if (rows.size() == 1) return rows[0];
  Row whole{rows.back().line, {}};
  for (const Row& row : rows) {
    for (const Cell& cell : row.cells) whole.cells.push_back({cell.text, whole.size()});
  }
  return whole;
}

/// Removes the arrays of that role.
Rows take_rows(Arrays& arrays, Role role) {
  Rows rows;
  std::erase_if(arrays, [&](const Array& array) {
    if (array.label.role == role) rows.insert(rows.end(), array.rows.begin(), array.rows.end());
    return array.label.role == role;
  });
  return rows;
}

class TableauReader {
 public:
  explicit TableauReader(std::optional<int> input_digits) : input_digits_(input_digits) {}

  TableauFile read(Arrays arrays) && {
    for (Array& array : arrays) {
      if (array.label.role == Role::d) array.label.role = Role::embedded;
      if (bars_only_separate(array)) {
        for (Row& row : array.rows) row.bar.reset();
      }
    }
    gather_listing(arrays);
    const auto has = [&](Role role) {
      return std::ranges::any_of(arrays, [&](const Array& a) { return a.label.role == role; });
    };
    const Rows c = take_rows(arrays, Role::nodes);
    const Rows embedded = take_rows(arrays, Role::embedded);
    if (has(Role::weights)) {
      const bool has_A = has(Role::A);
      by_labels(std::move(arrays), has_A);
    } else {
      by_shapes(std::move(arrays), c.empty() ? 0 : joined(c).size());
    }
    if (!c.empty()) tableau_.c = vector_of(joined(c), "c");
    if (!embedded.empty()) tableau_.b_embedded = vector_of(joined(embedded), "the embedded b");
    check();
    return {std::move(tableau_), std::move(notes_)};
  }

 private:
  void by_labels(Arrays arrays, bool has_A) {
    if (has_A) {
      for (const Array& array : arrays) {
        if (array.label.role == Role::none)
          reject(array.rows[0], "this row belongs to none of A, b and c");
      }
    }
    const bool has_bare =
        std::ranges::any_of(arrays, [](const Array& a) { return a.label.role == Role::none; });
    if (!has_A && !has_bare) name_the_matrix(arrays);
    ignore_others(arrays, notes_, [](Role role) { return role == Role::none || is_part(role); });
    Rows stages = take_rows(arrays, has_bare ? Role::none : Role::A);
    Rows weights = take_rows(arrays, Role::weights);
    Rows second;
    if (joined(weights).size() == 2 * length(stages) && weights.size() % 2 == 0 &&
        stages.size() > 1) {
      second.assign(weights.begin() + length(weights) / 2, weights.end());
      weights.resize(second.size());
    }
    const Row b = joined(weights);
    if (stages.size() == 1 && b.size() > 1 && stages[0].size() == b.size() * b.size())
      stages = in_rows(stages[0], b.size());
    set_A_and_b(std::move(stages), b);
    if (!second.empty()) tableau_.b_embedded = vector_of(joined(second), "the second b");
  }

  /// Beside b, one array of another name can only be A.
  void name_the_matrix(Arrays& arrays) {
    const auto is_candidate = [](const Array& a) { return !is_part(a.label.role) && !a.is_scalar; };
    const auto found = std::ranges::find_if(
        arrays, [&](const Array& a) { return is_candidate(a) && a.rows.size() > 1; });
    if (found == arrays.end() || std::any_of(found + 1, arrays.end(), is_candidate))
      throw InputError("it has no matrix A");
    notes_.push_back(fmt::format("took {} to be A", quote(found->label.name)));
    found->label.role = Role::A;
  }

  Rows in_rows(const Row& flat, int size) {
    notes_.emplace_back("read the flat list A row by row");
    Rows rows(size, Row{flat.line, {}});
    for (int k = 0; k < flat.size(); ++k)
      rows[k / size].cells.push_back({flat.cells[k].text, k % size});
    return rows;
  }

  /// `size` is the number of stages, where a labelled c has shown it.
  void by_shapes(Arrays arrays, int size) {
    if (std::ranges::any_of(arrays, [](const Array& a) { return !a.is_scalar; })) {
      for (Array& array : arrays) {
        if (array.is_scalar) array.label.role = Role::other;
      }
      ignore_others(arrays, notes_, [](Role role) { return role != Role::other; });
    }
    if (arrays.empty()) throw InputError("it has no matrix A");
    const auto is_labelled = [](const Array& a) { return a.label.role != Role::none; };
    const bool has_names = std::ranges::count_if(arrays, is_labelled) > 1;
    // With names, each array is one part, and the matrix is the longest.
    if (has_names) {
      const auto matrix =
          std::ranges::max_element(arrays, {}, [](const Array& a) { return a.entries().size(); });
      std::rotate(arrays.begin(), matrix, matrix + 1);
    }
    Rows rows;
    for (const Array& array : arrays) {
      const bool is_column = all_have(array.rows, 1) && array.rows.size() == arrays[0].rows.size();
      if ((has_names || is_column) && !rows.empty()) {
        rows.push_back(joined(array.rows));
      } else {
        rows.insert(rows.end(), array.rows.begin(), array.rows.end());
      }
    }
    if (size > 0 && length(rows) <= size) throw InputError("it has no weights b");
    const bool is_named_A = arrays[0].label.role == Role::A;
    if (is_named_A && !rows.back().bar && length(rows) <= rows.back().size())
      throw InputError("it has no weights b");
    auto [stages, vectors] = split_by_shape(std::move(rows), notes_);
    set_A_and_b(std::move(stages), vectors[0]);
    if (has_names) put_row_sums_last(vectors);
    for (auto row = vectors.begin() + 1; row != vectors.end(); ++row) add_vector(*row);
    if (has_names || is_named_A) {
      notes_.push_back(
          fmt::format("no array is named b, so it was read by its shapes, with b from line {}",
                      vectors[0].line));
    }
  }

  /// Among arrays of unknown names, c must not become b.
  void put_row_sums_last(Rows& vectors) {
    const TableauSums sums(tableau_, input_digits_);
    if (vectors[0].size() == 1 || sums.first_mismatch(tableau_.b)) return;
    if (vectors.size() == 1)
      reject(vectors[0], "these are the row sums of A, so it has no weights b");
    std::rotate(vectors.begin(), vectors.begin() + 1, vectors.end());
    tableau_.b = vector_of(vectors[0], "b");
  }

  /// After b, a row is c if it holds the row sums, and else weights if it sums to 1.
  void add_vector(const Row& row) {
    ButcherTableau both = tableau_;
    const Numbers& entries = both.b_embedded = vector_of(row, "the row after b");
    const TableauSums sums(both, input_digits_);
    const bool is_marked = !tableau_.c.empty();
    if (!is_marked && (!sums.first_mismatch(entries) || !sums.sum_is(entries, 1))) {
      tableau_.c = entries;
      return;
    }
    if (!tableau_.b_embedded.empty()) reject(row, "this is a third row of weights");
    if (!is_marked) notes_.push_back(fmt::format("took line {} to be embedded weights", row.line));
    tableau_.b_embedded = entries;
  }

  void set_A_and_b(Rows stages, const Row& b) {
    require_range("the number of stages", std::max(length(stages), b.size()), 1, limits::nodes);
    if (length(stages) == b.size() || stages[0].bar) tableau_.c = take_first_column(stages, b);
    tableau_.A = stage_matrix(std::move(stages), b);
    tableau_.b = vector_of(b, "b");
  }

  Numbers vector_of(const Row& row, std::string_view name) const {
    if (row.size() != tableau_.A.rows())
      reject(row, fmt::format("{} has {} numbers, but there are {} stages", name, row.size(),
                              tableau_.A.rows()));
    for (const Cell& cell : row.cells) value_in(row, cell.text);
    const Words entries = row.entries();
    return {entries.begin(), entries.end()};
  }

  void check() {
    const RungeKutta checked(tableau_, input_digits_);
    if (has_own_nodes(tableau_, input_digits_)) {
      notes_.emplace_back(
          "c is not the row sum of A, so the order is that for autonomous problems");
    }
    const TableauSums sums(tableau_, input_digits_);
    if (!sums.sum_is(tableau_.b, 1)) {
      notes_.push_back(
          fmt::format("b sums to {}, not to 1; if that is not meant, label the rows A, b and c, or "
                      "put '|' after c",
                      sum_text(tableau_.b, 1)));
    }
    if (!tableau_.b_embedded.empty() && !sums.sum_is(tableau_.b_embedded, 1)) {
      notes_.push_back(fmt::format(
          "the embedded weights sum to {}, not to 1; for weights e of the error, give b - e",
          sum_text(tableau_.b_embedded, 1)));
    }
  }

  std::optional<int> input_digits_;
  ButcherTableau tableau_;
  Words notes_;
};

}  // namespace

TableauFile read_tableau(const Contents& contents, std::optional<int> input_digits, Part part) {
  TableauFile file;
  const Words keys{"A", "b", "c", "b_embedded"};
  interpret_file(
      contents, part == Part::implicit ? keys : explicit_keys(contents, keys).value_or(keys),
      [&](Arrays arrays) { file = TableauReader(input_digits).read(std::move(arrays)); });
  return file;
}

}  // namespace sdckit::detail
