// A candidate of the search: exact text for the proof, and doubles for the screening.
#pragma once

#include <string>
#include <vector>

#include "sdckit/kernel/points.hpp"
#include "sdckit/method/stiff_structure.hpp"

namespace sdckit::detail {

/// The diagonal of one sweep.
struct DiagonalSweep {
  /// As a -p text: "divisors:3/2", "diag:0.1,0.2", "min-sr-s" or "nilpotent:0.32,0.089".
  std::string text;
  Doubles entries;
  SweepKind kind{};
};

using Sequence = std::vector<DiagonalSweep>;

DiagonalSweep divisor_sweep(const Doubles& nodes, const Rational& divisor);
/// The divisor that gives the last of the entries, rounded to `digits` significant digits.
DiagonalSweep rounded_divisor_sweep(const Doubles& nodes, const Doubles& entries, int digits);
/// With each entry rounded to `digits` significant digits.
DiagonalSweep diagonal_sweep(const Doubles& entries, int digits);

/// MIN-SR-S on the nodes of the method. Throws SolverError where it does not exist.
DiagonalSweep min_sr_s_sweep(Method method);

/// The shortest -p text of the whole sequence.
std::string precond_text(const Sequence& sequence);

bool has_only_divisors(const Sequence& sequence);
std::vector<SweepKind> kinds_of(const Sequence& sequence);

}  // namespace sdckit::detail
