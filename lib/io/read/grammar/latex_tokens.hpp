#pragma once

#include "io/read/grammar/tokens.hpp"

namespace sdckit::detail {

/// The same numbers without LaTeX's commands: an array becomes a list in brackets with ';' after
/// each row, and \frac and \sqrt become arithmetic.
Tokens without_latex(Tokens tokens);

}  // namespace sdckit::detail
