// Every diagonal D that makes K_S = I − D⁻¹Q nilpotent. See docs/paper.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sdckit/evidence.hpp"
#include "sdckit/method.hpp"

namespace sdckit {

struct NilpotentOptions {
  NumberFormat format{};
  /// Only search for real solutions, from this many starts. That is always so for more than 9 nodes
  /// that are not 0, by default with 2000.
  std::optional<int> starts{};
  /// Whether to find RealSolution::max_rho_imaginary and max_rho_real.
  bool with_radii = true;
};

/// A real diagonal that is proved to make K_S nilpotent.
struct RealSolution {
  /// All M entries, correctly rounded.
  Numbers diagonal{};
  /// A text for Method::precond that stands for exactly this solution.
  std::string precond{};
  /// Whether each entry is above the one before.
  bool is_increasing = false;
  bool is_min_sr_s = false;
  /// Those of "vdhs", "min3" and "min" to which it is the nearest solution, if that is within 10%.
  std::vector<std::string> beside{};
  /// As in WorstRadii. They may be "inf".
  Number max_rho_imaginary{};
  Number max_rho_real{};
};

struct NilpotentReport {
  /// Only its nodes have a meaning.
  MethodInfo method{};
  /// How many different solutions are proved to exist, complex ones included.
  int solutions = 0;
  /// In the order of their entries.
  std::vector<RealSolution> real{};
  int increasing_solutions = 0;
  /// Whether it is proved that there are no others. If not, `reason` says why.
  bool complete = false;
  std::string reason{};
  /// For the counts, the digits, and `complete` where that is true.
  Evidence evidence = Evidence::proved;
  /// For the radii, which are only sampled for M > 12.
  Evidence radius_evidence = Evidence::proved;
};

/// Uses only the nodes of `method`, of which there may be 16. With n nodes that are not 0, it
/// follows n! paths on all threads: about a second for n = 7, and minutes for n = 9.
NilpotentReport nilpotent(const Method& method, const NilpotentOptions& options = {});

}  // namespace sdckit
