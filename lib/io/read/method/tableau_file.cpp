#include <fmt/format.h>

#include <algorithm>

#include "io/read/method/interpret.hpp"
#include "io/read/method/method_files.hpp"
#include "io/read/method/tableau_layout.hpp"
#include "sdckit/collocation/tableaux/runge_kutta.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/text/expression.hpp"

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

/// Forms that a user must multiply out or fill in, since they look like a tableau and are not one.
void reject_other_forms(const Arrays& arrays) {
  const auto named = [&](auto test) { return std::ranges::find_if(arrays, test); };
  const auto has_name = [&](const char* start) {
    return named([&](const Array& a) {
             return a.rows.size() > 1 && a.rows.back().size() > 1 &&
                    canonical(a.label.name).starts_with(start);
           }) != arrays.end();
  };
  const auto A = named([](const Array& a) { return a.label.role == Role::A && !a.is_scalar; });
  const auto b = named([](const Array& a) { return a.label.role == Role::weights; });
  if (A == arrays.end() && b == arrays.end() && has_name("alpha") && has_name("beta"))
    throw InputError("alpha and beta look like a Shu-Osher form, and not like a Butcher tableau");
  if (A != arrays.end() && b != arrays.end() &&
      std::ranges::count_if(arrays, [](const Array& a) { return a.label.role == Role::A; }) == 1 &&
      !A->rows[0].bar && b->entries().size() > 1 && A->entries().size() == b->entries().size() &&
      (A->rows.size() == 1 || (all_have(A->rows, 1) && A->rows.size() > 2)))
    reject(A->rows[0], "A is a list as long as b, as in a low-storage form, and not a matrix");
  for (const Array& array : arrays) {
    const std::string name = canonical(array.label.name);
    if (!array.is_scalar && name.find("diag") != std::string::npos && b != arrays.end() &&
        name.starts_with("a"))
      reject(array.rows[0],
             quote(array.label.name) + " looks like the diagonal of A, which must be in A itself");
  }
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
    reject_other_forms(arrays);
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
      const Rows& vector = c.empty() ? embedded : c;
      by_shapes(std::move(arrays), vector.empty() ? 0 : joined(vector).size());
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
    if (second.empty()) return;
    tableau_.b_embedded = vector_of(joined(second), "the second b");
    require_weights(joined(second), "the embedded b");
  }

  /// Beside b, one array of another name can only be A.
  void name_the_matrix(Arrays& arrays) {
    const auto is_candidate = [](const Array& a) { return !is_part(a.label.role) && !a.is_scalar; };
    const auto found = std::ranges::find_if(
        arrays, [&](const Array& a) { return is_candidate(a) && a.rows.size() > 1; });
    if (found == arrays.end() || std::any_of(found + 1, arrays.end(), is_candidate))
      reject_without_matrix(arrays);
    notes_.push_back(fmt::format("took {} to be A", quote(found->label.name)));
    found->label.role = Role::A;
  }

  [[noreturn]] static void reject_without_matrix(const Arrays& arrays) {
    Words found;
    for (const Array& array : arrays) {
      if (array.label.role != Role::weights && found.size() < 4)
        found.push_back(fmt::format("{} with {} numbers in {}", quote(array.label.name),
                                    array.entries().size(),
                                    array.rows.size() == 1 ? "one row" : "several rows"));
    }
    throw InputError("it has no matrix A" +
                     (found.empty() ? "" : ", only " + join(found, " and ")));
  }

  /// A guess that makes a method that is not even consistent is more likely a misreading.
  static void require_weights(const Row& row, std::string_view name) {
    Real sum = 0;
    for (const Cell& cell : row.cells) sum += value_in(row, cell.text);
    if (std::abs(sum.approx() - 1) > 0.01)
      reject(row, fmt::format("by the shapes this would be {}, but it sums to {:.6g} and not to 1",
                              name, sum.approx()));
  }

  Rows in_rows(const Row& flat, int size) {
    notes_.emplace_back("read the flat list A row by row");
    Rows rows(size, Row{flat.line, {}});
    for (int k = 0; k < flat.size(); ++k)
      rows[k / size].cells.push_back({flat.cells[k].text, k % size});
    return rows;
  }

  /// A tuple such as (c, b, A), with vectors before its matrix, becomes an array for each.
  static bool split_tuple(Arrays& arrays) {
    if (arrays.size() != 1 || arrays[0].rows[0].is_in_matrix) return false;
    const Rows rows = arrays[0].rows;
    const auto size = std::ranges::count_if(rows, &Row::is_in_matrix);
    if (size < 2 || !all_have(rows, static_cast<int>(size))) return false;
    arrays = {{}};
    for (const Row& row : rows)
      (row.is_in_matrix ? arrays[0] : arrays.emplace_back()).rows.push_back(row);
    return true;
  }

  /// `size` is the number of stages, where a labelled vector has shown it.
  void by_shapes(Arrays arrays, int size) {
    if (std::ranges::any_of(arrays, [](const Array& a) { return !a.is_scalar; })) {
      for (Array& array : arrays) {
        if (array.is_scalar) array.label.role = Role::other;
      }
      ignore_others(arrays, notes_, [](Role role) { return role != Role::other; });
    }
    if (arrays.empty()) throw InputError("it has no matrix A");
    const auto is_labelled = [](const Array& a) { return a.label.role != Role::none; };
    const bool has_names = split_tuple(arrays) || std::ranges::count_if(arrays, is_labelled) > 1;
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
    const bool is_ruled = vectors[0].follows_rule || vectors[0].bar;
    if (!is_ruled && (has_names || is_named_A || vectors.size() > 1))
      require_weights(vectors[0], "b");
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
      notes_.push_back(fmt::format(
          "b sums to {}, not to 1{}", sum_text(tableau_.b, 1),
          std::abs(Number(sum_text(tableau_.b, 1)).as<double>() - 1) < 1e-5
              ? ""
              : "; if that is not meant, label the rows A, b and c, or put '|' after c"));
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

void remove_nodes(Arrays& arrays) {
  std::erase_if(arrays, [](const Array& array) {
    return label_of(replaced(array.label.name, "_explicit", "")).role == Role::nodes;
  });
  for (Array& array : arrays) {
    for (Row& row : array.rows) {
      if (row.bar != 1) continue;
      Words entries = row.entries();
      row.cells[0].text = "(" + join({entries.begin() + 1, entries.end()}, ")+(") + ")";
    }
  }
}

TableauFile interpret_tableau(Arrays arrays, std::optional<int> input_digits, Part part) {
  const std::vector<Arrays> halves = split_pair(arrays);
  if (halves.empty()) return TableauReader(input_digits).read(std::move(arrays));
  TableauFile file = TableauReader(input_digits).read(halves[0]);
  TableauFile other = TableauReader(input_digits).read(halves[1]);
  const auto is_explicit = [](const TableauFile& half) {
    return is_strictly_lower(evaluate_expressions(half.tableau.A));
  };
  if (!is_explicit(other)) std::swap(file, other);
  if (!is_explicit(other))
    throw InputError("it holds two tableaux, and neither is explicit as in an IMEX pair; keep one");
  if (part == Part::explicit_if_any) return other;
  std::ranges::move(other.notes, std::back_inserter(file.notes));
  file.explicit_tableau = std::move(other.tableau);
  return file;
}

}  // namespace

TableauFile read_tableau(const Contents& contents, std::optional<int> input_digits, Part part) try {
  TableauFile file;
  Words keys{"A", "b", "c", "b_embedded"};
  // After a start from zero, c holds the times of the stages, which are not the row sums.
  const bool is_from_zero = starts_from_zero(file_text(contents));
  if (is_from_zero) std::erase(keys, "c");
  interpret_file(contents,
                 part == Part::implicit ? keys : explicit_keys(contents, keys).value_or(keys),
                 [&](Arrays arrays) {
                   if (is_from_zero) remove_nodes(arrays);
                   file = interpret_tableau(std::move(arrays), input_digits, part);
                 });
  return file;
} catch (const LimitError&) {
  throw;
} catch (const InputError& error) {
  const std::string cause = error.what();
  // These causes are about the form of the whole file, and not about one number.
  const bool is_about_form = std::ranges::any_of(
      std::array{"no matrix A", "no b", "no weights b", "by the shapes", " form", "does not run",
                 "diagonal of A"},
      [&](const char* words) { return cause.find(words) != std::string::npos; });
  if (!is_about_form || std::holds_alternative<KeyedRows>(contents)) throw;
  throw InputError(cause +
                   "; write the whole tableau in three lines, such as 'A = [0 0; 1 0]', 'b = [1/2 "
                   "1/2]' and 'c = [0 1]'");
}

}  // namespace sdckit::detail
