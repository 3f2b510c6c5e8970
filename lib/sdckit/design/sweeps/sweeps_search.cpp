// A count is a whole number, so it has no gradient. The search therefore minimises the measure
// after one sweep less than the best count so far. When that falls below the tolerance, the count
// has improved, and the search aims lower. There are many local minima, so it starts many times.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "sdckit/design/screen/screen.hpp"
#include "sdckit/design/sweeps/fewest_sweeps.hpp"
#include "sdckit/optimise/optimise.hpp"
#include "sdckit/support/parallel.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

using Samples = ErrorGradient::Samples;

constexpr int starts_per_round = 16;
constexpr int kept_candidates = 8;
/// The search ends after this many rounds without a gain, or when its work is used up.
constexpr int most_idle_rounds = 12;
/// In multiplications of a matrix entry at one sample, for M ≤ 5. That takes about a second.
constexpr double usual_work = 1.6e9;
/// The samples may miss the top of a peak, so they must stay this far below the logarithm of the
/// tolerance.
constexpr double safety = 0.01;

struct Attempt {
  Doubles diagonals;
  /// The logarithm of the largest measure after the sweeps that were aimed at.
  double height = HUGE_VAL;
  double work = 0;
  /// The factor on the step up to which those sweeps are enough.
  double reach = 0;
};

class Descent {
 public:
  Descent(const ErrorGradient& model, const Scheme& scheme, double goal, const Deadline& deadline)
      : model_(model),
        size_(scheme.size()),
        skip_(scheme.rule().explicit_stages()),
        goal_(goal),
        deadline_(deadline) {}

  /// Descends on a few samples. While the result is promising, the worst of all samples join them.
  Attempt operator()(const Samples& all, Doubles diagonals, int sweeps, double rival) const {
    Attempt attempt{std::move(diagonals)};
    Samples active;
    const int count = std::min(length(all), 28);
    for (int i = 0; i < count; ++i)
      active.push_back(all[(2LL * i + 1) * length(all) / (2LL * count)]);
    for (const int power : {4, 32, 128, 512}) {
      const Doubles before = model_.log_measures(all, attempt.diagonals, sweeps);
      attempt.work += 0.5 * cost(length(all), sweeps);
      attempt.height = std::ranges::max(before);
      if ((power > 4 && attempt.height > std::max(rival, goal_) + (power == 32 ? 2.5 : 0.7)) ||
          deadline_.has_passed())
        return attempt;
      add_peaks(active, all, before);
      minimise(attempt, active, sweeps, power);
    }
    attempt.height = std::ranges::max(model_.log_measures(all, attempt.diagonals, sweeps));
    return attempt;
  }

 private:
  double cost(int samples, int sweeps) const {
    return 1.0 * samples * sweeps * size_ * (size_ + 6);
  }

  static void add_peaks(Samples& active, const Samples& all, const Doubles& heights) {
    std::vector<int> peaks;
    for (int i = 0; i < length(all); ++i) {
      if ((i == 0 || heights[i] >= heights[i - 1]) &&
          (i + 1 == length(all) || heights[i] > heights[i + 1]))
        peaks.push_back(i);
    }
    std::ranges::stable_sort(peaks, std::greater(), [&](int i) { return heights[i]; });
    for (int i = 0; i < std::min(length(peaks), 8); ++i) active.push_back(all[peaks[i]]);
  }

  /// The unknowns are the logarithms of the entries, which keeps those positive.
  void minimise(Attempt& attempt, const Samples& samples, int sweeps, int power) const {
    std::vector<int> places;
    Doubles start;
    for (int i = 0; i < length(attempt.diagonals); ++i) {
      if (i % size_ < skip_) continue;
      places.push_back(i);
      start.push_back(std::log(attempt.diagonals[i]));
    }
    Doubles trial = attempt.diagonals;
    Doubles slopes;
    double lowest = HUGE_VAL;
    // Per sweep, the objective has slopes of about 1, which suits the optimiser's first step.
    const double scale = 0.5 / sweeps;
    const auto objective = [&](const double* point, double* gradient) {
      for (int i = 0; i < length(places); ++i) trial[places[i]] = std::exp(point[i]);
      const double value = model_.log_norm(samples, trial, sweeps, power, slopes);
      attempt.work += cost(length(samples), sweeps);
      for (int i = 0; i < length(places) && gradient != nullptr; ++i)
        gradient[i] = scale * slopes[places[i]] * trial[places[i]];
      if (value < lowest) attempt.diagonals = trial;
      lowest = std::min(lowest, value);
      return scale * value;
    };
    approx_constrained_minimum({objective,
                                {},
                                {},
                                Doubles(start.size(), std::log(1e-4)),
                                Doubles(start.size(), std::log(4.0)),
                                scale * (power == 4 ? 1e-2 : 1e-3)},
                               start, 30 + 10 * length(start), 0);
  }

  const ErrorGradient& model_;
  int size_;
  int skip_;
  double goal_;
  const Deadline& deadline_;
};

class DescentRounds {
 public:
  DescentRounds(const Scheme& scheme, const DesignOptions& options,
                const std::vector<Doubles>& starts)
      : options_(options),
        starts_(starts),
        size_(scheme.size()),
        skip_(scheme.rule().explicit_stages()),
        model_(scheme, options.measure),
        goal_(std::log(options.tolerance.as<double>()) - safety),
        deadline_(options.time_limit_seconds),
        descend_(model_, scheme, goal_, deadline_),
        spectrum_(shortened(options.spectrum)),
        samples_(samples_for(options.margin)) {}

  SweepsSearch run() {
    for (const Doubles& start : starts_) note(start);
    const double most_work = usual_work * std::max(1.0, std::pow(length(starts_[0]) / 5.0, 2));
    const auto has_effort_left = [&] {
      return options_.starts ? descents_ < *options_.starts
                             : idle_rounds_ < most_idle_rounds && work_ < most_work;
    };
    for (int round = 0; count_ > 1 && has_effort_left() && !deadline_.has_passed(); ++round)
      run_round(round);
    SweepsSearch result{{}, descents_, deadline_.has_passed()};
    for (const Attempt& attempt : widened()) result.candidates.push_back(attempt.diagonals);
    if (!best_.empty()) result.candidates.push_back(best_);
    for (const Attempt& attempt : pool_) result.candidates.push_back(attempt.diagonals);
    return result;
  }

 private:
  /// A long list is searched through its representatives. The caller counts on all of it.
  static SpectrumShape shortened(SpectrumShape shape) {
    for (double cell = 0.01; is_list(shape) && shape.points.size() > 1500; cell *= 1.3) {
      Points kept = thinned(shape.points, cell);
      const Points hull = thinned(convex_hull(shape.points), 0.02);
      kept.insert(kept.end(), hull.begin(), hull.end());
      shape.points = kept;
    }
    return shape;
  }

  Samples samples_for(double factor) const {
    const auto& other = options_.explicit_spectrum;
    const PairSet set(grown(spectrum_, factor),
                      other ? std::optional(grown(shortened(*other), factor)) : std::nullopt,
                      other ? 0.05 : 0.03);
    return model_.samples_at(set.thinned(0.03, 2000).pairs());
  }

  /// With no count yet, a moderate number of sweeps shows which diagonals converge best.
  int target() const { return best_.empty() ? 40 : count_ - 1; }

  /// Makes the diagonals the best so far, if they need fewer sweeps.
  void note(const Doubles& diagonals) {
    const auto is_enough = [&](int sweeps) {
      return std::ranges::max(model_.log_measures(samples_, diagonals, sweeps)) < goal_;
    };
    int enough = count_ - 1;
    if (enough < 1 || !is_enough(enough)) return;
    // The measure falls nearly monotonically. The final count is not taken from here.
    for (int too_few = 0; enough - too_few > 1;) {
      const int middle = (too_few + enough) / 2;
      (is_enough(middle) ? enough : too_few) = middle;
    }
    count_ = enough;
    best_ = diagonals;
  }

  /// The good diagonals are seldom increasing: most fall to a least entry, and then rise.
  Doubles random_start(Random& random) const {
    const bool is_fresh = pool_.empty() || random.below(2) == 0;
    Doubles diagonals = is_fresh ? random.pick(starts_) : random.pick(pool_).diagonals;
    const double common = is_fresh ? 0.8 * random.share() - 0.4 : 0;
    const double spread = random.below(2) == 0 ? 0.2 : 0.8;
    for (auto sweep = diagonals.begin(); sweep != diagonals.end(); sweep += size_) {
      Doubles entries(sweep + skip_, sweep + size_);
      if (is_fresh) {
        std::ranges::sort(entries);
        Doubles valley;
        const double falling = random.share() * 0.7;
        for (const double entry : entries)
          valley.insert(random.share() < falling ? valley.begin() : valley.end(), entry);
        entries = valley;
      }
      const int changed = random.below(length(entries));
      if (random.below(3) == 0) std::swap(entries[changed], entries[random.below(length(entries))]);
      if (random.below(3) == 0) entries[changed] *= std::exp(3 * random.share() - 2);
      for (int m = skip_; m < size_; ++m)
        sweep[m] = entries[m - skip_] * std::exp(common + spread * (random.share() - 0.5));
    }
    return diagonals;
  }

  void run_round(int round) {
    const int sweeps = target();
    const Phase phase("looking for a diagonal that needs " + std::to_string(sweeps) + " sweeps");
    // Heights belong to one number of sweeps, so after a gain the pool descends again.
    std::vector<Doubles> given = round == 0 ? starts_ : std::vector<Doubles>();
    if (sweeps != pool_sweeps_) {
      for (const Attempt& attempt : pool_) given.push_back(attempt.diagonals);
    }
    const double rival = sweeps == pool_sweeps_ && !pool_.empty() ? pool_[0].height : HUGE_VAL;
    std::vector<Attempt> found(starts_per_round);
    parallel_for(starts_per_round, [&](int i) {
      checkpoint();
      Random random(options_.seed, (static_cast<std::uint64_t>(round) << 20) + i);
      found[i] =
          descend_(samples_, i < length(given) ? given[i] : random_start(random), sweeps, rival);
    });
    descents_ += starts_per_round;
    for (const Attempt& attempt : found) work_ += attempt.work;
    if (sweeps == pool_sweeps_) found.insert(found.end(), pool_.begin(), pool_.end());
    std::ranges::stable_sort(found, {}, &Attempt::height);
    pool_.clear();
    pool_sweeps_ = sweeps;
    for (const Attempt& attempt : found) {
      const auto is_same = [&](const Attempt& kept) {
        return std::ranges::equal(kept.diagonals, attempt.diagonals, [](double a, double b) {
          return std::abs(a - b) <= 0.02 * b + 2e-3;
        });
      };
      if (length(pool_) < kept_candidates && std::ranges::none_of(pool_, is_same))
        pool_.push_back(attempt);
    }
    idle_rounds_ = pool_[0].height < rival - 0.02 ? 0 : idle_rounds_ + 1;
    note(pool_[0].diagonals);
  }

  /// Those diagonals that meet the best count, each moved to meet it for as long a step as it can.
  std::vector<Attempt> widened() const {
    if (best_.empty()) return {};
    const Phase phase("widening the best diagonals");
    std::vector<Attempt> attempts{{best_}};
    attempts.insert(attempts.end(), pool_.begin(), pool_.begin() + std::min(length(pool_), 3));
    const bool can_grow = !std::isinf(largest_modulus(spectrum_)) || options_.explicit_spectrum;
    parallel_for(length(attempts), [&](int i) {
      Attempt& attempt = attempts[i] = descend_(samples_, attempts[i].diagonals, count_, goal_);
      if (attempt.height >= goal_) return;
      attempt.reach = 1;
      for (double step = 1.32;
           can_grow && step > 1.01 && attempt.reach < 2 && !deadline_.has_passed();) {
        Attempt wider = descend_(samples_for(options_.margin * attempt.reach * step),
                                 attempt.diagonals, count_, goal_);
        wider.reach = attempt.reach * step;
        if (wider.height < goal_) attempt = wider;
        if (wider.height >= goal_ || step < 1.3) step = std::sqrt(step);
      }
    });
    std::erase_if(attempts, [](const Attempt& attempt) { return attempt.reach == 0; });
    std::ranges::stable_sort(attempts, {}, [](const Attempt& attempt) {
      return std::pair(-attempt.reach, attempt.height);
    });
    return attempts;
  }

  const DesignOptions& options_;
  const std::vector<Doubles>& starts_;
  int size_;
  int skip_;
  ErrorGradient model_;
  double goal_;
  Deadline deadline_;
  Descent descend_;
  SpectrumShape spectrum_;
  Samples samples_;
  /// The fewest sweeps so far, and the diagonals that need them.
  int count_ = limits::sweeps + 1;
  Doubles best_;
  /// The best distinct minima for `pool_sweeps_` sweeps.
  std::vector<Attempt> pool_;
  int pool_sweeps_ = 0;
  int idle_rounds_ = 0;
  long long descents_ = 0;
  double work_ = 0;
};

}  // namespace

SweepsSearch search_fewest_sweeps(const Scheme& scheme, const DesignOptions& options,
                                  const std::vector<Doubles>& starts) {
  return DescentRounds(scheme, options, starts).run();
}

}  // namespace sdckit::detail
