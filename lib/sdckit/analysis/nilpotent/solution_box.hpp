// Proves that a solution of a MinorSystem lies near a point, and that such solutions differ.
#pragma once

#include <optional>

#include "sdckit/method/nilpotent/minor_system.hpp"

namespace sdckit::detail {

/// The y with |y_i − centre_i| ≤ radius·|centre_i|, which are proved to hold a simple solution.
struct SolutionBox {
  /// Empty for no box.
  Unknowns centre{};
  double radius = 0;
  /// Either answer is proved.
  bool is_real = false;
};

/// `nullopt` when no simple solution can be proved close to `y`.
std::optional<SolutionBox> certify(const MinorSystem& system, const Unknowns& y);

/// The indices of all pairs of boxes that are not proved to be disjoint, the lower one first.
std::vector<std::pair<int, int>> overlaps(const std::vector<SolutionBox>& boxes);

/// The certificate: whether the boxes hold n! different solutions, so that there is no other.
bool holds_every_solution(const MinorSystem& system, const std::vector<SolutionBox>& boxes);

}  // namespace sdckit::detail
