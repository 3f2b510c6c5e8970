// What `contour` and `grid` have in common.
#pragma once

#include "app/methods.hpp"
#include "sdckit/region.hpp"

namespace sdckit::cli {

/// --window, --of and the plane, followed by `more`.
Options region_options(const Options& more);

struct RegionRequest {
  Surface surface;
  std::optional<Window> window;
  PlaneChoice plane;
  Jobs jobs;
};

RegionRequest region_request(const Arguments& arguments, const Output& output);

/// As --window takes it.
std::string window_text(const Window& window);

}  // namespace sdckit::cli
