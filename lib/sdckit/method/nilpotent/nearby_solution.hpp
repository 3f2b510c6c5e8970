// Any real solution of the determinant system of MIN-SR-S, named by its first few digits.
#pragma once

#include "sdckit/method/nilpotent/nilpotent_diagonal.hpp"

namespace sdckit::detail {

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
