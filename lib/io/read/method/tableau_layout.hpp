// Finds the parts of a Butcher tableau in a file that does not give them as labelled arrays.
#pragma once

#include "io/read/method/arrays.hpp"
#include "sdckit/number.hpp"

namespace sdckit::detail {

struct ButcherRows {
  /// Perhaps with c before each.
  Rows stages;
  /// b, and any of c and the embedded weights.
  Rows vectors;
  /// Whether a name, or the blank under c, shows that the first of those is b.
  bool is_marked = false;
};

/// Throws InputError when no reading fits.
ButcherRows split_by_shape(Rows rows);

/// The arrays of each half, if the file holds an IMEX pair; where the names say so, the explicit
/// one is last. Otherwise empty.
std::vector<Arrays> split_pair(const Arrays& arrays);

/// Whether the rows start with the column c. `nullopt` when they can be read both ways.
std::optional<bool> starts_with_nodes(const Rows& stages, const Row& b);

/// With zeros for blanks, for what a row leaves out at its end, and for a first row that is absent.
/// The rows hold no c, and A starts in the column `origin`.
NumberMatrix stage_matrix(Rows stages, const Row& b, int origin);

}  // namespace sdckit::detail
