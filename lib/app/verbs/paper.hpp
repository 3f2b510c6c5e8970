// What the result figures of the paper show.
#pragma once

#include "io/write/plot/result_figures.hpp"
#include "sdckit/region.hpp"
#include "sdckit/solve.hpp"

namespace sdckit::detail {

struct PaperPanel {
  std::vector<Method> methods;
  Abscissa abscissa = Abscissa::step_size;
};

struct PaperFigure {
  std::string section;
  /// Of its files.
  std::string stem;
  std::string caption;
  /// Empty for stability regions, which have a panel for each method of the one entry of `panels`.
  std::string problem;
  std::vector<PaperPanel> panels;
  Window window{};
};

std::vector<PaperFigure> paper_figures();

}  // namespace sdckit::detail
