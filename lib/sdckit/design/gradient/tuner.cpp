// The search with gradients: SLSQP on the logarithms of the entries, from one start at a time.
#include "sdckit/design/gradient/tuner.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sdckit/design/screen/request.hpp"
#include "sdckit/optimise/optimise.hpp"

namespace sdckit::detail {
namespace {

/// The entries stay within these factors of MIN-SR-S's, the upper one times M. Without them the
/// model improves, and Newton's method fails on real problems.
constexpr double least_factor = 0.3;
constexpr double most_factor = 1.5;
/// To reach the largest IMEX limits, entries must range from half that lower bound up to this.
constexpr double most_with_limit = 2;
/// The four points of imex-error alone can be fitted at the cost of all others. So the search also
/// counts a step of a fifth of the size, and the stiff model.
constexpr double short_step_share = 0.4;
constexpr double stiff_share = 0.25;
/// The weight of the error while a limit is raised. It is small, so that it only breaks ties.
constexpr double tie_share = 0.003;

Doubles diagonals_of(const Sequence& sequence) {
  Doubles diagonals;
  for (const DiagonalSweep& sweep : sequence)
    diagonals.insert(diagonals.end(), sweep.entries.begin(), sweep.entries.end());
  return diagonals;
}

/// A nearly normal random number, with the standard deviation 1.
double bell(Random& random) {
  double sum = 0;
  for (int i = 0; i < 3; ++i) sum += 2 * random.share() - 1;
  return sum;
}

}  // namespace

/// The unknowns are the logarithms of the free entries, or of one factor for each free sweep; and
/// last that of the limit.
class Tuner::Run {
 public:
  Run(const Tuner& tuner, const Skeleton& skeleton, const Doubles& start)
      : tuner_(tuner),
        rule_(tuner.rule_),
        skeleton_(skeleton),
        fixed_(start.size()),
        active_(tuner.samples_->coarse()) {
    for (int k = 0; k < length(skeleton); ++k) {
      for (int m = rule_.size - 1; m >= rule_.explicit_stages; --m) {
        const int entry = k * rule_.size + m;
        if (skeleton[k]) {
          fixed_[entry] = skeleton[k]->entries[m];
          continue;
        }
        const bool is_tied = tuner.options_.divisors_only;
        if (!is_tied || m + 1 == rule_.size) {
          const double unit = is_tied ? rule_.nodes[m] : 1;
          point_.push_back(std::log(start[entry] / unit));
          lower_.push_back(std::log((tuner.has_limit_ ? least_factor / 2 : least_factor) *
                                    tuner.baseline_[entry] / unit));
          const double most = std::max(most_factor * rule_.size * tuner.baseline_[entry],
                                       tuner.has_limit_ ? most_with_limit : 0);
          upper_.push_back(std::log(most / unit));
        }
        links_.push_back({entry, length(point_) - 1, is_tied ? rule_.nodes[m] : 1});
      }
    }
    point_.push_back(std::log(0.1));
    lower_.push_back(std::log(1e-4));
    upper_.push_back(std::log(tuner.options_.maximize ? 1e4 : tuner.least_limit_ + 1e-4));
  }

  Candidate best() {
    if (tuner_.has_limit_) descend(true);
    if (!tuner_.options_.maximize && point_.back() > upper_.back() - 1e-6) {
      point_.back() = upper_.back();
      descend(false);
    } else if (!tuner_.has_limit_) {
      descend(false);
    }
    // The fewest digits that keep the requirements and nearly all of the gain.
    const Score exact = score_of(diagonals_at(point_.data()));
    Candidate candidate;
    for (int digits = exact.is_feasible() ? 3 : 6; digits <= 12; ++digits) {
      candidate.sequence = rounded(digits);
      candidate.score = score_of(diagonals_of(candidate.sequence));
      if (!exact.is_feasible() || candidate.score.rank() < exact.rank() + rounding_loss) break;
    }
    candidate.score.shortfall = tuner_.screen_.score(candidate.sequence).shortfall;
    return candidate;
  }

 private:
  /// diagonals[entry] = factor·exp(point[unknown])
  struct Link {
    int entry;
    int unknown;
    double factor;
  };

  Doubles diagonals_at(const double* point) const {
    Doubles diagonals = fixed_;
    for (const Link& link : links_)
      diagonals[link.entry] = link.factor * std::exp(point[link.unknown]);
    return diagonals;
  }

  void gather(const Doubles& diagonals, const Doubles& by_entry, double* gradient) const {
    std::fill_n(gradient, point_.size(), 0);
    for (const Link& link : links_)
      gradient[link.unknown] += by_entry[link.entry] * diagonals[link.entry];
  }

  double objective(const double* point, double* gradient, bool raises) const {
    const int last = length(point_) - 1;
    const Doubles diagonals = diagonals_at(point);
    Doubles by_entry(diagonals.size());
    const double error = tuner_.log_error(diagonals, gradient != nullptr ? &by_entry : nullptr);
    if (gradient != nullptr) gather(diagonals, by_entry, gradient);
    if (!raises) return error;
    for (int i = 0; i <= last && gradient != nullptr; ++i)
      gradient[i] = i == last ? -1 : tie_share * gradient[i];
    return tie_share * error - point[last];
  }

  void constraints(const double* point, double* values, double* gradients, bool raises) const {
    const int count = length(point_);
    const Doubles diagonals = diagonals_at(point);
    const double limit = std::exp(raises ? point[count - 1] : point_.back());
    ModelSweeps sweeps(rule_, diagonals);
    Doubles by_entry(diagonals.size());
    for (int i = 0; i < length(active_); ++i) {
      const Sample& sample = active_[i];
      std::ranges::fill(by_entry, 0);
      values[i] = sample.value(rule_.Q, sweeps, limit, gradients != nullptr ? &by_entry : nullptr);
      if (gradients == nullptr) continue;
      gather(diagonals, by_entry, gradients + i * count);
      constexpr double step = 1e-7;
      if (raises && sample.scales) {
        gradients[i * count + count - 1] =
            (sample.value(rule_.Q, sweeps, limit * (1 + step), nullptr) - values[i]) / step;
      }
    }
  }

  /// Solves with the active samples, adds those that the result violates, and starts again.
  void descend(bool raises) {
    const double limit = point_.back();
    for (int round = 0; round < 14 && !tuner_.deadline_.has_passed(); ++round) {
      SmoothProblem problem{
          [&](const double* x, double* gradient) { return objective(x, gradient, raises); },
          [&](const double* x, double* values, double* gradients) {
            constraints(x, values, gradients, raises);
          },
          {},
          lower_,
          upper_};
      for (const Sample& sample : active_) problem.tolerances.push_back(sample.margin / 4);
      const Doubles next =
          approx_constrained_minimum(problem, point_, 100 + 10 * length(point_),
                                     std::max(1e-3, tuner_.deadline_.seconds_left()));
      if (!std::ranges::all_of(next, [](double x) { return std::isfinite(x); })) return;
      point_ = next;
      if (!raises) point_.back() = limit;
      const Doubles diagonals = diagonals_at(point_.data());
      const auto more = tuner_.samples_->violated(diagonals, std::exp(point_.back()));
      if (more.empty() || (round >= 2 && excess_of(active_, diagonals) > 0)) return;
      active_.insert(active_.end(), more.begin(), more.end());
    }
  }

  double excess_of(const std::vector<Sample>& samples, const Doubles& diagonals) const {
    ModelSweeps sweeps(rule_, diagonals);
    double sum = 0;
    for (const Sample& sample : samples) {
      const double value = sample.value(rule_.Q, sweeps, std::exp(point_.back()), nullptr);
      if (!(value <= sample.margin / 2)) sum += value;
    }
    return sum;
  }

  Score score_of(const Doubles& diagonals) const {
    const double limit = std::exp(point_.back());
    // The logarithm of a limit counts fourfold, since limits differ less than errors do.
    const bool raises = tuner_.options_.maximize.has_value();
    const double error = tuner_.log_error(diagonals, nullptr);
    return {0,
            excess_of(tuner_.samples_->violated(diagonals, limit), diagonals) +
                std::max(0.0, tuner_.least_limit_ - limit),
            (raises ? 4 * (tie_share * error - point_.back()) : error) / std::numbers::ln10,
            raises ? limit : 0};
  }

  Sequence rounded(int digits) const {
    const Doubles diagonals = diagonals_at(point_.data());
    Sequence sequence;
    for (const std::optional<DiagonalSweep>& fixed : skeleton_) {
      const auto first = diagonals.begin() + length(sequence) * rule_.size;
      const Doubles entries(first, first + rule_.size);
      sequence.push_back(
          fixed.value_or(tuner_.options_.divisors_only
                             ? rounded_divisor_sweep(rule_.nodes, entries, std::min(digits, 6))
                             : diagonal_sweep(entries, digits)));
    }
    return sequence;
  }

  const Tuner& tuner_;
  const ApproxCollocation& rule_;
  const Skeleton& skeleton_;
  Doubles fixed_;
  std::vector<Link> links_;
  Doubles point_;
  Doubles lower_;
  Doubles upper_;
  std::vector<Sample> active_;
};

Tuner::Tuner(const Method& method, const Scheme& scheme, const DesignOptions& options,
             const Screen& screen, const Deadline& deadline)
    : options_(options),
      screen_(screen),
      rule_(screen.rule()),
      deadline_(deadline),
      min_sr_s_(min_sr_s_sweep(method)),
      baseline_(diagonals_of(Sequence(scheme.sweeps(), min_sr_s_))),
      model_(rule_, options.spectrum, baseline_) {
  skeletons_ = freest_skeletons(screen, scheme.sweeps(), min_sr_s_, options);
  // One limit is an unknown, so that a start which is far from it can work its way there.
  std::vector<LimitGoal> goals;
  for (const LimitKind kind : {LimitKind::explicit_radius, LimitKind::advection_limit}) {
    const std::optional<Number>& least = kind == LimitKind::explicit_radius
                                             ? options.require.explicit_radius
                                             : options.require.advection_limit;
    if (options.maximize ? kind == kind_of(*options.maximize) : least && !has_limit_) {
      has_limit_ = true;
      least_limit_ = least ? least->as<double>() : 0;
      goals.push_back({kind, std::nullopt});
    } else if (least) {
      goals.push_back({kind, least->as<double>()});
    }
  }
  samples_.emplace(scheme, rule_, options.require, goals, options.growth.as<double>(), baseline_);
}

double Tuner::log_error(const Doubles& diagonals, Doubles* gradient) const {
  const double stiff = model_.log_error(diagonals, gradient);
  if (options_.minimize != DesignObjective::imex_error && (!has_limit_ || options_.minimize))
    return stiff;
  const auto weigh = [&](double factor) {
    for (int i = 0; i < length(diagonals) && gradient != nullptr; ++i) (*gradient)[i] *= factor;
  };
  weigh(stiff_share / short_step_share);
  const double of_short_steps = log_wave_error(rule_, diagonals, 16, 0.2, gradient);
  weigh(short_step_share);
  return stiff_share * stiff + short_step_share * of_short_steps +
         log_wave_error(rule_, diagonals, 16, 1, gradient);
}

double Tuner::error_of(const Sequence& sequence) const {
  const Doubles diagonals = diagonals_of(sequence);
  return std::exp(options_.minimize == DesignObjective::imex_error
                      ? log_wave_error(rule_, diagonals, 1e9, 1, nullptr)
                      : log_error(diagonals, nullptr));
}

Candidate Tuner::from(const Sequence& start) const {
  return Run(*this, skeletons_[0], diagonals_of(start)).best();
}

Candidate Tuner::from_random(Random& random, const Sequence* parent) const {
  const int sweeps = length(skeletons_[0]);
  Doubles start = parent != nullptr ? diagonals_of(*parent) : baseline_;
  const int surely = random.below(sweeps);
  for (int k = 0; k < sweeps; ++k) {
    if (parent != nullptr && k != surely && random.below(sweeps) > 0) continue;
    const double common = 0.5 * bell(random);
    const double spread = random.below(2) == 0 ? 0.2 : 0.5;
    for (int m = 0; m < rule_.size; ++m)
      start[k * rule_.size + m] = min_sr_s_.entries[m] * std::exp(common + spread * bell(random));
  }
  return Run(*this, random.pick(skeletons_), start).best();
}

}  // namespace sdckit::detail
