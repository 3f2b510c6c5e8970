// Where the parts of a Butcher tableau are, when only the layout of the rows says so.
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

/// Removes and returns the column c, if the rows start with one.
Numbers take_first_column(Rows& stages, const Row& b);

/// With zeros for blanks, for what a row leaves out at its end, and for a first row that is absent.
NumberMatrix stage_matrix(Rows stages, const Row& b);

}  // namespace sdckit::detail
