// A candidate of the search: exact text for the proof, and doubles for the screening.
#pragma once

#include <string>
#include <vector>

#include "sdckit/method/stiff_structure.hpp"

namespace sdckit::detail {

using Doubles = std::vector<double>;

/// The diagonal of one sweep.
struct Letter {
  /// As a -p text: "divisors:3/2", "diag:0.1,0.2", "min-sr-s" or "nilpotent:0.32,0.089".
  std::string text;
  Doubles entries;
  SweepKind kind{};
};

using Sequence = std::vector<Letter>;

Letter divisor_letter(const Doubles& nodes, const Rational& divisor);
/// The divisor that gives the last of the entries, rounded to `digits` significant digits.
Letter rounded_divisor_letter(const Doubles& nodes, const Doubles& entries, int digits);
/// With each entry rounded to `digits` significant digits.
Letter diagonal_letter(const Doubles& entries, int digits);

/// MIN-SR-S on the nodes of the method. Throws SolverError where it does not exist.
Letter min_sr_s_letter(Method method);

/// The shortest -p text of the whole sequence.
std::string precond_text(const Sequence& sequence);

bool has_only_divisors(const Sequence& sequence);
std::vector<SweepKind> kinds_of(const Sequence& sequence);

}  // namespace sdckit::detail
