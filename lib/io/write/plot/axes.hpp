// Ranges and ticks.
#pragma once

#include "io/write/plot/figure.hpp"

namespace sdckit::detail {

/// With about five ticks, so that their labels never meet in a narrow panel.
PlotAxis linear_axis(std::string label, double low, double high);
/// For whole numbers.
PlotAxis counting_axis(std::string label, int first, int last);
/// Around those of the values that are positive and finite.
PlotAxis log_axis(std::string label, const std::vector<double>& values);

/// A logarithmic scale that has room for zero and both signs: it turns linear below a floor.
class SignedLog {
 public:
  /// The floor is the power of ten below `smallest`, the least size that must be told from zero.
  explicit SignedLog(double smallest);

  double position(double value) const;
  /// For low ≤ 0 ≤ high.
  PlotAxis axis(std::string label, double low, double high) const;

 private:
  int floor_;
};

/// The x or the y of all points.
std::vector<double> abscissas(const std::vector<Series>& series);
std::vector<double> ordinates(const std::vector<Series>& series);

}  // namespace sdckit::detail
