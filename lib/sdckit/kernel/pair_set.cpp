#include "sdckit/kernel/pair_set.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "sdckit/kernel/peaks.hpp"
#include "sdckit/support/parallel.hpp"
#include "sdckit/support/phase.hpp"

namespace sdckit::detail {
namespace {

constexpr int climbed_peaks = 6;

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
  const bool is_symmetric = !explicit_spectrum || explicit_spectrum->points.empty();
  rows_ = sampled(spectrum, explicit_spectrum ? 3 * spacing : spacing,
                  is_symmetric ? Conjugates::merged : Conjugates::kept);
  if (explicit_spectrum)
    columns_ = sampled(*explicit_spectrum, std::min(0.5, 8 * spacing), Conjugates::kept);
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
  std::unordered_set<long long> harmless;
  for (const Point z : detail::thinned(rows_.points, list_cell)) {
    if (std::ranges::all_of(columns_.points, [&](Point other) { return is_harmless({z, other}); }))
      harmless.insert(cell_of(z, list_cell));
  }
  PairSet result = *this;
  std::erase_if(result.rows_.points,
                [&](Point z) { return z.real() <= 0 && harmless.contains(cell_of(z, list_cell)); });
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
    const auto height = [&](double offset) {
      trial[axis] = place[axis] + offset;
      return function(at(trial));
    };
    const Summit summit = climb(height, 1, Accuracy::rough);
    if (summit.value <= best) continue;
    best = summit.value;
    place[axis] += summit.offset;
  }
  return {best, at(place)};
}

WorstPoint PairSet::maximum(const std::function<double(const PointPair&)>& function) const {
  const PairSet coarse = thinned(list_cell, short_list);
  const std::vector<double> values = values_at(function, coarse);
  const int width = length(coarse.columns_.points);
  const SampleGrid grid{
      .width = width, .joins_rows = rows_.is_path, .joins_columns = columns_.is_path};
  WorstPoint worst;
  for (const int peak : highest_peaks(values, climbed_peaks, grid)) {
    WorstPoint found = coarse.climbed(function, peak / width, peak % width);
    if (coarse.rows_.points.size() < rows_.points.size()) {
      PairSet near = coarse;
      near.columns_ = {{found.at.z_explicit}};
      near.rows_.points.clear();
      std::ranges::copy_if(rows_.points, std::back_inserter(near.rows_.points), [&](Point z) {
        return std::norm(z - found.at.z) <= std::norm(4 * list_cell * z);
      });
      near = near.thinned(list_cell / 8, short_list);
      const std::vector<double> more = values_at(function, near);
      const auto highest = std::ranges::max_element(more);
      if (*highest > found.value) found = {*highest, near[highest - more.begin()]};
    }
    if (found.value > worst.value) worst = found;
  }
  return worst;
}

}  // namespace sdckit::detail
