// What the results `within_rounding` share. See docs/input.md.
#pragma once

#include <string>

#include "sdckit/evidence.hpp"

namespace sdckit {

struct InputRounding {
  /// The most significant digits that an entry was taken to have.
  int digits = 0;
  /// For example "the tableau is rounded to double precision".
  std::string assumed;
  /// One sentence, where the results differ from those for the digits as given. Otherwise empty.
  std::string note;
  /// `numerical`, since rounding is a tolerance. `undecided` when a solver failed: the note then
  /// says so, and the results mean nothing. Also when the digits cannot tell a verdict on
  /// stability.
  Evidence evidence = Evidence::undecided;
};

}  // namespace sdckit
