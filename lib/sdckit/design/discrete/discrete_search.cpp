// The search among sequences of whole divisors, half divisors and nilpotent solutions.
#include "sdckit/design/discrete/discrete_search.hpp"

#include <algorithm>
#include <cmath>

#include "sdckit/support/parallel.hpp"

namespace sdckit::detail {
namespace {

constexpr double most_listed = 400'000;
constexpr int kept_listed = 32;

/// The sequence whose choices are the digits of `index`. Without `reuse`, each choice occurs once,
/// and the last one repeats.
Sequence spelled(int index, std::vector<const DiagonalSweep*> choices, int sweeps, bool reuse) {
  Sequence sequence;
  while (length(sequence) < sweeps && !choices.empty()) {
    const int digit = index % length(choices);
    index /= length(choices);
    sequence.push_back(*choices[digit]);
    if (!reuse) choices.erase(choices.begin() + digit);
  }
  sequence.resize(sweeps, DiagonalSweep(sequence.back()));
  return sequence;
}

}  // namespace

DiscreteSearch::DiscreteSearch(const Screen& screen, int sweeps, const Deadline& deadline)
    : screen_(screen), sweeps_(sweeps), deadline_(deadline) {
  const Doubles& nodes = screen.rule().nodes;
  for (int c = 1; c <= 2 * length(nodes); ++c) {
    whole_.push_back(divisor_sweep(nodes, c));
    fractions_.push_back(divisor_sweep(nodes, Rational(2 * c - 1, 2)));
  }
  for (const int quarters : {1, 3, 5, 7})
    fractions_.push_back(divisor_sweep(nodes, Rational(quarters, 4)));
}

std::vector<DiagonalSweep> DiscreteSearch::cancelling_divisors() const {
  return {whole_.begin() + screen_.rule().explicit_stages, whole_.begin() + screen_.rule().size};
}

std::vector<Candidate> DiscreteSearch::best_listed() const {
  std::vector<Candidate> best;
  for (const bool reuse : {false, true}) {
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
                      : screen_.score(spelled(i, choices, sweeps_, reuse)).rank(),
                  i};
    });
    std::ranges::sort(ranks);
    for (int i = 0; i < std::min(kept_listed, length(ranks)); ++i)
      best.push_back(screen_.candidate(spelled(ranks[i].second, choices, sweeps_, reuse)));
  }
  return best;
}

const DiagonalSweep& DiscreteSearch::random_sweep(Random& random) const {
  const int choice = random.below(8);
  return random.pick(choice == 0 && !solutions_.empty() ? solutions_
                     : choice < 3                       ? fractions_
                                                        : whole_);
}

Sequence DiscreteSearch::random_start(Random& random) const {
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

void DiscreteSearch::mutate(Sequence& sequence, Random& random) const {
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

Candidate DiscreteSearch::anneal(Sequence start, Random& random) const {
  // A tiny excess near z = 0 is no easier to remove than a small one, so it must not look better.
  const auto energy = [](Score score) {
    if (score.is_feasible()) return 10 * score.rank() - 1000;
    score.excess += 1e-4;
    return score.rank();
  };
  Candidate current = screen_.candidate(std::move(start));
  Candidate best = current;
  const int steps = 60 * sweeps_ * sweeps_;
  for (int step = 0; step < steps && !deadline_.has_passed(); ++step) {
    Sequence changed = current.sequence;
    mutate(changed, random);
    Candidate next = screen_.candidate(std::move(changed));
    const double temperature = 0.5 * (steps - step) / steps;
    if (energy(next.score) <= energy(current.score) - temperature * std::log(1 - random.share()))
      current = std::move(next);
    if (energy(current.score) < energy(best.score)) best = current;
  }
  return best;
}

}  // namespace sdckit::detail
