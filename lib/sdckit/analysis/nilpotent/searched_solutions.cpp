// Real solutions where there are too many paths to follow. Most of them fall to a least entry and
// then rise, and one often differs from another by the place of one entry. The starts have those
// shapes.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "sdckit/analysis/nilpotent/solutions.hpp"
#include "sdckit/error.hpp"
#include "sdckit/method/nilpotent/approx_roots.hpp"
#include "sdckit/method/scheme.hpp"
#include "sdckit/support/parallel.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

using Doubles = std::vector<double>;

constexpr int starts_per_round = 100;

/// The standard's distributions differ between libraries, but its generators do not.
Doubles start_from(Doubles entries, std::mt19937& random) {
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  if (below(3) == 0) {
    Doubles sorted = std::exchange(entries, {});
    std::ranges::sort(sorted);
    const int falling = below(80);
    for (const double entry : sorted)
      entries.insert(below(100) < falling ? entries.begin() : entries.end(), entry);
  } else {
    const auto moved = entries.begin() + below(length(entries));
    const double entry = *moved;
    entries.erase(moved);
    entries.insert(entries.begin() + below(length(entries) + 1), entry);
  }
  for (double& entry : entries) entry *= std::exp((below(201) - 100) / 1000.0);
  return entries;
}

bool is_known(const std::vector<Doubles>& known, const Doubles& diagonal) {
  return std::ranges::any_of(known, [&](const Doubles& other) {
    return std::ranges::equal(other, diagonal,
                              [](double a, double b) { return std::abs(a - b) <= 1e-5 * b; });
  });
}

/// Empty when Newton's method or the proof fails.
ProvedDiagonal proved(const Method& nodes, const Doubles& start) try {
  const PrecisionScope precision(96);
  auto root = NilpotentDiagonal::search(Scheme(nodes).collocation(), start);
  ProvedDiagonal diagonal = root ? root->enclose() : Reals();
  // Wider than any later enclosure, which must lie inside.
  for (Real& entry : diagonal) entry = widened(entry, entry * Real(Rational::power(2, -45)));
  return diagonal;
} catch (const SolverError&) {
  return {};
}

}  // namespace

SolutionList searched_solutions(const Method& nodes, int starts,
                                const std::function<bool()>& should_stop) {
  const PrecisionScope precision(128);
  const Scheme scheme(nodes);
  const int skip = scheme.rule().explicit_stages();
  const Doubles Q = approx(scheme.rule().Q().trailing_block(skip).entries());
  Doubles first;
  try {
    first = approx(scheme.sweep(1).q_delta().diagonal());
  } catch (const SolverError&) {
    // A user's nodes may have no MIN-SR-S.
    first = approx(scaled(scheme.rule().nodes(), Rational(2, scheme.size() + 1)));
  }
  first.erase(first.begin(), first.begin() + skip);

  SolutionList list;
  std::vector<Doubles> known;
  int done = 0;
  for (; done < starts && !(should_stop && should_stop());
       done = std::min(starts, done + starts_per_round)) {
    const Phase phase(
        fmt::format("start {} of {}, with {} solutions", done + 1, starts, known.size()));
    std::vector<ProvedDiagonal> found(std::min(starts_per_round, starts - done));
    parallel_for(length(found), [&](int i) {
      checkpoint();
      std::mt19937 random(done + i);
      const Doubles& parent = known.empty() ? first : known[random() % known.size()];
      const Doubles root = done + i == 0 ? first : approx_trace_root(Q, start_from(parent, random));
      if (!root.empty() && !is_known(known, root)) found[i] = proved(nodes, root);
    });
    for (const ProvedDiagonal& diagonal : found) {
      // Balls this narrow cannot meet when their centres differ by as much as is_known() asks.
      if (diagonal.empty() || is_known(known, approx(diagonal))) continue;
      known.push_back(approx(diagonal));
      list.real.push_back(diagonal);
    }
  }
  std::ranges::sort(list.real, {}, [](const ProvedDiagonal& each) { return approx(each); });
  list.count = length(list.real);
  list.why_incomplete = fmt::format("only positive solutions were sought, from {} starts", done);
  return list;
}

}  // namespace sdckit::detail
