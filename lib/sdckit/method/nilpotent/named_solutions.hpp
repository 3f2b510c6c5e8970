// The solutions that -p can name. Each has all M entries, and makes K_S nilpotent.
#pragma once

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

/// Solves when first asked. Like a Rule, an object belongs to one thread at a time.
class NearbySolution {
 public:
  /// `guess` has all M entries.
  NearbySolution(SharedCollocation collocation, const Reals& guess);

  /// All M entries, proved to solve the system. Throws SolverError unless Newton's method finds a
  /// solution whose entries are within a tenth of the guessed ones.
  Reals diagonal();

 private:
  SharedCollocation collocation_;
  std::vector<double> start_;
  std::optional<NilpotentDiagonal> root_;
};

}  // namespace sdckit::detail
