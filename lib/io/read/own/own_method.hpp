// What a file that sdckit wrote says about its method.
#pragma once

#include <optional>
#include <string_view>

#include "io/read/own/own_results.hpp"
#include "sdckit/method.hpp"

namespace sdckit::detail {

struct OwnMethod {
  /// As in the file: "custom" stands for a user's nodes or matrices.
  MethodInfo info;
  bool has_update = false;
  /// False for the one sweep that `coeffs` writes by default for a constant preconditioner.
  bool states_sweeps = true;
  /// Then `info.precond` defines it exactly, where the rounded matrices would lose what was proved.
  bool is_design = false;
  /// Empty when the file has none.
  Numbers nodes{};
};

/// From the JSON or CSV of `coeffs`, or any output of `design` but its claims. Nothing for other
/// files.
std::optional<OwnMethod> read_own_method(const Contents& contents);

/// The preconditioner in a file that holds just a "divisors:…".
std::optional<std::string> read_lone_divisors(const Contents& contents);

/// Throws InputError for a table that `coeffs` scaled to another interval.
void require_unit_interval(const Contents& contents);

}  // namespace sdckit::detail
