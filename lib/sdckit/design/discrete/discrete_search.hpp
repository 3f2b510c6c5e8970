// The search among sequences of finitely many letters: whole and half divisors, and nilpotent
// solutions.
#pragma once

#include "sdckit/design/screen/effort.hpp"
#include "sdckit/design/screen/screen.hpp"

namespace sdckit::detail {

class DiscreteSearch {
 public:
  DiscreteSearch(const Screen& screen, int sweeps, const Deadline& deadline);

  void add_solutions(const std::vector<Letter>& solutions) { solutions_ = solutions; }

  /// The best of all orderings of the divisors that cancel the stiff error, and of all sequences of
  /// whole divisors up to 2M, as far as those are few enough to list.
  std::vector<Candidate> best_listed() const;
  /// A sequence that cancels the stiff error, if K allows it, with random letters around that part.
  Sequence random_start(Random& random) const;
  /// The best that simulated annealing visits.
  Candidate anneal(Sequence start, Random& random) const;

 private:
  std::vector<Letter> cancelling_divisors() const;
  const Letter& random_letter(Random& random) const;
  void mutate(Sequence& sequence, Random& random) const;

  const Screen& screen_;
  int sweeps_;
  const Deadline& deadline_;
  /// 1, 2, …, 2M; and fractions between and below them.
  std::vector<Letter> whole_;
  std::vector<Letter> fractions_;
  std::vector<Letter> solutions_;
};

}  // namespace sdckit::detail
