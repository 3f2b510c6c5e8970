#include "io/write/plot/figure.hpp"

namespace sdckit::detail {

const std::vector<double>& dash_pattern(const Pen& pen) {
  static const std::array<std::vector<double>, dash_count> patterns{{{},
                                                                     {5, 2.5},
                                                                     {5, 2, 1.2, 2},
                                                                     {1.2, 1.8},
                                                                     {10, 2.5},
                                                                     {6, 1.8, 1.2, 1.8, 1.2, 1.8},
                                                                     {2.8, 2.8}}};
  return patterns.at(pen.dash);
}

}  // namespace sdckit::detail
