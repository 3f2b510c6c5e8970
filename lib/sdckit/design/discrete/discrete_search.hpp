// The search without gradients: among exact sweeps first, and then by refining their numbers.
#pragma once

#include "sdckit/design/screen/screen.hpp"
#include "sdckit/design/screen/sequence.hpp"

namespace sdckit::detail {

class DiscreteSearch {
 public:
  DiscreteSearch(const Screen& screen, int sweeps, const Deadline& deadline);

  void add_solutions(const std::vector<DiagonalSweep>& solutions) { solutions_ = solutions; }

  /// The best of all orderings of the divisors that cancel the stiff error, and of all sequences of
  /// whole divisors up to 2M, as far as those are few enough to list.
  std::vector<Candidate> best_listed() const;
  /// A sequence that cancels the stiff error, if K allows it, with random choices around that part.
  Sequence random_start(Random& random) const;
  /// The best that simulated annealing visits.
  Candidate anneal(Sequence start, Random& random) const;

 private:
  std::vector<DiagonalSweep> cancelling_divisors() const;
  const DiagonalSweep& random_sweep(Random& random) const;
  void mutate(Sequence& sequence, Random& random) const;

  const Screen& screen_;
  int sweeps_;
  const Deadline& deadline_;
  /// 1, 2, …, 2M; and fractions between and below them.
  std::vector<DiagonalSweep> whole_;
  std::vector<DiagonalSweep> fractions_;
  std::vector<DiagonalSweep> solutions_;
};

/// MIN-SR-S, and the other positive solutions of its determinant system: all of them for up to
/// seven nodes that are not 0.
std::vector<DiagonalSweep> nilpotent_sweeps(const Method& method, const Deadline& deadline);

enum class Freedom { divisors, diagonals };

/// Varies the sweeps on which no equality depends, and rounds them to the fewest digits beyond
/// which the rank falls by less than `least_gain`.
Candidate refine(const Candidate& start, Freedom freedom, const Screen& screen,
                 const Deadline& deadline, double least_gain = worthwhile_gain);

}  // namespace sdckit::detail
