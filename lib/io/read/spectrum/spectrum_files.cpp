#include "io/read/spectrum/spectrum_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>

#include "io/read/input_text.hpp"

namespace sdckit::detail {
namespace {

constexpr const char* use_matrix_file = "; give the operator itself with --matrix-file";

std::string text_of(std::string_view bytes) {
  if (bytes.starts_with("PK\x03\x04"))
    throw InputError(
        "this is a spreadsheet or a .npz archive; save it as text or .npy, or a sparse matrix with "
        "scipy.io.mmwrite");
  return decode_text(bytes);
}

bool is_matrix_market(std::string_view text) {
  return canonical(trimmed(text).substr(0, 14)) == "%%matrixmarket";
}

/// Whether the first of `width` columns counts the rows, from 0 or from 1.
bool starts_with_index(const Values& values, int width) {
  for (int i = 0; i * width < length(values); ++i) {
    if (values[i * width] != values[0] + 1.0 * i) return false;
  }
  return length(values) > width && (values[0] == 0.0 || values[0] == 1.0);
}

Values from_columns(const Values& values, int width, int re, int im) {
  Values result;
  for (auto row = values.begin(); row != values.end(); row += width)
    result.push_back(im < 0 ? row[re] : std::complex(row[re].real(), row[im].real()));
  return result;
}

EigenvalueFile from_table(const PrintedValues& printed, int width) {
  const Values& values = printed.values;
  const Words& header = printed.header;
  // An index column may have no name.
  const int unnamed = width - length(header);
  const bool has_names = unnamed == 0 || (unnamed == 1 && starts_with_index(values, width));
  const int re = has_names ? column_named(header, real_part_names) : -1;
  const int im = has_names ? column_named(header, imaginary_part_names) : -1;
  if (re >= 0 && im >= 0 && !printed.has_imaginary)
    return {from_columns(values, width, re + unnamed, im + unnamed)};
  const bool is_named_index =
      unnamed == 0 && (header[0].empty() || is_among(header[0], "index i j k n no nr mode id"));
  const int first = is_named_index || starts_with_index(values, width) ? 1 : 0;
  EigenvalueFile file;
  if (first == 1 && !is_named_index)
    file.notes.emplace_back("took the first column to count the rows");
  if (width - first > (printed.has_imaginary ? 1 : 2)) {
    throw InputError(fmt::format(
        "it is a table of {} columns; keep the eigenvalues alone, or name two columns re and im{}",
        width, length(values) == width * width ? use_matrix_file : ""));
  }
  const bool is_pair = width - first == 2;
  if (is_pair) file.notes.emplace_back("took the two columns as real and imaginary parts");
  file.values = from_columns(values, width, first, is_pair ? first + 1 : -1);
  return file;
}

class MarketReader {
 public:
  explicit MarketReader(std::string_view text) : rest_(text) {}

  OperatorMatrix read() {
    next_line(true);
    const Words banner = split_words(canonical(line_));
    if (banner.size() < 5 || banner[1] != "matrix")
      reject("the banner needs 'matrix', a format, a field and a symmetry");
    const bool is_dense = find_name("format", banner[2], {"coordinate", "array"}) == 1;
    if (banner[3] == "pattern") reject("a pattern has no values");
    const bool is_complex =
        find_name("field", banner[3], {"complex", "real", "integer", "double"}) == 0;
    const int symmetry =
        find_name("symmetry", banner[4], {"general", "symmetric", "skew-symmetric", "hermitian"});
    if (!next_line()) throw InputError("it holds no numbers");
    const long long size = whole_number(0, 1'000'000'000);
    require_square(size, whole_number(0, 1'000'000'000));
    // A dense matrix with a symmetry lists its columns from the diagonal on, or from below it.
    const int below = symmetry == 2 ? 1 : 0;
    const long long count =
        !is_dense ? whole_number(0, 1LL << 40)
                  : (symmetry == 0 ? size * size : size * (size + 1) / 2 - below * size);
    require_range("the number of entries", count, 0, limits::spectrum_points);
    OperatorMatrix matrix{static_cast<int>(size)};
    int row = below;
    int column = 0;
    for (long long i = 0; i < count; ++i) {
      if (!next_line())
        throw InputError(fmt::format("it ends after {} of its {} entries", i, count));
      if (!is_dense) row = static_cast<int>(whole_number(1, size) - 1);
      if (!is_dense) column = static_cast<int>(whole_number(1, size) - 1);
      std::complex<double> value = number();
      if (is_complex) value.imag(number());
      if (!trimmed(line_).empty()) reject("the entry has too many numbers");
      matrix.entries.push_back({row, column, value});
      if (symmetry != 0 && row != column)
        matrix.entries.push_back(
            {column, row, symmetry == 3 ? std::conj(value) : (symmetry == 2 ? -value : value)});
      if (!is_dense || ++row < size) continue;
      ++column;
      row = symmetry == 0 ? 0 : column + below;
    }
    if (next_line())
      reject(fmt::format("there are more than the {} entries that it announces", count));
    return matrix;
  }

  static void require_square(long long rows, long long columns) {
    if (rows != columns)
      throw InputError(fmt::format("the matrix is {} x {}, which is not square", rows, columns));
    require_range("the number of rows", rows, 1, limits::matrix_rows);
  }

 private:
  [[noreturn]] void reject(const std::string& cause) const {
    throw InputError(line_label(line_number_) + ": " + cause);
  }

  bool next_line(bool takes_comment = false) {
    while (!rest_.empty()) {
      const std::size_t end = std::min(rest_.find('\n'), rest_.size());
      line_ = trimmed(rest_.substr(0, end));
      rest_.remove_prefix(std::min(end + 1, rest_.size()));
      ++line_number_;
      if (!line_.empty() && (takes_comment || line_[0] != '%')) return true;
    }
    return false;
  }

  double number() {
    line_ = trimmed(line_);
    if (line_.empty()) reject("a number is missing");
    std::string word(line_.substr(0, line_.find_first_of(" \t")));
    line_.remove_prefix(word.size());
    std::ranges::replace_if(
        word, [](char c) { return c == 'D' || c == 'd'; }, 'e');
    double value = 0;
    const auto [end, error] =
        std::from_chars(word.data() + (word[0] == '+' ? 1 : 0), word.data() + word.size(), value);
    if (error != std::errc() || end != word.data() + word.size() || !std::isfinite(value))
      reject(quote(word) + " is not a finite number");
    return value;
  }

  long long whole_number(long long low, long long high) {
    const double value = number();
    if (value != std::floor(value) || value < static_cast<double>(low) ||
        value > static_cast<double>(high))
      reject(fmt::format("{} must be a whole number from {} to {}", value, low, high));
    return static_cast<long long>(value);
  }

  std::string_view rest_;
  std::string_view line_;
  int line_number_ = 0;
};

OperatorMatrix dense_matrix(const Values& values, long long rows, long long columns) {
  MarketReader::require_square(rows, columns);
  OperatorMatrix matrix{static_cast<int>(rows)};
  for (int i = 0; i < length(values); ++i) {
    if (values[i] != 0.0) matrix.entries.push_back({i / matrix.size, i % matrix.size, values[i]});
    require_range("the number of entries that are not 0", std::ssize(matrix.entries), 0,
                  limits::spectrum_points);
  }
  return matrix;
}

}  // namespace

EigenvalueFile read_eigenvalues(std::string_view bytes) {
  if (std::optional<NpyArray> array = read_npy(bytes)) {
    const std::vector<long long>& shape = array->shape;
    if (array->values.empty()) throw InputError("it holds no numbers");
    require_range("the number of eigenvalues", std::ssize(array->values), 1,
                  limits::spectrum_points);
    if (shape.empty() || std::ranges::max(shape) == std::ssize(array->values))
      return {std::move(array->values)};
    if (shape.size() == 2 && shape[1] == 2 && !array->is_complex)
      return {from_columns(array->values, 2, 0, 1),
              {"took the two columns as real and imaginary parts"}};
    throw InputError(fmt::format("the array has the shape ({}), which is no list{}",
                                 fmt::join(shape, ", "),
                                 shape[0] == shape[1] ? use_matrix_file : "; flatten it"));
  }
  std::string text = text_of(bytes);
  if (is_matrix_market(text))
    throw InputError(std::string("this is a Matrix Market file") + use_matrix_file);
  PrintedValues printed = read_printed_values(std::move(text));
  const std::vector<PrintedValues::Row>& rows = printed.rows;
  const int width = rows[0].size;
  const auto odd = std::ranges::find_if(rows, [&](const auto& row) { return row.size != width; });
  const bool is_named_pair =
      length(printed.header) == width && column_named(printed.header, "im imag imaginary") >= 0;
  if (printed.is_wrapped || printed.has_column_blocks || (rows.size() == 1 && !is_named_pair) ||
      (width == 1 && odd == rows.end())) {
    const bool is_doubtful = printed.values.size() == 2 && width == 2 && !printed.has_imaginary;
    return {std::move(printed.values),
            is_doubtful ? Words{"took it as two real eigenvalues; write one complex value as -1+2j"}
                        : Words()};
  }
  if (odd != rows.end())
    throw InputError(fmt::format("{} has {} numbers, but {} has {}", line_label(odd->line),
                                 odd->size, line_label(rows[0].line), width));
  return from_table(printed, width);
}

OperatorMatrix read_matrix(std::string_view bytes) {
  if (const std::optional<NpyArray> array = read_npy(bytes)) {
    if (array->shape.size() != 2)
      throw InputError(fmt::format(
          "the array has the shape ({}), which is not square; a list goes with --eigenvalue-file",
          fmt::join(array->shape, ", ")));
    return dense_matrix(array->values, array->shape[0], array->shape[1]);
  }
  std::string text = text_of(bytes);
  if (is_matrix_market(text)) return MarketReader(text).read();
  PrintedValues printed = read_printed_values(std::move(text));
  if (printed.has_column_blocks)
    throw InputError(
        "MATLAB has broken the matrix into blocks of columns; write it with writematrix");
  const std::vector<PrintedValues::Row>& rows = printed.rows;
  for (const PrintedValues::Row& row : rows) {
    if (row.size != rows[0].size)
      throw InputError(fmt::format("the matrix is not square: {} has {} numbers, but {} has {}",
                                   line_label(row.line), row.size, line_label(rows[0].line),
                                   rows[0].size));
  }
  return dense_matrix(printed.values, length(rows), rows[0].size);
}

}  // namespace sdckit::detail
