// The formats in which eigenvalues and matrices come.
#pragma once

#include "io/read/grammar/blocks.hpp"
#include "io/read/spectrum/spectrum_files.hpp"

namespace sdckit::detail {

struct NpyArray {
  std::vector<long long> shape;
  /// The last index runs fastest. None is NaN, unless its other part is infinite.
  Values values;
  bool is_complex = false;
};

/// `nullopt` when the bytes are no .npy file.
std::optional<NpyArray> read_npy(std::string_view bytes);

/// Of any shape.
struct SparseMatrix {
  long long rows = 0;
  long long columns = 0;
  std::vector<OperatorMatrix::Entry> entries{};
};

/// `nullopt` when the text has no banner of Matrix Market.
std::optional<SparseMatrix> read_market(std::string_view text);

/// Moves past the number, "inf" or "nan" that starts the text. It has no sign. What is too small
/// for a double is 0, and what is too large is an InputError.
std::optional<double> take_double(std::string_view& text);

/// A real or complex number as programs print it, times the factor that MATLAB prints above its
/// block. Throws InputError with the line.
std::complex<double> printed_value(const Block& block, const Row& row, const Cell& cell);

/// The one block that holds the numbers, with its header read.
Block printed_table(Blocks blocks);

/// From a list, from two columns, or from the columns that a header names.
Values printed_eigenvalues(Block table);

/// From its rows, or from a row, a column and a value on each line.
SparseMatrix printed_matrix(Block table);

/// From `width` values in each row.
SparseMatrix without_zeros(const Values& values, long long width);

/// Throws InputError for a real 2 × 2 array, which could be an operator or two eigenvalues.
[[noreturn]] void reject_two_by_two();

}  // namespace sdckit::detail
