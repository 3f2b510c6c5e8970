// The meaning of the numbers in a text, from their layout and their header.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/read/commas.hpp"
#include "io/read/grammar/columns.hpp"
#include "io/read/input_text.hpp"
#include "io/read/spectrum/formats.hpp"
#include "io/read/titles.hpp"

namespace sdckit::detail {
namespace {

bool names_eigenvalues(std::string_view name) {
  const Words words = words_of_name(name);
  return words.size() == 1 &&
         is_among(words[0],
                  "eigenvalue eigenvalues eigenwert eigenwerte eigval eigvals eig eigs eval evals "
                  "ev ew lambda lambdas lam λ spectrum value values vals w z");
}

enum class ComplexPart { none, real, imaginary };

/// "lambda_r" and "Re(λ)" name the real part of the rest of their words.
std::pair<ComplexPart, Words> part_in(std::string_view name) {
  Words words = words_of_name(name);
  for (int i = 0; i < length(words); ++i) {
    const std::string word = words[i];
    const bool is_suffix = words.size() == 2 && i == 1;
    const bool is_real =
        is_among(word, "re wr") || word.starts_with("real") || (is_suffix && word == "r");
    if (!is_real && !is_among(word, "im wi") && !word.starts_with("imag") &&
        !(is_suffix && word == "i"))
      continue;
    words.erase(words.begin() + i);
    return {is_real ? ComplexPart::real : ComplexPart::imaginary, words};
  }
  return {ComplexPart::none, words};
}

/// The columns of the real and the imaginary parts, if the header names just one such pair.
std::optional<std::pair<int, int>> named_parts(const Words& header) {
  std::map<std::pair<ComplexPart, Words>, std::vector<int>> columns;
  for (int j = 0; j < length(header); ++j) columns[part_in(header[j])].push_back(j);
  std::optional<std::pair<int, int>> found;
  for (const auto& [name, real] : columns) {
    const auto imaginary = columns.find({ComplexPart::imaginary, name.second});
    if (name.first != ComplexPart::real || imaginary == columns.end()) continue;
    if (found || real.size() + imaginary->second.size() > 2) return std::nullopt;
    found = {real[0], imaginary->second[0]};
  }
  return found;
}

template <class Refusal = TwoReadings>
[[noreturn]] void reject_layout(const Block& table, const std::string& cause) {
  throw Refusal(fmt::format(
      "{}: {}; write one eigenvalue on each line, as in -1+2j, or name two columns re and im",
      line_label(table.rows[0].line), cause));
}

bool is_written_complex(const Cell& cell) {
  const std::string_view text = cell.text.substr(0, cell.text.find(')'));
  return has_any(text, ",") || ends_with_any(text, "ijmJI");
}

Values all_values(const Block& table) {
  Values values;
  values.reserve(std::max(table.rows.size(), table.rows[0].cells.size()));
  for (const Row& row : table.rows) {
    for (const Cell& cell : row.cells) {
      const int expected = row.cells[0].column + static_cast<int>(&cell - row.cells.data());
      if (row.is_delimited && cell.column != expected) cell_in(row, expected);
      values.push_back(printed_value(table, row, cell));
    }
  }
  return values;
}

std::complex<double> value_at(const Block& table, const Row& row, int column) {
  // Without a header or delimiters, any number of tabs may align the columns.
  const bool is_packed = table.header.empty() && !row.is_delimited && column < row.size();
  return printed_value(table, row, is_packed ? row.cells[column] : cell_in(row, column));
}

Values column_values(const Block& table, int column) {
  Values values;
  values.reserve(table.rows.size());
  for (const Row& row : table.rows) values.push_back(value_at(table, row, column));
  return values;
}

Values from_parts(const Block& table, int re, int im) {
  Values values = column_values(table, re);
  for (int i = 0; i < length(values); ++i) {
    const std::complex<double> imaginary = value_at(table, table.rows[i], im);
    if (values[i].imag() != 0 || imaginary.imag() != 0)
      reject(table.rows[i], "a real or imaginary part is complex itself; keep one column");
    values[i].imag(imaginary.real());
  }
  return values;
}

/// Of a table without a header, or of one with a name for each column.
int table_width(const Block& table) {
  if (!table.header.empty()) return length(table.header);
  const Row& first = table.rows[0];
  for (const Row& row : table.rows) {
    if (row.size() == first.size()) continue;
    all_values(table);
    reject(row, fmt::format("it has {} numbers, but {} has {}", row.size(), line_label(first.line),
                            first.size()));
  }
  return first.size();
}

/// Whether the ends of its lines mean nothing, so that it is one list.
bool is_one_list(const Block& table) {
  const Rows& rows = table.rows;
  const int width = rows[0].size();
  if (table.header.size() > 1) return false;
  const bool is_complex = std::ranges::all_of(rows[0].cells, is_written_complex);
  const bool is_bare = table.brackets == Brackets::none;
  if (rows.size() == 1)
    return !is_bare || width != 2 || std::ranges::any_of(rows[0].cells, is_written_complex);
  if (width == 1 && all_have(rows, 1)) return table.header.empty();
  // NumPy fills its lines, so equal short ones could be the rows of MATLAB or Julia.
  constexpr int full_line = 48;
  const bool is_full = rows[0].cells.back().text.end() - rows[0].cells[0].text.begin() >= full_line;
  if (!is_bare)
    return table.brackets == Brackets::single &&
           (!all_have(rows, width) || (is_full && (width > 2 || is_complex)));
  // SLEPc ends all lines but the last in a comma, and Fortran leaves the last one short.
  const auto goes_on = [&](const Row& row) {
    return row.size() == width &&
           (rows.back().size() < width ? width > 2 || is_complex : row.ends_in_separator);
  };
  return !rows.back().ends_in_separator && !is_whole(rows[0].cells[0].text) &&
         std::all_of(rows.begin(), rows.end() - 1, goes_on);
}

/// Two columns without names are the real and the imaginary parts, unless something says otherwise.
Values from_two_columns(const Block& table) {
  Words names;
  for (const std::string& name : table.header) names.push_back(join(words_of_name(name), " "));
  if (names == Words{"y", "x"}) return from_parts(table, 1, 0);
  const bool is_unnamed =
      names.empty() ||
      (names[0] == names[1] && (names[0].empty() || is_among(names[0], "v var x col column")));
  const Words above = words_of_name(table.heading);
  const auto part = [](const std::string& word) { return part_in(word).first; };
  if ((!is_unnamed && names != Words{"x", "y"}) ||
      std::ranges::any_of(table.rows[0].cells, is_written_complex) ||
      std::ranges::find(above, ComplexPart::imaginary, part) <
          std::ranges::find(above, ComplexPart::real, part))
    reject_layout(table, "the two columns may not be the real and the imaginary part");
  Values values = from_parts(table, 0, 1);
  if (!names.empty()) return values;
  if (table.rows.size() == 1 || table.brackets == Brackets::single)
    reject_layout(table, "two numbers on a line could be two real eigenvalues or one complex one");
  const auto is_count = [](const Row& row) { return is_whole(row.cells[0].text); };
  const auto is_grouped = [](const Row& row) {
    const std::string_view rest = row.cells[1].text;
    return !row.is_delimited && !has_any(row.cells[0].text, ".e") &&
           rest.data() == row.cells[0].text.end() + 1 &&
           rest.substr(0, rest.find('.')).size() == 3 && is_digit(rest[0]);
  };
  if (std::ranges::all_of(table.rows, is_grouped))
    reject_layout(table, "a space could group thousands");
  if (std::ranges::all_of(table.rows, is_count) && values.back().real() > values[0].real())
    reject_layout(table, "the first column could be an index or hold real parts");
  if (table.rows[0].entries() == Words{"0", "1"} && table.rows[1].cells[0].text != "0")
    reject_layout(table, "0 and 1 could be an eigenvalue or the header that pandas writes");
  if (values.size() == 2 &&
      (table.brackets != Brackets::none || values[0].imag() == values[1].real()))
    reject_two_by_two();
  return values;
}

/// Removes a first column that counts the rows. It could also hold real parts, unless it is printed
/// otherwise than the rest, or there are three columns.
void remove_count(Block& table, int width) {
  if (width < 2 || table.rows.size() < 2) return;
  const auto index_of = [&](const Row& row) { return printed_value(table, row, row.cells[0]); };
  const std::complex<double> first = index_of(table.rows[0]);
  for (int i = 0; i < length(table.rows); ++i) {
    if (index_of(table.rows[i]) != first + 1.0 * i || (first != 0.0 && first != 1.0)) return;
  }
  const auto is_fraction = [](const Row& row) {
    return has_any({row.cells[1].text.begin(), row.cells.back().text.end()}, ".ij(");
  };
  if (!counts_rows(table.rows) || std::ranges::none_of(table.rows, is_fraction))
    reject_layout(table, "the first column could be an index or hold real parts");
  remove_column(table, table.rows[0].cells[0].column);
}

/// With "(2,1) 0.5", as MATLAB, Octave, SciPy and deal.II print an entry, in three cells.
bool split_places(Block& table) {
  const auto has_place = [](const Row& row) {
    const std::string_view place = row.cells[0].text;
    return row.size() == 2 && place.starts_with('(') && place.find(',') < place.size() &&
           place.find_first_not_of("(0123456789, )") == std::string_view::npos &&
           row.cells[1].text.find(',') == std::string_view::npos;
  };
  if (!std::ranges::all_of(table.rows, has_place)) return false;
  table.header = {"row", "column", "value"};
  for (Row& row : table.rows) {
    const std::string_view place = row.cells[0].text.substr(1, row.cells[0].text.size() - 2);
    row.cells = {{place.substr(0, place.find(',')), 0},
                 {place.substr(place.find(',') + 1), 1},
                 {row.cells[1].text, 2}};
  }
  return true;
}

constexpr std::string_view names_of_rows = "i row rows";
constexpr std::string_view names_of_columns = "j col cols column";

std::optional<int> named_column(const Block& table, std::string_view names) {
  const auto found = std::ranges::find_if(
      table.header, [&](const std::string& name) { return is_among(canonical(name), names); });
  return found == table.header.end() ? std::nullopt
                                     : std::optional<int>(found - table.header.begin());
}

/// The indices count from 0 if one is 0, and else from 1. `nullopt` when they are no indices.
std::optional<SparseMatrix> from_triplets(const Block& table, int width) {
  const int row_column = named_column(table, names_of_rows).value_or(0);
  const int column_column = named_column(table, names_of_columns).value_or(1);
  const Values rows = column_values(table, row_column);
  const Values columns = column_values(table, column_column);
  double first = 1;
  double last = 0;
  for (const Values* indices : {&rows, &columns}) {
    for (const std::complex<double> index : *indices) {
      if (index != std::floor(std::abs(index)) || index.real() > spectrum_cell_limit)
        return std::nullopt;
      first = std::min(first, index.real());
      last = std::max(last, index.real());
    }
  }
  const auto [re, im] = named_parts(table.header).value_or(std::pair(2, 3));
  // Of the columns 0, 1 and 2, the values have the third.
  if (row_column == column_column ||
      (width == 4 && !table.header.empty() && !named_parts(table.header)))
    return std::nullopt;
  const Values values =
      width == 3 ? column_values(table, 3 - row_column - column_column) : from_parts(table, re, im);
  SparseMatrix matrix{std::lround(last - first) + 1, std::lround(last - first) + 1};
  for (int k = 0; k < length(values); ++k)
    matrix.entries.push_back({static_cast<int>(rows[k].real() - first),
                              static_cast<int>(columns[k].real() - first), values[k]});
  return matrix;
}

/// Whether each index up to the largest occurs. Otherwise nothing shows that they are indices.
bool uses_every_index(const SparseMatrix& matrix) {
  std::vector<bool> is_used(matrix.rows);
  for (const auto& entry : matrix.entries) is_used[entry.row] = is_used[entry.column] = true;
  return std::ranges::count(is_used, false) == 0;
}

}  // namespace

void reject_two_by_two() {
  throw TwoReadings(
      "2 x 2 real numbers could be an operator or the parts of two eigenvalues; give an operator "
      "with --matrix-file, and eigenvalues as a list such as [-1+2j, -3]");
}

Block printed_table(Blocks blocks) {
  // "dt = 0.1" is a title. "lambda = 0.1" could be one, unless all the lines are like it.
  const auto is_setting = [](const Block& block) {
    return block.brackets == Brackets::none && is_title(block.source);
  };
  std::erase_if(blocks, [&](const Block& block) {
    return is_setting(block) &&
           (!names_eigenvalues(block.name) || is_word(block.rows[0].cells[0].text));
  });
  if (blocks.empty()) throw InputError("it holds no numbers");
  Block table = std::move(blocks[0]);
  for (auto next = blocks.begin() + 1; next != blocks.end(); ++next) {
    const bool goes_on = next->name.empty()
                             ? !next->follows_title && !is_setting(table)
                             : words_of_name(next->name) == words_of_name(table.name);
    if (!goes_on || !names_eigenvalues(table.name) || table.brackets != Brackets::none ||
        next->brackets != Brackets::none || !next->factor_before.empty()) {
      reject(next->rows[0], fmt::format("these numbers may not belong to those of {}; keep one "
                                        "list, or put '#' before what is no data",
                                        line_label(table.rows[0].line)));
    }
    std::ranges::move(next->rows, std::back_inserter(table.rows));
  }
  // Without a header, a column of text could say that its rows are about different things.
  const auto has_parts = [](const Words& names) { return named_parts(names).has_value(); };
  const Row first = table.rows.size() > 1 ? table.rows[0] : Row();
  read_header(table, has_parts,
              [](std::string_view text) { return is_word(text) && !text.ends_with(')'); });
  for (const Cell& cell : table.header.empty() ? first.cells : std::vector<Cell>())
    printed_value(table, first, cell);
  return table;
}

Values printed_eigenvalues(Block table) {
  const Cell& first = table.rows[0].cells[0];
  if (table.rows.size() == 1 && table.rows[0].size() == 1 && first.text.starts_with('(') &&
      first.text.find(", ") < first.text.size() && table.brackets == Brackets::none)
    reject_layout(table, "this could be a tuple of two real eigenvalues or one complex one");
  if (const auto parts = named_parts(table.header))
    return from_parts(table, parts->first, parts->second);
  if (is_one_list(table)) return all_values(table);
  remove_count(table, table_width(table));
  // Beside complex eigenvalues, or beside what is known to be about them, one column is theirs.
  const Words& header = table.header;
  if (std::ranges::count_if(header, names_eigenvalues) == 1) {
    const int column =
        static_cast<int>(std::ranges::find_if(header, names_eigenvalues) - header.begin());
    const auto is_known = [](const std::string& name) {
      return names_eigenvalues(name) ||
             is_among(canonical(name), "residual error multiplicity abs");
    };
    if (is_written_complex(cell_in(table.rows[0], column)) || std::ranges::all_of(header, is_known))
      return column_values(table, column);
  }
  const int width = table_width(table);
  if (width == 1 && (header.empty() || part_in(header[0]).first != ComplexPart::imaginary))
    return column_values(table, 0);
  if (width == 2) return from_two_columns(table);
  all_values(table);
  reject_layout<InputError>(
      table, fmt::format("it is a table of {} x {} numbers; give an operator with --matrix-file",
                         table.rows.size(), width));
}

SparseMatrix without_zeros(const Values& values, long long width) {
  SparseMatrix matrix{std::ssize(values) / std::max(width, 1LL), width};
  for (int k = 0; k < length(values); ++k) {
    if (values[k] == 0.0) continue;
    require_range("the number of entries that are not 0", std::ssize(matrix.entries) + 1, 1,
                  limits::spectrum_points);
    matrix.entries.push_back({static_cast<int>(k / width), static_cast<int>(k % width), values[k]});
  }
  return matrix;
}

SparseMatrix printed_matrix(Block table) {
  const bool is_marked =
      split_places(table) || table.heading.find("type: sparse") < table.heading.size() ||
      (named_column(table, names_of_rows) && named_column(table, names_of_columns));
  Rows& rows = table.rows;
  // An index makes a square one column too wide. Fewer rows could be entries.
  if (length(rows) > 3 && table_width(table) == length(rows) + 1 && counts_rows(rows))
    remove_column(table, 0);
  const int width = table_width(table);
  // pandas numbers the columns from 0, also where it writes no index.
  if (length(rows) == width + 1 && rows[0].cells[0].text == "0" &&
      counts_rows(transposed({rows[0], rows[0]})))
    rows.erase(rows.begin());
  const int height = length(rows);
  const bool may_be_sparse =
      (width == 3 || width == 4) &&
      (is_marked || height != width || (table.brackets == Brackets::none && table.header.empty()));
  if (std::optional<SparseMatrix> sparse =
          may_be_sparse ? from_triplets(table, width) : std::nullopt) {
    const OperatorMatrix::Entry& first = sparse->entries[0];
    if (is_marked) return std::move(*sparse);
    if (first.value == height - 1.0 && first.row == sparse->rows - 1)
      reject(rows[0],
             "this could be an entry or the sizes; delete it, or put the banner '%%MatrixMarket "
             "matrix coordinate real general' above it");
    if (uses_every_index(*sparse) && height != width) return std::move(*sparse);
    const auto is_zero = [](const OperatorMatrix::Entry& entry) { return entry.value == 0.0; };
    if (uses_every_index(*sparse) && is_whole(rows[0].cells[0].text) &&
        std::ranges::none_of(sparse->entries, is_zero))
      reject(rows[0],
             "the lines could be the rows or the entries of a matrix; put rows in brackets, or "
             "entries under the header 'row col value'");
  }
  for (const Row& row : rows) {
    if (row.size() < width) reject(row, "a cell is empty; write 0 if that is meant");
  }
  return without_zeros(all_values(table), width);
}

}  // namespace sdckit::detail
