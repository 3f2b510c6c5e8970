// The sums that show whether a printed tableau was read, and typed, as it was meant.
#pragma once

#include <optional>
#include <string>

#include "sdckit/method.hpp"
#include "sdckit/number/text/printed_digits.hpp"

namespace sdckit::detail {

/// A, b and b_embedded, on which the method depends.
Numbers entries_of(const ButcherTableau& tableau);

class TableauSums {
 public:
  TableauSums(const ButcherTableau& tableau, std::optional<int> input_digits);

  /// Whether the sum of the entries is `target`, as far as their rounding can tell.
  bool sum_is(const Numbers& entries, const Number& target) const;
  /// The first row of A whose sum is not its entry of `c`, counted from 0.
  std::optional<int> first_mismatch(const Numbers& c) const;

 private:
  NumberMatrix A_;
  PrintedDigits printed_;
};

/// The sum of the entries, with enough digits to tell it from `other`.
std::string sum_text(const Numbers& entries, const Number& other);

/// Whether c differs from the row sums of A by design, as in Lobatto IIIB: the differences cancel
/// in the quadrature. Throws InputError for any other difference, which is a typo or a misreading.
bool has_own_nodes(const ButcherTableau& tableau, std::optional<int> input_digits);

}  // namespace sdckit::detail
