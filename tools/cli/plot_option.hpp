#pragma once

#include "cli/arguments.hpp"
#include "sdckit/output/plot/figure.hpp"

namespace sdckit::cli {

inline Option plot_option(const std::string& content) {
  return {"--plot", "FILE", "Draw " + content + " as .svg, .png or .pdf; needs gnuplot"};
}

/// The name of the picture, checked before any work is done.
inline std::optional<std::string> picture_path(const Arguments& arguments) {
  auto path = arguments.text("--plot");
  if (path) detail::require_picture_name(*path);
  if (path && path == arguments.text("--output"))
    throw InputError("--plot and -o name the same file");
  return path;
}

}  // namespace sdckit::cli
