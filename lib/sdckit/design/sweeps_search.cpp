// A count is a whole number, so it has no gradient. The search therefore minimises the measure
// after one sweep less than the best count so far. When that falls below the tolerance, the count
// has improved, and the search aims lower. There are many local minima, so it starts many times.
#include <algorithm>
#include <array>
#include <cmath>

#include "sdckit/design/fewest_sweeps.hpp"
#include "sdckit/design/log_unknowns.hpp"
#include "sdckit/design/models/error_gradient.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

using Samples = ErrorGradient::Samples;

constexpr int kept_candidates = 8;
/// The search ends after this many rounds without a gain, or when its work is used up.
constexpr int most_idle_rounds = 12;
/// A smaller fall of the height is no gain.
constexpr double least_fall = 0.02;
/// In multiplications of a matrix entry at one sample; about a second. With more entries
/// than `usual_entries`, it grows with their square.
constexpr double usual_work = 1.6e9;
constexpr double usual_entries = 5;
/// With no count yet, a moderate number of sweeps shows which diagonals converge best.
constexpr int first_target = 40;
/// The samples may miss the top of a peak, so they must stay this far below the logarithm of the
/// tolerance.
constexpr double safety = 0.01;

/// A descent minimises norms over the samples, whose powers bring them ever nearer to the maximum.
struct NormStage {
  int power;
  /// A start is given up before this stage, if its height is this far above that of its rival.
  double hopeless;
  /// The stage ends when a step gains less.
  double least_gain;
};
constexpr std::array<NormStage, 4> norm_stages{
    {{4, HUGE_VAL, 1e-2}, {32, 2.5, 1e-3}, {128, 0.7, 1e-3}, {512, 0.7, 1e-3}}};

struct Attempt {
  Doubles diagonals;
  /// The logarithm of the largest measure after the sweeps that were aimed at.
  double height = HUGE_VAL;
  double work = 0;
  /// The factor on the step up to which those sweeps are enough.
  double reach = 0;
};

bool is_same_entry(double a, double b) {
  constexpr double relative = 0.02;
  constexpr double absolute = 2e-3;
  return std::abs(a - b) <= relative * b + absolute;
}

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
    constexpr int first_samples = 28;
    const int count = std::min(length(all), first_samples);
    for (int i = 0; i < count; ++i)
      active.push_back(all[(2LL * i + 1) * length(all) / (2LL * count)]);
    for (const NormStage& stage : norm_stages) {
      const Doubles before = model_.log_measures(all, attempt.diagonals, sweeps);
      attempt.work += 0.5 * cost(length(all), sweeps);
      attempt.height = std::ranges::max(before);
      if (attempt.height > std::max(rival, goal_) + stage.hopeless || deadline_.has_passed())
        return attempt;
      add_peaks(active, all, before);
      minimise(attempt, active, sweeps, stage);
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
    constexpr int most_peaks = 8;
    for (int i = 0; i < std::min(length(peaks), most_peaks); ++i) active.push_back(all[peaks[i]]);
  }

  void minimise(Attempt& attempt, const Samples& samples, int sweeps,
                const NormStage& stage) const {
    constexpr double least_entry = 1e-4;
    constexpr double largest_entry = 4;
    constexpr int spare_evaluations = 30;
    LogUnknowns unknowns(attempt.diagonals);
    for (int i = 0; i < length(attempt.diagonals); ++i) {
      if (i % size_ < skip_) continue;
      unknowns.add(attempt.diagonals[i], least_entry, largest_entry);
      unknowns.link(i);
    }
    Doubles slopes;
    double lowest = HUGE_VAL;
    // Per sweep, the objective has slopes of about 1, which suits the optimiser's first step.
    const double scale = 0.5 / sweeps;
    const auto objective = [&](const double* point, double* gradient) {
      const Doubles trial = unknowns.diagonals_at(point);
      const double value = model_.log_norm(samples, trial, sweeps, stage.power, slopes);
      attempt.work += cost(length(samples), sweeps);
      for (double& slope : slopes) slope *= scale;
      if (gradient != nullptr) unknowns.gather(trial, slopes, gradient);
      if (value < lowest) attempt.diagonals = trial;
      lowest = std::min(lowest, value);
      return scale * value;
    };
    unknowns.descend({.objective = objective, .least_gain = scale * stage.least_gain},
                     spare_evaluations, deadline_);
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
                const std::vector<Doubles>& given)
      : options_(options),
        given_(given),
        size_(scheme.size()),
        skip_(scheme.rule().explicit_stages()),
        model_(scheme, options.measure),
        goal_(std::log(options.tolerance.as<double>()) - safety),
        starts_(options, {}),
        descend_(model_, scheme, goal_, starts_.deadline()),
        spectrum_(shortened(options.spectrum)),
        samples_(samples_for(options.margin)) {}

  SweepsSearch run() {
    for (const Doubles& start : given_) note(start);
    const double most_work =
        usual_work * std::max(1.0, std::pow(length(given_[0]) / usual_entries, 2));
    const auto is_worn_out = [&] {
      return !options_.starts && (starts_.idle_rounds() >= most_idle_rounds || work_ >= most_work);
    };
    while (count_ > 1 && !is_worn_out() && !starts_.are_used_up()) run_round();
    SweepsSearch result{.descents = starts_.count()};
    for (const Attempt& attempt : widened()) result.candidates.push_back(attempt.diagonals);
    result.timed_out = starts_.deadline().has_passed();
    if (!best_.empty()) result.candidates.push_back(best_);
    for (const Attempt& attempt : pool_) result.candidates.push_back(attempt.diagonals);
    return result;
  }

 private:
  /// A long list is searched through its representatives. The caller counts on all of it.
  static SpectrumShape shortened(SpectrumShape shape) {
    constexpr int most_points = 1500;
    constexpr double first_cell = 0.01;
    constexpr double cell_growth = 1.3;
    constexpr double hull_cell = 0.02;
    for (double cell = first_cell; is_list(shape) && length(shape.points) > most_points;
         cell *= cell_growth) {
      Points kept = thinned(shape.points, cell);
      const Points hull = thinned(convex_hull(shape.points), hull_cell);
      kept.insert(kept.end(), hull.begin(), hull.end());
      shape.points = kept;
    }
    return shape;
  }

  Samples samples_for(double factor) const {
    constexpr double spacing = 0.03;
    constexpr double imex_spacing = 0.05;
    constexpr int most_samples = 2000;
    const auto& other = options_.explicit_spectrum;
    const PairSet set(grown(spectrum_, factor),
                      other ? std::optional(grown(shortened(*other), factor)) : std::nullopt,
                      other ? imex_spacing : spacing);
    return model_.samples_at(set.thinned(spacing, most_samples).pairs());
  }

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
    // The widths of the ranges from which the logarithm of a factor is drawn.
    constexpr double narrow = 0.2;
    constexpr double wide = 0.8;
    constexpr double largest_falling_share = 0.7;
    const bool is_fresh = pool_.empty() || random.below(2) == 0;
    Doubles diagonals = is_fresh ? random.pick(given_) : random.pick(pool_).diagonals;
    const double common = is_fresh ? wide * random.share() - wide / 2 : 0;
    const double spread = random.below(2) == 0 ? narrow : wide;
    for (auto sweep = diagonals.begin(); sweep != diagonals.end(); sweep += size_) {
      Doubles entries(sweep + skip_, sweep + size_);
      if (is_fresh) {
        std::ranges::sort(entries);
        Doubles valley;
        const double falling = random.share() * largest_falling_share;
        for (const double entry : entries)
          valley.insert(random.share() < falling ? valley.begin() : valley.end(), entry);
        entries = valley;
      }
      // One sweep in three swaps two entries, and one in three scales an entry by e⁻² to e.
      const int changed = random.below(length(entries));
      if (random.below(3) == 0) std::swap(entries[changed], entries[random.below(length(entries))]);
      if (random.below(3) == 0) entries[changed] *= std::exp(3 * random.share() - 2);
      for (int m = skip_; m < size_; ++m)
        sweep[m] = entries[m - skip_] * std::exp(common + spread * (random.share() - 0.5));
    }
    return diagonals;
  }

  void run_round() {
    const int sweeps = best_.empty() ? first_target : count_ - 1;
    const Phase phase("looking for a diagonal that needs " + std::to_string(sweeps) + " sweeps");
    // Heights belong to one number of sweeps, so after a gain the pool descends again.
    std::vector<Doubles> given = starts_.count() == 0 ? given_ : std::vector<Doubles>();
    if (sweeps != pool_sweeps_) {
      for (const Attempt& attempt : pool_) given.push_back(attempt.diagonals);
    }
    const double rival = sweeps == pool_sweeps_ && !pool_.empty() ? pool_[0].height : HUGE_VAL;
    std::vector<Attempt> found = starts_.round([&](int i, Random& random) {
      return descend_(samples_, i < length(given) ? given[i] : random_start(random), sweeps, rival);
    });
    for (const Attempt& attempt : found) work_ += attempt.work;
    if (sweeps == pool_sweeps_) found.insert(found.end(), pool_.begin(), pool_.end());
    std::ranges::stable_sort(found, {}, &Attempt::height);
    pool_.clear();
    pool_sweeps_ = sweeps;
    for (const Attempt& attempt : found) {
      const auto is_same = [&](const Attempt& kept) {
        return std::ranges::equal(kept.diagonals, attempt.diagonals, is_same_entry);
      };
      if (length(pool_) < kept_candidates && std::ranges::none_of(pool_, is_same))
        pool_.push_back(attempt);
    }
    if (pool_[0].height < rival - least_fall) starts_.note_gain();
    note(pool_[0].diagonals);
  }

  /// Those diagonals that meet the best count, each moved to meet it for as long a step as it can.
  std::vector<Attempt> widened() const {
    if (best_.empty()) return {};
    const Phase phase("widening the best diagonals");
    constexpr int most_rivals = 3;
    std::vector<Attempt> attempts{{best_}};
    attempts.insert(attempts.end(), pool_.begin(),
                    pool_.begin() + std::min(length(pool_), most_rivals));
    // The first factor on the step. Once one has failed, each is the root of the one before.
    constexpr double first_step = 1.32;
    constexpr double least_step = 1.01;
    constexpr double enough_reach = 2;
    const bool can_grow = !std::isinf(largest_modulus(spectrum_)) || options_.explicit_spectrum;
    parallel_for(length(attempts), [&](int i) {
      Attempt& attempt = attempts[i] = descend_(samples_, attempts[i].diagonals, count_, goal_);
      if (attempt.height >= goal_) return;
      attempt.reach = 1;
      for (double step = first_step; can_grow && step > least_step &&
                                     attempt.reach < enough_reach &&
                                     !starts_.deadline().has_passed();) {
        Attempt wider = descend_(samples_for(options_.margin * attempt.reach * step),
                                 attempt.diagonals, count_, goal_);
        wider.reach = attempt.reach * step;
        if (wider.height < goal_) attempt = wider;
        if (wider.height >= goal_ || step < first_step) step = std::sqrt(step);
      }
    });
    std::erase_if(attempts, [](const Attempt& attempt) { return attempt.reach == 0; });
    std::ranges::stable_sort(attempts, {}, [](const Attempt& attempt) {
      return std::pair(-attempt.reach, attempt.height);
    });
    return attempts;
  }

  const DesignOptions& options_;
  const std::vector<Doubles>& given_;
  int size_;
  int skip_;
  ErrorGradient model_;
  double goal_;
  Starts starts_;
  Descent descend_;
  SpectrumShape spectrum_;
  Samples samples_;
  /// The fewest sweeps so far, and the diagonals that need them.
  int count_ = limits::sweeps + 1;
  Doubles best_;
  /// The best distinct minima for `pool_sweeps_` sweeps.
  std::vector<Attempt> pool_;
  int pool_sweeps_ = 0;
  double work_ = 0;
};

}  // namespace

SweepsSearch search_fewest_sweeps(const Scheme& scheme, const DesignOptions& options,
                                  const std::vector<Doubles>& starts) {
  return DescentRounds(scheme, options, starts).run();
}

}  // namespace sdckit::detail
