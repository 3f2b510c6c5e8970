// Finds the parts of a Butcher tableau in a file that does not give them as labelled arrays.
#pragma once

#include "io/read/grammar/arrays.hpp"
#include "sdckit/number.hpp"

namespace sdckit::detail {

struct ButcherRows {
  /// Perhaps with c before each.
  Rows stages;
  /// b, and then any of c and the embedded weights.
  Rows vectors;
};

/// Throws InputError when no reading fits.
ButcherRows split_by_shape(Rows rows, Words& notes);

/// The arrays of each half, if the file holds an IMEX pair; where the names say so, the explicit
/// one is last. Otherwise empty.
std::vector<Arrays> split_pair(const Arrays& arrays);

/// Removes and returns the column c, if the rows start with one.
Numbers take_first_column(Rows& stages, const Row& b);

/// With zeros for blanks, for what a row leaves out at its end, and for a first row that is absent.
NumberMatrix stage_matrix(Rows stages, const Row& b);

/// Replaces entries such as "a[2,1] = 1/2" and "b3 = 1/6" by whole arrays, with zeros for those
/// that are not listed. Indices count from 0 when one of them is 0, and else from 1.
void gather_listing(Arrays& arrays);

}  // namespace sdckit::detail
