#include <fmt/format.h>

#include <algorithm>

#include "io/read/input_text.hpp"
#include "io/read/method/interpret.hpp"
#include "io/read/method/tableau_layout.hpp"
#include "sdckit/collocation/tableaux/runge_kutta.hpp"
#include "sdckit/number/text/expression.hpp"

namespace sdckit::detail {
namespace {

/// Weights are told by their sum, which may be off by this much.
bool sums_to(const Numbers& entries, int target) {
  constexpr double rounding = 0.01;
  return std::abs(dot(evaluate_expressions(entries), Reals(entries.size(), 1)).approx() - target) <=
         rounding;
}

int entry_count(const Array& array) { return joined(array.rows).size(); }

/// Names are respected, so beside a named part no other name stands for b.
void require_unnamed(const Arrays& others, bool has_named_part) {
  for (const Array& array : others) {
    const std::string name = unqualified(array.label.name);
    if (name == "beta" && array.rows.size() > 1 && array.rows.back().size() > 1)
      reject(array.rows[0],
             "alpha and beta look like a Shu-Osher form, and not like a Butcher tableau");
    const bool is_name = name_at(array.label.name) == array.label.name && !name.empty();
    if (is_name && array.rows.size() == 1 &&
        (has_named_part || (name.starts_with('b') && name != "beta")))
      reject(array.rows[0],
             "it has no weights b, and sdckit does not know what " + name_of(array) + " is");
  }
}

/// Among several arrays, the matrix is the largest. Otherwise their rows are one table.
ButcherRows unnamed_parts(Arrays arrays) {
  const auto matrix = std::ranges::max_element(arrays, {}, entry_count);
  const auto is_vector = [&](const Array& array) {
    return &array == &*matrix || entry_count(array) == length(matrix->rows);
  };
  if (arrays.size() == 1 || !std::ranges::all_of(arrays, is_vector))
    return split_by_shape(rows_of(arrays));
  ButcherRows parts{matrix->rows, {}};
  for (const Array& array : arrays) {
    if (&array != &*matrix) parts.vectors.push_back(joined(array.rows));
  }
  return parts;
}

/// `others` have none of the names of a tableau. Just one may stand for A.
ButcherRows named_parts(Arrays matrices, const Arrays& others, const Rows& weights) {
  const auto is_matrix = [](const Array& array) {
    return array.rows.size() > 1 || array.label.name.empty();
  };
  const bool has_named_matrix = !matrices.empty();
  for (const Array& array : others) {
    if (has_named_matrix || !is_matrix(array) ||
        (!matrices.empty() && array.label.name != matrices[0].label.name))
      reject(array.rows[0],
             fmt::format("{} is none of A, b, c and bhat, and would not be used", name_of(array)));
    matrices.push_back(array);
  }
  ButcherRows parts{rows_of(matrices), {joined(weights)}, true};
  const int size = parts.vectors[0].size();
  // Explicit Euler has no entry of A to list.
  if (matrices.empty() && size > 1) throw InputError("it has no matrix A");
  if (size > 1 && matrices.size() == 1 && entry_count(matrices[0]) == size &&
      (parts.stages.size() == 1 || (size > 2 && all_have(parts.stages, 1))))
    reject(parts.stages[0], "A is a list as long as b, as in a low-storage form, and not a matrix");
  if (size == 2 * length(parts.stages) && weights.size() % 2 == 0 && size > 2)
    parts.vectors = in_rows(parts.vectors[0], size / 2);
  return parts;
}

class TableauReader {
 public:
  explicit TableauReader(std::optional<int> input_digits) : input_digits_(input_digits) {}

  /// Its c is not checked.
  ButcherTableau read(Arrays arrays) && {
    take_arrays(arrays, Role::setting);
    for (Array& array : arrays) {
      if (array.label.role == Role::d) array.label.role = Role::embedded;
      for (int j = 1; j < length(array.header); ++j) {
        if (is_among(canonical(array.header[j]), "b c"))
          reject(array.rows[0], "c must be the first column, and b a row");
      }
    }
    gather_listing(arrays);
    const Row c = joined(rows_of(take_arrays(arrays, Role::nodes)));
    const Row embedded = joined(rows_of(take_arrays(arrays, Role::embedded)));
    const Arrays named_weights = take_arrays(arrays, Role::weights);
    if (named_weights.size() > 1 && named_weights[0].label.name != named_weights.back().label.name)
      reject(named_weights.back().rows[0],
             name_of(named_weights.back()) + " names b a second time; name embedded weights bhat");
    const Rows weights = rows_of(named_weights);
    Arrays matrices = take_arrays(arrays, Role::A);
    is_named_ = !matrices.empty();
    if (weights.empty()) {
      require_unnamed(arrays, is_named_ || c.size() + embedded.size() > 0);
      arrays.insert(arrays.begin(), matrices.begin(), matrices.end());
      if (arrays.empty()) throw InputError("it has no matrix A");
    }
    ButcherRows parts = weights.empty() ? unnamed_parts(std::move(arrays))
                                        : named_parts(std::move(matrices), arrays, weights);
    set_matrix(std::move(parts.stages), parts.vectors[0], c);
    if (!parts.is_marked) put_weights_first(parts.vectors);
    tableau_.b = vector_of(parts.vectors[0], "b");
    if (c.size() > 0) set_nodes(c);
    if (embedded.size() > 0) set_embedded(embedded);
    for (auto row = parts.vectors.begin() + 1; row != parts.vectors.end(); ++row) {
      const bool may_be_nodes = !parts.is_marked && tableau_.c.empty();
      may_be_nodes && (are_row_sums(*row) || !sums_to(numbers_in(*row), 1)) ? set_nodes(*row)
                                                                            : set_embedded(*row);
    }
    return std::move(tableau_);
  }

 private:
  void set_matrix(Rows stages, const Row& b, const Row& c) {
    require_range("the number of stages", std::max(length(stages), b.size()), 1, limits::nodes);
    if (stages.size() == 1 && b.size() > 1 && stages[0].size() == b.size() * b.size())
      return set_flat_matrix(stages[0], b, c);
    const std::optional<bool> has_nodes = starts_with_nodes(stages, b);
    if (!has_nodes && !is_named_)
      reject(stages[0],
             "the first column could be c or belong to A; put '|' after c and before b, or write "
             "the zeros of A");
    int origin = stages.empty() ? 0 : stages[0].cells[0].column;
    if (has_nodes.value_or(false)) {
      ++origin;
      for (Row& row : stages) {
        tableau_.c.push_back(numbers_in(row)[0]);
        row.cells.erase(row.cells.begin());
      }
    }
    tableau_.A = stage_matrix(std::move(stages), b, origin);
  }

  /// Languages store a matrix by rows or by columns, so only c can decide.
  void set_flat_matrix(const Row& flat, const Row& b, const Row& c) {
    const Rows rows = in_rows(flat, b.size());
    tableau_.A = stage_matrix(transposed(rows), b, 0);
    const NumberMatrix by_columns = tableau_.A;
    const bool fits_columns = c.size() > 0 && are_row_sums(c);
    tableau_.A = stage_matrix(rows, b, 0);
    if (fits_columns == (c.size() > 0 && are_row_sums(c)) &&
        joined(transposed(rows)).entries() != flat.entries())
      reject(flat, "the flat list A could be stored by rows or by columns, and no c decides it");
    if (fits_columns) tableau_.A = by_columns;
  }

  bool are_row_sums(const Row& row) const {
    ButcherTableau with_row = tableau_;
    with_row.c = vector_of(row, "c");
    return !TableauSums(with_row, input_digits_).first_mismatch(with_row.c);
  }

  /// Without a name, c must not become b.
  void put_weights_first(Rows& vectors) const {
    if (vectors[0].size() > 1 && !vectors[0].follows_rule &&
        vectors[0].size() == tableau_.A.rows() && are_row_sums(vectors[0])) {
      if (vectors.size() == 1)
        reject(vectors[0], "these are the row sums of A, so it has no weights b");
      if (sums_to(numbers_in(vectors[0]), 1))
        reject(vectors[0], "these row sums of A could be c or b");
      std::rotate(vectors.begin(), vectors.begin() + 1, vectors.end());
    }
    const Numbers b = vector_of(vectors[0], "b");
    if (!sums_to(b, 1))
      reject(vectors[0], fmt::format("by the shapes this would be b, but it sums to {} and not to "
                                     "1, so it has no weights b",
                                     sum_text(b, 1)));
  }

  void set_nodes(const Row& row) {
    if (!tableau_.c.empty()) reject(row, "c is given a second time");
    tableau_.c = vector_of(row, "c");
  }

  /// Weights that sum to 0 are the difference b − b̂.
  void set_embedded(const Row& row) {
    if (!tableau_.b_embedded.empty()) reject(row, "this is a third row of weights");
    Numbers& weights = tableau_.b_embedded = vector_of(row, "the embedded b");
    if (sums_to(weights, 0)) {
      for (int j = 0; j < length(weights); ++j)
        weights[j] = tableau_.b[j].text() + "-" + operand(weights[j].text());
    } else if (!sums_to(weights, 1)) {
      reject(row, fmt::format("this would be the embedded b, but it sums to {}, and not to 1 or 0",
                              sum_text(weights, 1)));
    }
  }

  Numbers vector_of(const Row& row, std::string_view name) const {
    if (row.size() != tableau_.A.rows())
      reject(row, fmt::format("{} has {} numbers, but there are {} stages", name, row.size(),
                              tableau_.A.rows()));
    return numbers_in(row);
  }

  std::optional<int> input_digits_;
  ButcherTableau tableau_;
  /// Whether A has that name.
  bool is_named_ = false;
};

TableauFile interpret_tableau(Arrays arrays, std::optional<int> input_digits, Part part) {
  const std::vector<Arrays> halves = split_pair(arrays);
  if (halves.empty()) return {TableauReader(input_digits).read(std::move(arrays))};
  ButcherTableau first = TableauReader(input_digits).read(halves[0]);
  ButcherTableau second = TableauReader(input_digits).read(halves[1]);
  const auto is_explicit = [](const ButcherTableau& half) {
    return is_strictly_lower(evaluate_expressions(half.A));
  };
  if (!is_explicit(second)) std::swap(first, second);
  if (!is_explicit(second))
    throw InputError("it holds two tableaux, and neither is explicit as in an IMEX pair; keep one");
  return part == Part::implicit ? TableauFile{first, second} : TableauFile{second};
}

}  // namespace

TableauFile read_tableau(const Contents& contents, std::optional<int> input_digits, Part part) try {
  TableauFile file;
  const Words keys{"A", "b", "c", "b_embedded"};
  // After a start from zero, c holds the times of the stages, which are not the row sums.
  const bool is_from_zero = starts_from_zero(file_text(contents));
  interpret_file(
      contents, part == Part::implicit ? keys : explicit_keys(contents, keys).value_or(keys),
      [&](Arrays arrays) {
        TableauFile found = interpret_tableau(std::move(arrays), input_digits, part);
        for (ButcherTableau* tableau :
             {&found.tableau, found.explicit_tableau ? &*found.explicit_tableau : &found.tableau}) {
          if (is_from_zero) tableau->c.clear();
          const RungeKutta checked(*tableau, input_digits);
        }
        file = std::move(found);
      });
  return file;
} catch (const LimitError&) {
  throw;
} catch (const InputError& error) {
  const std::string cause = error.what();
  // These causes are about the form of the whole file, and not about one number.
  const bool is_about_form = std::ranges::any_of(
      std::array{"no matrix A", "no weights b", " form", "does not run", "not be used",
                 "could be c or b", "flat list"},
      [&](const char* words) { return cause.find(words) != std::string::npos; });
  if (!is_about_form || std::holds_alternative<KeyedRows>(contents)) throw;
  throw InputError(cause +
                   "; write the whole tableau in three lines, such as 'A = [0 0; 1 0]', 'b = [1/2 "
                   "1/2]' and 'c = [0 1]'");
}

}  // namespace sdckit::detail
