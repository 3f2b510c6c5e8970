#include "sdckit/kernel/peaks.hpp"

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace sdckit::detail {

std::vector<int> local_peaks(const Doubles& values, const SampleGrid& grid) {
  const int rows = length(values) / grid.width;
  std::vector<int> peaks;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < grid.width; ++column) {
      const int i = row * grid.width + column;
      const auto tops = [&](int place, int count, int stride) {
        return !(place > 0 && values[i] <= values[i - stride]) &&
               !(place + 1 < count && values[i] < values[i + stride]);
      };
      if (!std::isnan(values[i]) && (!grid.joins_rows || tops(row, rows, grid.width)) &&
          (!grid.joins_columns || tops(column, grid.width, 1)))
        peaks.push_back(i);
    }
  }
  return peaks;
}

std::vector<int> highest_peaks(const Doubles& values, int count, const SampleGrid& grid) {
  std::vector<int> peaks = local_peaks(values, grid);
  std::ranges::stable_sort(peaks, std::greater(), [&](int i) { return values[i]; });
  peaks.resize(std::min(length(peaks), count));
  return peaks;
}

double top_of_parabola(const Doubles& values, int peak) {
  if (peak == 0 || peak + 1 == length(values)) return values[peak];
  const double rise = values[peak + 1] - values[peak - 1];
  const double bend = 2 * values[peak] - values[peak - 1] - values[peak + 1];
  return bend > 0 ? values[peak] + rise * rise / (8 * bend) : values[peak];
}

Summit climb(const std::function<double(double)>& height, double reach, Accuracy accuracy) {
  const int bits = accuracy == Accuracy::rough ? 16 : 26;
  std::uintmax_t most_steps = accuracy == Accuracy::rough ? 24 : UINTMAX_MAX;
  const auto [offset, depth] = boost::math::tools::brent_find_minima(
      [&](double trial) { return -height(trial); }, -reach, reach, bits, most_steps);
  return {-depth, offset};
}

}  // namespace sdckit::detail
