// The curves on which a heat map has a value.
#include <algorithm>
#include <cmath>

#include "io/write/plot/results/result_figures.hpp"

namespace sdckit::detail {
namespace {

/// Bilinear between the points of the map.
class InterpolatedMap : public SurfaceFunction {
 public:
  InterpolatedMap(const HeatMap& map, const Window& window) : map_(map), window_(window) {}

  double height(Point z) const override {
    const auto cell = [](double share, int count) {
      const double place = std::clamp(share, 0.0, 1.0) * (count - 1);
      const int index = std::min(static_cast<int>(place), count - 2);
      return std::pair(index, place - index);
    };
    const Point share = normalised(z, window_);
    const auto [column, across] = cell(share.real(), map_.columns);
    const auto [row, up] = cell(share.imag(), length(map_.values) / map_.columns);
    const double* below = &map_.values[row * map_.columns + column];
    const double* above = below + map_.columns;
    return std::lerp(std::lerp(below[0], below[1], across), std::lerp(above[0], above[1], across),
                     up);
  }
  const std::vector<Singularity>& singularities() const override { return none_; }
  bool is_cheap() const override { return true; }

 private:
  const HeatMap& map_;
  Window window_;
  std::vector<Singularity> none_;
};

}  // namespace

std::vector<Polyline> level_lines(const HeatMap& map, const Window& window, double level) {
  std::vector<Polyline> lines;
  for (Curve& curve : level_curves(InterpolatedMap(map, window), std::log10(level), window))
    lines.push_back(std::move(curve.points));
  return lines;
}

}  // namespace sdckit::detail
