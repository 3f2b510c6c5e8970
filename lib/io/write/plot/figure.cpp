#include "io/write/plot/figure.hpp"

#include <algorithm>

namespace sdckit::detail {

std::vector<Series> Figure::legend() const {
  std::vector<Series> entries;
  for (const Panel& panel : panels) {
    for (const Series& series : panel.series) {
      const auto is_same = [&](const Series& entry) {
        return entry.label == series.label && entry.pen == series.pen;
      };
      if (!series.label.empty() && series.style != Series::Style::guide &&
          std::ranges::none_of(entries, is_same))
        entries.push_back({series.label, series.style, series.pen, {}});
    }
  }
  // The methods come first.
  std::ranges::stable_sort(entries, {}, &Series::style);
  return entries;
}

int Figure::columns() const {
  const int count = length(panels);
  if (panels.at(0).is_plane) return count <= 5 ? count : (count % 4 != 0 && count % 3 == 0 ? 3 : 4);
  return count == 4 ? 2 : std::min(count, 3);
}

}  // namespace sdckit::detail
