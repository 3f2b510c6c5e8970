// The contents of --eigenvalue-file and --matrix-file. These may hold millions of numbers, which
// are read as doubles. Each function takes raw bytes, and throws InputError or LimitError with the
// cause.
#pragma once

#include <complex>

#include "sdckit/convergence.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

using Values = std::vector<std::complex<double>>;

struct EigenvalueFile {
  Values values;
  /// What was assumed.
  Words notes{};
};

/// From a .npy file, or from text: a list of real or complex numbers, or two columns.
EigenvalueFile read_eigenvalues(std::string_view bytes);

/// From Matrix Market, a .npy file, or text with a row on each line or in each bracket.
OperatorMatrix read_matrix(std::string_view bytes);

// The two forms of a file that those share.

struct NpyArray {
  std::vector<long long> shape;
  /// The last index runs fastest.
  Values values;
  bool is_complex = false;
};

/// `nullopt` when the bytes are no .npy file.
std::optional<NpyArray> read_npy(std::string_view bytes);

/// The numbers of a text, row by row.
struct PrintedValues {
  struct Row {
    int line = 0;
    int size = 0;
  };
  Values values;
  std::vector<Row> rows;
  /// Whether any number has an imaginary part written, even if that is 0.
  bool has_imaginary = false;
  /// Whether a list in brackets runs over several lines.
  bool is_wrapped = false;
  /// Whether MATLAB has broken its rows into blocks.
  bool has_column_blocks = false;
  /// The cells of the last line of text above the numbers, in canonical form.
  Words header;
};

PrintedValues read_printed_values(std::string text);

inline constexpr std::string_view real_part_names = "re real x wr";
inline constexpr std::string_view imaginary_part_names = "im imag imaginary y wi";

/// The column whose name holds one of the words of `names`, or −1.
int column_named(const Words& header, std::string_view names);

}  // namespace sdckit::detail
