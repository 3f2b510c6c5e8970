#include "sdckit/analysis/convergence/worst_point.hpp"

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <unordered_set>

#include "sdckit/support/parallel.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// A list of at most this many points is always searched whole.
constexpr int short_list = 2000;

/// For each of the first `sweeps` sweeps, the worst of pair(0), …, pair(count − 1). Unless it is
/// null, `last_values` gets the measure of each pair after the last sweep.
template <class Pair>
std::vector<WorstPoint> worst_histories(const ErrorSweeps& model, long long count, const Pair& pair,
                                        int sweeps, double* last_values = nullptr) {
  const int parts = static_cast<int>(std::clamp(count / 32, 1LL, 256LL));
  std::vector<std::vector<WorstPoint>> found(parts, std::vector<WorstPoint>(sweeps));
  parallel_for(parts, [&](int part) {
    checkpoint();
    std::vector<double> values(sweeps);
    for (long long i = count * part / parts; i < count * (part + 1) / parts; ++i) {
      const PointPair at = pair(i);
      model.follow(at, values);
      if (last_values != nullptr) last_values[i] = values.back();
      for (int k = 0; k < sweeps; ++k) {
        if (values[k] > found[part][k].value) found[part][k] = {values[k], at};
      }
    }
  });
  for (const std::vector<WorstPoint>& part : found) {
    for (int k = 0; k < sweeps; ++k) {
      if (part[k].value > found[0][k].value) found[0][k] = part[k];
    }
  }
  return found[0];
}

/// Sweeps the pairs for ever longer, until all are below the tolerance or one overflows. With
/// `may_drop`, only the worst third goes on each time, so the caller must check the count.
SweepCount count_on(const ErrorSweeps& model, std::vector<PointPair> pairs, double tolerance,
                    int first_try, int most_sweeps, bool may_drop) {
  SweepCount found;
  for (int sweeps = std::min(first_try, most_sweeps);; sweeps = std::min(3 * sweeps, most_sweeps)) {
    std::vector<double> last_values(pairs.size());
    const std::vector<WorstPoint> longer = worst_histories(
        model, length(pairs), [&](long long i) { return pairs[i]; }, sweeps, last_values.data());
    for (int k = length(found.history); k < sweeps; ++k) {
      const double value = found.history.emplace_back(longer[k]).value;
      if (value < tolerance) found.count = k + 1;
      if (value < tolerance || std::isinf(value)) return found;
    }
    if (sweeps == most_sweeps) return found;
    if (!may_drop || pairs.size() < 100) continue;
    std::vector<double> sorted = last_values;
    std::ranges::sort(sorted, std::greater());
    std::vector<PointPair> kept;
    for (int i = 0; i < length(pairs); ++i) {
      if (last_values[i] >= sorted[sorted.size() / 3]) kept.push_back(pairs[i]);
    }
    pairs = kept;
  }
}

std::vector<double> values_at(const std::function<double(const PointPair&)>& function,
                              const PairSet& set) {
  std::vector<double> values(set.size());
  parallel_runs(length(values), 16, [&](int first, int end) {
    checkpoint();
    for (int i = first; i < end; ++i) values[i] = function(set[i]);
  });
  return values;
}

}  // namespace

PairSet::PairSet(const SpectrumShape& spectrum,
                 const std::optional<SpectrumShape>& explicit_spectrum, double spacing) {
  // The coefficients are real, so conjugating both z and z_E changes nothing.
  rows_ = sampled(spectrum, explicit_spectrum ? 3 * spacing : spacing,
                  !explicit_spectrum || explicit_spectrum->points.empty());
  if (explicit_spectrum) columns_ = sampled(*explicit_spectrum, std::min(0.5, 8 * spacing), false);
  require_range("the number of pairs of z and z_E", size(), 1, 5LL * limits::spectrum_points);
}

PointPair PairSet::operator[](long long index) const {
  const long long width = std::ssize(columns_.points);
  return {rows_.points[index / width], columns_.points[index % width]};
}

PairSet PairSet::thinned(double cell, int most) const {
  PairSet result = *this;
  const bool is_product = columns_.points.size() > 1;
  for (SampledSet* set : {&result.rows_, &result.columns_}) {
    if (set->is_path || length(set->points) <= (is_product ? most / 32 : most)) continue;
    set->points = detail::thinned(set->points, is_product ? 4 * cell : cell);
  }
  return result;
}

std::vector<PointPair> PairSet::pairs() const {
  std::vector<PointPair> all(size());
  for (int i = 0; i < length(all); ++i) all[i] = (*this)[i];
  return all;
}

PairSet PairSet::without_harmless(const std::function<bool(const PointPair&)>& is_harmless) const {
  if (rows_.is_path || length(rows_.points) <= long_list) return *this;
  constexpr double cell = 0.05;
  std::unordered_set<long long> harmless;
  for (const Point z : detail::thinned(rows_.points, cell)) {
    if (std::ranges::all_of(columns_.points, [&](Point other) { return is_harmless({z, other}); }))
      harmless.insert(cell_of(z, cell));
  }
  PairSet result = *this;
  std::erase_if(result.rows_.points,
                [&](Point z) { return z.real() <= 0 && harmless.contains(cell_of(z, cell)); });
  return result;
}

WorstPoint PairSet::climbed(const std::function<double(const PointPair&)>& function, int row,
                            int column) const {
  std::array<double, 2> place{1.0 * row, 1.0 * column};
  const auto at = [&](const std::array<double, 2>& where) {
    return PointPair{rows_.at(where[0]), columns_.at(where[1])};
  };
  double best = function(at(place));
  for (int turn = 0; turn < (columns_.is_path ? 4 : 1); ++turn) {
    const int axis = turn % 2;
    if (!(axis == 0 ? rows_ : columns_).is_path || std::isinf(best)) continue;
    std::array<double, 2> trial = place;
    const auto depth = [&](double step) {
      trial[axis] = place[axis] + step;
      return -function(at(trial));
    };
    std::uintmax_t most_steps = 24;
    const auto [step, lowest] =
        boost::math::tools::brent_find_minima(depth, -1.0, 1.0, 16, most_steps);
    if (-lowest <= best) continue;
    best = -lowest;
    place[axis] += step;
  }
  return {best, at(place)};
}

WorstPoint PairSet::maximum(const std::function<double(const PointPair&)>& function) const {
  constexpr double cell = 0.05;
  const PairSet coarse = thinned(cell, short_list);
  const std::vector<double> values = values_at(function, coarse);
  const int width = length(coarse.columns_.points);
  std::vector<int> peaks;
  for (int i = 0; i < length(values); ++i) {
    const auto is_above = [&](int other) {
      return other < 0 || other >= length(values) || values[i] >= values[other];
    };
    if ((!rows_.is_path || (is_above(i - width) && is_above(i + width))) &&
        (!columns_.is_path ||
         ((i % width == 0 || is_above(i - 1)) && (i % width == width - 1 || is_above(i + 1)))))
      peaks.push_back(i);
  }
  std::ranges::stable_sort(peaks, std::greater(), [&](int i) { return values[i]; });
  peaks.resize(std::min(length(peaks), 6));
  WorstPoint worst;
  for (const int peak : peaks) {
    WorstPoint found = coarse.climbed(function, peak / width, peak % width);
    if (coarse.rows_.points.size() < rows_.points.size()) {
      PairSet near = coarse;
      near.columns_ = {{found.at.z_explicit}};
      near.rows_.points.clear();
      std::ranges::copy_if(rows_.points, std::back_inserter(near.rows_.points), [&](Point z) {
        return std::norm(z - found.at.z) <= std::norm(4 * cell * z);
      });
      near = near.thinned(cell / 8, short_list);
      const std::vector<double> more = values_at(function, near);
      const auto highest = std::ranges::max_element(more);
      if (*highest > found.value) found = {*highest, near[highest - more.begin()]};
    }
    if (found.value > worst.value) worst = found;
  }
  return worst;
}

/// Counts on a few points, looks through the whole set for one that needs more, and repeats with
/// it.
SweepCount count_sweeps(const ErrorSweeps& sweeps, const PairSet& set, double tolerance,
                        int most_sweeps) {
  const PairSet coarse = set.thinned(0.05, short_list);
  std::vector<PointPair> pairs = coarse.pairs();
  for (int first_try = 24;;) {
    SweepCount found = count_on(sweeps, pairs, tolerance, first_try, most_sweeps, !set.is_finite());
    if (!found.count) return found;
    const int count = *found.count;
    const auto raise = [&](int k, const WorstPoint& other) {
      if (other.value > found.history[k].value) found.history[k] = other;
    };
    if (coarse.size() < set.size()) {
      // The neighbours of a point that needs a quarter fewer sweeps cannot be the worst.
      const PairSet rest = set.without_harmless([&](const PointPair& at) {
        return sweeps.measure_after(at, std::max(1, count * 3 / 4)) < tolerance;
      });
      const auto all = worst_histories(
          sweeps, rest.size(), [&](long long i) { return rest[i]; }, count);
      for (int k = 0; k < count; ++k) raise(k, all[k]);
    }
    if (!set.is_finite())
      raise(count - 1,
            set.maximum([&](const PointPair& at) { return sweeps.measure_after(at, count); }));
    if (found.history.back().value < tolerance) return found;
    pairs.push_back(found.history.back().at);
    first_try = count + 4;
  }
}

double step_margin(const ErrorSweeps& sweeps, int k, const PairSet& set, double rate) {
  constexpr double cell = 0.15;
  const double ratio = std::exp(cell);
  const std::vector<PointPair> all = set.thinned(0.03, 200).pairs();
  const auto radius = [&](const PointPair& at, double factor) {
    return sweeps.radius({factor * at.z, factor * at.z_explicit}, k);
  };
  // A step by `ratio` moves most points into the cell of another that is known to converge. Near 0
  // and far out, ρ hardly changes, so there all rings are one.
  std::set<std::array<long, 4>> converging;
  const auto diverges = [&](double factor) {
    return std::ranges::any_of(all, [&](const PointPair& at) {
      const auto ring = [&](Point z) {
        return std::lround(std::log(std::clamp(std::abs(z) * factor, 1e-2, 1e6)) / cell);
      };
      const auto sector = [&](Point z) {
        return std::abs(z) * factor < 1e-2 ? 0 : std::lround(std::arg(z) / cell);
      };
      const std::array key{ring(at.z), sector(at.z), ring(at.z_explicit), sector(at.z_explicit)};
      if (converging.contains(key)) return false;
      checkpoint();
      const double found = radius(at, factor);
      if (found < 0.97) converging.insert(key);
      return found >= 1;
    });
  };
  double high = 1;
  if (rate < 1) {
    while (!diverges(high *= ratio)) {
      if (high > 1e18) return HUGE_VAL;
    }
  } else {
    while (high > 1e-14 && diverges(high / ratio)) high /= ratio;
  }
  // The crossing lies a little below, and only points near to diverging can make it.
  double low = rate < 1 ? std::max(1.0, high / std::pow(ratio, 4)) : high / std::pow(ratio, 4);
  std::vector<PointPair> critical;
  std::ranges::copy_if(all, std::back_inserter(critical),
                       [&](const PointPair& at) { return radius(at, high) >= 0.97; });
  while (high / low > 1.0002) {
    const double middle = std::sqrt(low * high);
    (std::ranges::any_of(critical, [&](const PointPair& at) { return radius(at, middle) >= 1; })
         ? high
         : low) = middle;
  }
  return low;
}

}  // namespace sdckit::detail
