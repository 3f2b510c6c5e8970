// The search for the maximum of a smooth function: sample it, find the samples that stand out, and
// climb from those. Nothing here has an error bound.
#pragma once

#include <functional>

#include "sdckit/kernel/points.hpp"

namespace sdckit::detail {

/// How samples lie in a list: as a grid, row by row. A line is a grid of one column.
struct SampleGrid {
  int width = 1;
  /// Whether consecutive rows, and consecutive columns, are neighbours.
  bool joins_rows = true;
  bool joins_columns = true;
};

/// The indices of the samples that no neighbour exceeds, increasing. Of equal neighbours, only the
/// first counts. A NaN is no peak, and hides none.
std::vector<int> local_peaks(const Doubles& values, const SampleGrid& grid = {});
/// The highest `count` of those, the highest first.
std::vector<int> highest_peaks(const Doubles& values, int count, const SampleGrid& grid = {});

/// The height of a peak on a line, by the parabola through it and its neighbours. That suits a
/// function which cannot be had between its samples.
double top_of_parabola(const Doubles& values, int peak);

struct Summit {
  double value;
  /// How far it is from the start.
  double offset;
};

/// A `full` climb finds the place to half the digits of a double, and so the value to all.
enum class Accuracy { rough, full };

/// Brent's search for the maximum of height(offset), for offsets from −reach to reach.
Summit climb(const std::function<double(double)>& height, double reach, Accuracy accuracy);

}  // namespace sdckit::detail
