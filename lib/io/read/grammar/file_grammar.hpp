// The grammar of a file of numbers. docs/input.md shows the forms.
//
//   file      = { statement }
//   statement = label ("=" | ":") rows | name rows | rows
//   label     = { word } name { "[" index { "," index } "]" }
//
// Rows without a label continue the array before them. Lines of text are passed over.
#pragma once

#include "io/read/grammar/arrays.hpp"
#include "io/read/grammar/tokens.hpp"

namespace sdckit::detail {

/// Each array has rows. Variables that were used, and counts such as "M = 4", are left out.
/// Throws InputError, naming the line, for anything that is neither a number nor clearly no data.
Arrays read_arrays(const Tokens& tokens);

}  // namespace sdckit::detail
