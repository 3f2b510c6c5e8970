// The search without gradients. It tries
// 1. all orders of the divisors 1, …, M, and all sequences of whole divisors up to 2M, as far as
//    those are few enough to list;
// 2. simulated annealing over whole and half divisors, and the positive diagonals with a nilpotent
//    K_S, all of which are known for up to seven nodes that are not 0;
// 3. NLopt on real divisors, then on general diagonals, rounded to the fewest digits that keep the
//    gain.
// Steps 2 and 3 repeat. Rounded decimals cannot meet an equation, so nilpotency is sought only in
// forms that prove it.
#include <algorithm>
#include <cmath>

#include "sdckit/design/searches.hpp"

namespace sdckit::detail {
namespace {

/// With an objective and a proved result, the search ends after this many cycles without a gain.
constexpr int patience = 3;
constexpr double most_listed = 400'000;
constexpr int kept_listed = 32;

/// In an ordering each choice occurs once, and the last one repeats.
enum class Listing { orderings, all_sequences };

/// The sequence whose choices are the digits of `index`.
Sequence spelled(int index, std::vector<const DiagonalSweep*> choices, int sweeps,
                 Listing listing) {
  Sequence sequence;
  while (length(sequence) < sweeps && !choices.empty()) {
    const int digit = index % length(choices);
    index /= length(choices);
    sequence.push_back(*choices[digit]);
    if (listing == Listing::orderings) choices.erase(choices.begin() + digit);
  }
  sequence.resize(sweeps, DiagonalSweep(sequence.back()));
  return sequence;
}

/// Sequences of whole divisors, half divisors and nilpotent solutions.
class ExactSequences {
 public:
  ExactSequences(const Screen& screen, int sweeps, const Deadline& deadline)
      : screen_(screen), sweeps_(sweeps), deadline_(deadline) {
    const Doubles& nodes = screen.rule().nodes;
    for (int c = 1; c <= 2 * length(nodes); ++c) {
      whole_.push_back(divisor_sweep(nodes, c));
      fractions_.push_back(divisor_sweep(nodes, Rational(2 * c - 1, 2)));
    }
    for (const int quarters : {1, 3, 5, 7})
      fractions_.push_back(divisor_sweep(nodes, Rational(quarters, 4)));
  }

  void add_solutions(const std::vector<DiagonalSweep>& solutions) { solutions_ = solutions; }

  /// The best of all orderings of the divisors that cancel the stiff error, and of all sequences of
  /// whole divisors.
  std::vector<Candidate> best_listed() const {
    std::vector<Candidate> best;
    for (const Listing listing : {Listing::orderings, Listing::all_sequences}) {
      const bool reuse = listing == Listing::all_sequences;
      const std::vector<DiagonalSweep> alphabet = reuse ? whole_ : cancelling_divisors();
      std::vector<const DiagonalSweep*> choices(alphabet.size());
      std::ranges::transform(alphabet, choices.begin(),
                             [](const DiagonalSweep& sweep) { return &sweep; });
      double count = 1;
      for (int k = 0; k < sweeps_; ++k)
        count *= reuse ? length(choices) : std::max(1, length(choices) - k);
      if (count > most_listed) continue;
      std::vector<std::pair<double, int>> ranks(static_cast<std::size_t>(count));
      parallel_for(length(ranks), [&](int i) {
        ranks[i] = {deadline_.has_passed()
                        ? HUGE_VAL
                        : screen_.score(spelled(i, choices, sweeps_, listing)).rank(),
                    i};
      });
      std::ranges::sort(ranks);
      for (int i = 0; i < std::min(kept_listed, length(ranks)); ++i)
        best.push_back(screen_.candidate(spelled(ranks[i].second, choices, sweeps_, listing)));
    }
    return best;
  }

  /// A sequence that cancels the stiff error, if K allows it, with random choices around that part.
  Sequence random_start(Random& random) const {
    Sequence sequence = cancelling_divisors();
    random.shuffle(sequence);
    if (!solutions_.empty() && random.below(4) == 0)
      std::ranges::fill(sequence, random.pick(solutions_));
    sequence.resize(std::min(sweeps_, length(sequence)));
    const bool may_interrupt = has_only_divisors(sequence);
    while (length(sequence) < sweeps_) {
      const int place =
          may_interrupt ? random.below(length(sequence) + 1) : random.below(2) * length(sequence);
      sequence.insert(sequence.begin() + place, random.pick(whole_));
    }
    return sequence;
  }

  /// The best that simulated annealing visits.
  Candidate anneal(Sequence start, Random& random) const {
    // A gain in the objective counts more than one in the excess, and any feasible sequence is
    // best.
    constexpr double objective_weight = 10;
    constexpr double feasible_bonus = 1000;
    // A tiny excess near z = 0 is no easier to remove than a small one, so it must not look better.
    constexpr double small_excess = 1e-4;
    constexpr int steps_per_pair_of_sweeps = 60;
    constexpr double first_temperature = 0.5;
    const auto energy = [](Score score) {
      if (score.is_feasible()) return objective_weight * score.rank() - feasible_bonus;
      score.excess += small_excess;
      return score.rank();
    };
    Candidate current = screen_.candidate(std::move(start));
    Candidate best = current;
    const int steps = steps_per_pair_of_sweeps * sweeps_ * sweeps_;
    for (int step = 0; step < steps && !deadline_.has_passed(); ++step) {
      Sequence changed = current.sequence;
      mutate(changed, random);
      Candidate next = screen_.candidate(std::move(changed));
      const double temperature = first_temperature * (steps - step) / steps;
      if (energy(next.score) <= energy(current.score) - temperature * std::log(1 - random.share()))
        current = std::move(next);
      if (energy(current.score) < energy(best.score)) best = current;
    }
    return best;
  }

 private:
  std::vector<DiagonalSweep> cancelling_divisors() const {
    return {whole_.begin() + screen_.rule().explicit_stages, whole_.begin() + screen_.rule().size};
  }

  /// One in eight is a nilpotent solution, two are fractions, and the rest are whole divisors.
  const DiagonalSweep& random_sweep(Random& random) const {
    const int choice = random.below(8);
    if (choice == 0 && !solutions_.empty()) return random.pick(solutions_);
    return random.pick(choice < 3 ? fractions_ : whole_);
  }

  /// Swaps two sweeps, moves one, replaces one, or both replaces and moves one.
  void mutate(Sequence& sequence, Random& random) const {
    const auto first = sequence.begin() + random.below(sweeps_);
    const auto second = sequence.begin() + random.below(sweeps_);
    const int move = random.below(5);
    if (move == 0) {
      std::iter_swap(first, second);
    } else if (move > 1) {
      *first = random_sweep(random);
    }
    if (move == 1 || move == 2) {
      if (first < second) std::rotate(first, first + 1, second + 1);
      if (second < first) std::rotate(second, first, first + 1);
    }
  }

  const Screen& screen_;
  int sweeps_;
  const Deadline& deadline_;
  /// 1, 2, …, 2M; and fractions between and below them.
  std::vector<DiagonalSweep> whole_;
  std::vector<DiagonalSweep> fractions_;
  std::vector<DiagonalSweep> solutions_;
};

void add_nilpotent_solutions(const Search& search, ExactSequences& exact) {
  const Phase phase(search.standings.status("solutions of the determinant system"));
  const std::vector<DiagonalSweep> solutions = nilpotent_sweeps(search.method, search.deadline);
  exact.add_solutions(solutions);
  std::vector<Candidate> constant;
  constant.reserve(solutions.size());
  for (const DiagonalSweep& sweep : solutions)
    constant.push_back(search.screen.candidate(Sequence(search.scheme.sweeps(), sweep)));
  search.standings.absorb(std::move(constant));
}

/// In the first and the last round, a quarter of the tasks start from one of the best so far.
void run_cycle(const Search& search, ExactSequences& exact, int cycle) {
  Standings& standings = search.standings;
  const std::vector<Candidate>& pool = standings.pool();
  const auto revisits = [&](int task) { return task % 4 == 0 && !pool.empty(); };
  std::vector<Candidate> current =
      standings.round("rational divisors", [&](int task, Random& random) {
        return exact.anneal(
            revisits(task) ? random.pick(pool).sequence : exact.random_start(random), random);
      });
  if (standings.is_over()) return;
  current = standings.round("real divisors", [&](int task, Random&) {
    return refine(current[task], Freedom::divisors, search.screen, search.deadline);
  });
  if (standings.is_over() || search.options.divisors_only) return;
  if (cycle == 0) add_nilpotent_solutions(search, exact);
  if (standings.is_over()) return;
  standings.round("general diagonals", [&](int task, Random& random) {
    Candidate start = revisits(task) ? random.pick(pool) : current[task];
    if (task % 4 == 1) start = search.screen.candidate(exact.random_start(random));
    return refine(start, Freedom::diagonals, search.screen, search.deadline);
  });
}

}  // namespace

void search_without_gradients(const Search& search, std::vector<Candidate> given) {
  ExactSequences exact(search.screen, search.scheme.sweeps(), search.deadline);
  if (search.options.divisors_only)
    std::erase_if(given, [](const Candidate& each) { return !has_only_divisors(each.sequence); });
  const Phase phase(search.standings.status("orderings and whole divisors"));
  std::ranges::move(exact.best_listed(), std::back_inserter(given));
  search.standings.absorb(std::move(given));
  const int rounds_per_cycle = search.options.divisors_only ? 2 : 3;
  for (int cycle = 0; !search.standings.is_over_or_idle(patience * rounds_per_cycle); ++cycle)
    run_cycle(search, exact, cycle);
}

}  // namespace sdckit::detail
