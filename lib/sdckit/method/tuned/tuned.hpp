// The preconditioners `tuned` and `tuned-imex`, which have a sequence for each M and K.
#pragma once

#include <string_view>

#include "sdckit/collocation/collocation.hpp"

namespace sdckit::detail {

enum class TunedFor { stiff_problems, imex_steps };

/// The diagonals as after "diag:". Throws NoSuchMethod, with advice, for a size or for nodes
/// that have none.
std::string_view tuned_diagonals(std::string_view name, TunedFor purpose, const Collocation& nodes,
                                 int sweeps);

}  // namespace sdckit::detail
