// The contents of --node-file, --precond-file and --tableau-file. All three take raw bytes, and
// throw InputError with the line and the cause.
#pragma once

#include <string_view>

#include "sdckit/method.hpp"

namespace sdckit::detail {

Numbers read_nodes(std::string_view bytes);

/// A matrix per sweep for `size` nodes. A row of `size` numbers is a diagonal, unless it starts a
/// lower-triangular matrix.
std::vector<NumberMatrix> read_preconditioner(std::string_view bytes, int size);

ButcherTableau read_tableau(std::string_view bytes);

}  // namespace sdckit::detail
