// Rows of numbers from what people save, print and paste. docs/input.md lists the forms.
#pragma once

#include <string_view>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {

struct NumberRow {
  int line = 0;
  Words numbers;
  /// The last name seen before it or on its line, in canonical form: "b" for "b = [1, 2]".
  std::string label;
  /// Whether a bar sets off its first number, as in a Butcher array.
  bool has_bar = false;
};

struct NumberRows {
  /// The canonical words of the last text line before the numbers.
  Words header;
  std::vector<NumberRow> rows;
};

enum class Comma { separates, is_decimal };

/// The readings that the punctuation allows, the likelier first. "0,5" allows both.
std::vector<Comma> comma_readings(std::string_view text);

/// Throws InputError, naming the line, for anything that is neither a number nor clearly no data.
NumberRows read_number_rows(std::string_view text, Comma comma);

}  // namespace sdckit::detail
