// What the result figures of the paper show, and the check that their timings can be trusted.
#pragma once

#include <functional>

#include "io/write/plot/results/result_figures.hpp"
#include "sdckit/region.hpp"
#include "sdckit/solve.hpp"

namespace sdckit::detail {

struct PaperPanel {
  std::vector<Method> methods;
  Abscissa abscissa = Abscissa::step_size;
};

struct PaperFigure {
  std::string section;
  /// The name of its files, without their extensions.
  std::string stem;
  std::string caption;
  /// Empty for stability regions, which have a panel for each method of the one entry of `panels`.
  std::string problem;
  std::vector<PaperPanel> panels;
  Window window{};
};

std::vector<PaperFigure> paper_figures();

/// Runs the work, and says whether other programs kept it from the cores for a tenth of its time.
bool is_disturbed(const std::function<void()>& work);

}  // namespace sdckit::detail
