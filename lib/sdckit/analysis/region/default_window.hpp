#pragma once

#include "sdckit/analysis/region/surface_function.hpp"

namespace sdckit::detail {

struct DefaultWindow {
  Window shown;
  /// That of all curves, when it would shrink the region round the origin to a dot.
  std::optional<Window> whole{};
};

DefaultWindow default_window(const Landscape& landscape, double level, Surface surface,
                             Plane plane);

}  // namespace sdckit::detail
