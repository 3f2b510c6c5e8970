#include "sdckit/analysis/convergence/worst_point.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "sdckit/support/parallel.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

/// A count first tries so many sweeps, and then three times as many each time.
constexpr int first_sweeps = 24;
/// Threads share the pairs in parts of about this size, and in no more parts than these.
constexpr long long part_size = 32;
constexpr long long most_parts = 256;
/// Fewer pairs than this are not worth dropping.
constexpr int few_pairs = 100;

/// For each of the first `sweeps` sweeps, the worst of pair(0), …, pair(count − 1). Unless it is
/// null, `last_values` gets the measure of each pair after the last sweep.
template <class Pair>
std::vector<WorstPoint> worst_histories(const ErrorSweeps& model, long long count, const Pair& pair,
                                        int sweeps, double* last_values = nullptr) {
  const int parts = static_cast<int>(std::clamp(count / part_size, 1LL, most_parts));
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

/// With the worst third alone, the caller must check the count.
enum class Continued { all, worst_third };

/// Sweeps the pairs for ever longer, until all are below the tolerance or one overflows.
SweepCount count_on(const ErrorSweeps& model, std::vector<PointPair> pairs, double tolerance,
                    int first_try, int most_sweeps, Continued continued) {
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
    if (continued == Continued::all || length(pairs) < few_pairs) continue;
    Doubles sorted = last_values;
    std::ranges::sort(sorted, std::greater());
    std::vector<PointPair> kept;
    for (int i = 0; i < length(pairs); ++i) {
      if (last_values[i] >= sorted[sorted.size() / 3]) kept.push_back(pairs[i]);
    }
    pairs = kept;
  }
}

}  // namespace

/// Counts on a few points, looks through the whole set for one that needs more, and repeats with
/// it.
SweepCount count_sweeps(const ErrorSweeps& sweeps, const PairSet& set, double tolerance,
                        int most_sweeps) {
  const PairSet coarse = set.thinned(list_cell, short_list);
  std::vector<PointPair> pairs = coarse.pairs();
  const Continued continued = set.is_finite() ? Continued::all : Continued::worst_third;
  for (int first_try = first_sweeps;;) {
    SweepCount found = count_on(sweeps, pairs, tolerance, first_try, most_sweeps, continued);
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
  // Below this ρ a point vouches for its whole cell.
  constexpr double safe_radius = 0.97;
  constexpr double innermost_ring = 1e-2;
  constexpr double outermost_ring = 1e6;
  // The range of the search, and its accuracy, which is enough for three digits.
  constexpr double least_factor = 1e-14;
  constexpr double most_factor = 1e18;
  constexpr double closest_ratio = 1.0002;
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
        return std::lround(
            std::log(std::clamp(std::abs(z) * factor, innermost_ring, outermost_ring)) / cell);
      };
      const auto sector = [&](Point z) {
        return std::abs(z) * factor < innermost_ring ? 0 : std::lround(std::arg(z) / cell);
      };
      const std::array key{ring(at.z), sector(at.z), ring(at.z_explicit), sector(at.z_explicit)};
      if (converging.contains(key)) return false;
      checkpoint();
      const double found = radius(at, factor);
      if (found < safe_radius) converging.insert(key);
      return found >= 1;
    });
  };
  double high = 1;
  if (rate < 1) {
    while (!diverges(high *= ratio)) {
      if (high > most_factor) return HUGE_VAL;
    }
  } else {
    while (high > least_factor && diverges(high / ratio)) high /= ratio;
  }
  // The crossing lies a little below, and only points near to diverging can make it.
  double low = rate < 1 ? std::max(1.0, high / std::pow(ratio, 4)) : high / std::pow(ratio, 4);
  std::vector<PointPair> critical;
  std::ranges::copy_if(all, std::back_inserter(critical),
                       [&](const PointPair& at) { return radius(at, high) >= safe_radius; });
  while (high / low > closest_ratio) {
    const double middle = std::sqrt(low * high);
    const auto diverges_there = [&](const PointPair& at) { return radius(at, middle) >= 1; };
    (std::ranges::any_of(critical, diverges_there) ? high : low) = middle;
  }
  return low;
}

}  // namespace sdckit::detail
