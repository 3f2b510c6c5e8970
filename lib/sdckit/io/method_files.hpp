// The contents of --node-file, --precond-file and --tableau-file. All three take raw bytes, and
// throw InputError with the line and the cause.
#pragma once

#include <optional>
#include <string_view>

#include "sdckit/method.hpp"

namespace sdckit::detail {

Numbers read_nodes(std::string_view bytes);

/// A matrix per sweep for `size` nodes. A row of `size` numbers is a diagonal, unless it starts a
/// lower-triangular matrix.
std::vector<NumberMatrix> read_preconditioner(std::string_view bytes, int size);

/// The exact -p text in what `design` wrote, as JSON, CSV or text, or a lone "divisors:…". Nothing
/// for other files.
std::optional<std::string> read_precond_text(std::string_view bytes);

ButcherTableau read_tableau(std::string_view bytes);

}  // namespace sdckit::detail
