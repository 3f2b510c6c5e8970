// MIN-SR-S: the increasing diagonal that makes K_S nilpotent.
#pragma once

#include <memory>
#include <optional>

#include "sdckit/method/nilpotent/nilpotent_diagonal.hpp"

namespace sdckit::detail {

/// Solves when first asked. Like a Rule, an object belongs to one thread at a time.
class MinSrS {
 public:
  MinSrS(SharedCollocation collocation, WarmStart warm_start)
      : collocation_(std::move(collocation)), warm_start_(warm_start) {}

  /// All M entries, proved to solve the system and to increase. Throws SolverError.
  const Reals& diagonal();

 private:
  SharedCollocation collocation_;
  WarmStart warm_start_;
  std::optional<NilpotentDiagonal> root_;
  PrecisionCache<Reals> enclosures_;
};

/// What the paper's procedure gives in double precision: M entries, each an exact double.
Reals approx_min_sr_s_in_double(const Collocation& collocation);

}  // namespace sdckit::detail
