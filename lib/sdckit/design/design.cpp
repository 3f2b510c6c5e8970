// The course of a search: from simple sequences to general ones, with a proof after each round.
//
// Without gradients (discrete/), it tries
// 1. all orders of the divisors 1, …, M, and all sequences of whole divisors up to 2M if there are
//    at most 400,000;
// 2. simulated annealing over whole and half divisors, and the positive diagonals with a nilpotent
//    K_S, all of which are known for up to seven nodes that are not 0;
// 3. NLopt on real divisors, then on general diagonals, rounded to the fewest digits that keep the
//    gain. A longer candidate must gain 2%; the winner gets up to five digits while they gain
//    0.05%.
// Steps 2 and 3 repeat. Candidates are ranked in double, and only the best are proved. Rounded
// decimals cannot meet an equation, so nilpotency is sought only in forms that prove it.
//
// The objectives stiff-error and imex-error, and the limits of IMEX, use gradients (gradient/).
// SLSQP varies the logarithms of the entries, between 0.3 and 1.5·M times those of MIN-SR-S, or
// more for a limit. Stability is imposed at a few points, to which the peaks on a far finer set are
// added until none is left. A round has 16 starts. method/tuned/ lists the options that found
// `tuned`.
#include "sdckit/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <set>

#include "sdckit/design/discrete/discrete_search.hpp"
#include "sdckit/design/gradient/tuner.hpp"
#include "sdckit/design/proof.hpp"
#include "sdckit/design/screen/request.hpp"
#include "sdckit/design/sweeps/fewest_sweeps.hpp"
#include "sdckit/method/registry.hpp"
#include "sdckit/support/parallel.hpp"
#include "sdckit/support/phase.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit {
namespace {

using namespace detail;

constexpr int tasks_per_round = 16;
constexpr int pool_size = 32;
constexpr int proofs_per_round = 8;
/// With an objective and a proved result, the search ends after this many idle cycles.
constexpr int patience = 3;
/// That number for a search with gradients, where a cycle is one round.
constexpr int tuning_patience = 5;

double rank_of(const Candidate& candidate) { return candidate.score.rank(); }

/// The method's own preconditioner.
Sequence given_sequence(const Scheme& scheme, const ApproxCollocation& rule) {
  const PrecisionScope precision(96);
  Sequence sequence;
  for (int k = 1; k <= scheme.sweeps(); ++k) {
    const Sweep sweep = scheme.sweep(k);
    const RealMatrix q_delta = sweep.q_delta();
    const Doubles entries = approx(q_delta.diagonal());
    if (!q_delta.is_diagonal() ||
        *std::min_element(entries.begin() + rule.explicit_stages, entries.end()) <= 0)
      throw InputError("design starts from positive diagonals, which " +
                       quote(scheme.info().precond) + " lacks");
    sequence.push_back(sweep.node_factor ? divisor_sweep(rule.nodes, 1 / *sweep.node_factor)
                                         : diagonal_sweep(entries, 8));
  }
  return sequence;
}

class Search {
 public:
  Search(const Method& method, const Scheme& scheme, const DesignOptions& options)
      : method_(method),
        scheme_(scheme),
        options_(options),
        deadline_(options.time_limit_seconds),
        screen_(scheme, options),
        discrete_(screen_, scheme.sweeps(), deadline_) {
    method_.sweeps = scheme.sweeps();
    if (needs_gradients(options)) tuner_.emplace(method_, scheme, options, screen_, deadline_);
  }

  void run() {
    std::vector<Candidate> given;
    // MIN-SR-S joins later, in its exact form.
    if (!is_min_sr_s(scheme_.preconditioner().parsed))
      given.push_back(screen_.candidate(given_sequence(scheme_, screen_.rule())));
    if (tuner_) return tune(given);
    if (options_.divisors_only)
      std::erase_if(given, [](const Candidate& c) { return !has_only_divisors(c.sequence); });
    const Phase phase(status("orderings and whole divisors"));
    std::ranges::move(discrete_.best_listed(), std::back_inserter(given));
    absorb(std::move(given));
    for (int cycle = 0; !is_over() && !(best_ && idle_cycles_ >= patience); ++cycle) {
      ++idle_cycles_;
      run_cycle(cycle);
    }
    timed_out_ = deadline_.has_passed();
    if (best_ && options_.minimize) polish();
  }

  DesignReport report() const {
    DesignReport report;
    report.method = scheme_.info();
    report.method.precond.clear();
    report.timed_out = timed_out_;
    report.screened = screen_.count();
    report.require = options_.require;
    const Sequence& sequence = best_ ? best_->sequence : nearest_.sequence;
    const Method method = method_of(sequence);
    if (!best_) {
      report.unmet = claims_of(options_.require, method, options_.growth);
      std::erase_if(report.unmet, is_proved);
    }
    Design found = analyse(method, sequence, screen_, options_);
    if (tuner_ && options_.minimize) {
      found.objective = fmt::format("{:.4g}", tuner_->error_of(sequence));
      found.objective_evidence = Evidence::numerical;
    }
    (report.unmet.empty() ? report.best : report.nearest_miss) = std::move(found);
    if (report.best) report.method.precond = method.precond;
    return report;
  }

 private:
  bool is_over() const {
    return deadline_.has_passed() || (best_ && !options_.minimize && !options_.maximize);
  }

  /// Half of the starts are fresh, and half vary one of the best so far.
  void tune(const std::vector<Candidate>& given) {
    for (const Candidate& start : given) absorb({tuner_->from(start.sequence)});
    const auto most = static_cast<std::uint64_t>(options_.starts.value_or(INT_MAX));
    do {
      ++idle_cycles_;
      round("gradients", [&](int task, Random& random) {
        const bool is_fresh = task % 2 == 0 || pool_.empty();
        return tuner_->from_random(
            random, is_fresh ? nullptr : &pool_[random.below(std::min(8, length(pool_)))].sequence);
      });
    } while (!is_over() && !(best_ && idle_cycles_ >= tuning_patience) &&
             rounds_ * tasks_per_round < most);
    timed_out_ = deadline_.has_passed();
  }

  /// The limit that is maximised must be what the samples promised.
  bool is_proved_for(const Candidate& candidate) const {
    const Method method = method_of(candidate.sequence);
    std::vector<Claim> claims = claims_of(options_.require, method, options_.growth);
    if (options_.maximize) {
      claims.push_back({"", method, name(*options_.maximize),
                        fmt::format(">={:.4g}", 0.99 * candidate.score.limit), options_.growth});
    }
    return std::ranges::all_of(claims, is_proved);
  }

  void run_cycle(int cycle) {
    std::vector<Candidate> current = round("rational divisors", [&](int task, Random& random) {
      const bool is_fresh = task % 4 != 0 || pool_.empty();
      return discrete_.anneal(
          is_fresh ? discrete_.random_start(random) : random.pick(pool_).sequence, random);
    });
    if (is_over()) return;
    current = round("real divisors", [&](int task, Random&) {
      return refine(current[task], Freedom::divisors, screen_, deadline_);
    });
    if (is_over() || options_.divisors_only) return;
    if (cycle == 0) add_nilpotent_solutions();
    if (is_over()) return;
    round("general diagonals", [&](int task, Random& random) {
      Candidate start = task % 4 == 0 && !pool_.empty() ? random.pick(pool_) : current[task];
      if (task % 4 == 1) start = screen_.candidate(discrete_.random_start(random));
      return refine(start, Freedom::diagonals, screen_, deadline_);
    });
  }

  /// The search prefers short decimals. Its winner now gets more digits, where those improve it.
  void polish() {
    const Phase phase(status("more digits for the best"));
    const Freedom freedom =
        has_only_divisors(best_.value().sequence) ? Freedom::divisors : Freedom::diagonals;
    // The time limit may be over, and this is one descent of the many in a round.
    const Deadline deadline(std::max(deadline_.seconds_left(), options_.time_limit_seconds / 10));
    Candidate finer = refine(*best_, freedom, screen_, deadline, rounding_loss);
    if (rank_of(finer) < rank_of(*best_) && is_proved_for(finer)) best_ = std::move(finer);
    timed_out_ = timed_out_ || deadline.has_passed();
  }

  void add_nilpotent_solutions() {
    const Phase phase(status("solutions of the determinant system"));
    const std::vector<DiagonalSweep> solutions = nilpotent_sweeps(method_, deadline_);
    discrete_.add_solutions(solutions);
    std::vector<Candidate> constant;
    constant.reserve(solutions.size());
    for (const DiagonalSweep& sweep : solutions)
      constant.push_back(screen_.candidate(Sequence(scheme_.sweeps(), sweep)));
    absorb(std::move(constant));
  }

  template <class Task>
  std::vector<Candidate> round(std::string_view stage, const Task& task) {
    const Phase phase(status(stage));
    std::vector<Candidate> found(tasks_per_round);
    ++rounds_;
    parallel_for(tasks_per_round, [&](int i) {
      Random random(options_.seed, (rounds_ << 20) + i);
      found[i] = task(i, random);
    });
    absorb(found);
    return found;
  }

  /// Tries to prove the candidates that beat the best so far, and keeps the best as later starts.
  void absorb(std::vector<Candidate> found) {
    std::ranges::stable_sort(found, {}, rank_of);
    int proofs = 0;
    for (Candidate& candidate : found) {
      if (!seen_.insert(precond_text(candidate.sequence)).second) continue;
      if (nearest_.sequence.empty() || rank_of(candidate) < rank_of(nearest_)) nearest_ = candidate;
      if (candidate.score.is_feasible() &&
          (!best_ || rank_of(candidate) < rank_of(*best_) - worthwhile_gain)) {
        if (++proofs > (deadline_.has_passed() ? 2 : proofs_per_round)) continue;
        if (!is_proved_for(candidate)) continue;
        best_ = candidate;
        idle_cycles_ = 0;
      }
      pool_.push_back(std::move(candidate));
    }
    std::ranges::stable_sort(pool_, {}, rank_of);
    pool_.resize(std::min(pool_size, length(pool_)));
  }

  Method method_of(const Sequence& sequence) const {
    Method method = method_;
    // The digits that a search finds define the method.
    method.input_digits = 0;
    method.custom_precond.clear();
    method.precond = precond_text(sequence);
    return method;
  }

  std::string status(std::string_view stage) const {
    return fmt::format("{}; {} screened; {}", stage, screen_.count(),
                       best_ ? "best " + precond_text(best_->sequence) : "none proved yet");
  }

  Method method_;
  const Scheme& scheme_;
  const DesignOptions& options_;
  Deadline deadline_;
  Screen screen_;
  std::optional<Tuner> tuner_;
  DiscreteSearch discrete_;
  std::vector<Candidate> pool_;
  std::set<std::string> seen_;
  std::optional<Candidate> best_;
  Candidate nearest_;
  std::uint64_t rounds_ = 0;
  /// Cycles begun since the last gain.
  int idle_cycles_ = 0;
  bool timed_out_ = false;
};

}  // namespace

std::string name(DesignObjective objective) {
  return Words{"error", "rho", "rho-real", "rho-stiff", "stiff-error", "imex-error", "sweeps"}.at(
      static_cast<int>(objective));
}

std::string name(DesignLimit limit) {
  return limit == DesignLimit::explicit_radius ? "explicit-radius" : "advection-limit";
}

DesignReport design(const Method& method, const DesignOptions& options) {
  const Scheme scheme(method);
  check_design_request(scheme, options);
  if (options.minimize == DesignObjective::sweeps) return design_for_sweeps(method, options);
  const DesignOptions complete = completed(options, scheme);
  Search search(method, scheme, complete);
  search.run();
  return search.report();
}

}  // namespace sdckit
