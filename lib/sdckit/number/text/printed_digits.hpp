// How far printed numbers may be from those that were meant. docs/input.md gives the rules. Long
// fractions count as rounded if some denominator has a factor above 10⁷ with no prime below 100.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "sdckit/number.hpp"
#include "sdckit/number/real.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

struct PrintedNumber {
  /// Without the digits that padding added.
  Rational value;
  Rational radius;
};

struct PrintedDigits {
  /// By their text. Exact numbers are left out.
  std::map<std::string, PrintedNumber> rounded;
  /// The most significant digits that one of them has.
  int digits = 0;
  /// For example "doubles" or "4 digits".
  std::string kind;

  /// The sum of the radii of the numbers in an entry.
  Rational radius_of(const Number& entry) const;
};

/// For the entries of one table, whose longest show how all were printed. `digits` replaces the
/// guess, and 0 makes every entry exact.
PrintedDigits printed_digits(const Numbers& entries, std::optional<int> digits);

/// Whether each printed entry is the exact one, rounded as the table is. Entries `beside` them may
/// show more of its digits.
bool are_rounded_from(const Reals& exact, const Numbers& printed, const Numbers& beside = {});

}  // namespace sdckit::detail
