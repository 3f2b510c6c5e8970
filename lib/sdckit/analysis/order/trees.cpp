#include "sdckit/analysis/order/trees.hpp"

#include <fmt/format.h>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

std::string coloured(const std::string& name, const Forest& forest, int tree) {
  return forest.colours() == 1 ? name : name + (forest[tree].colour == 0 ? "_I" : "_E");
}

/// One for each distinct branch at the root.
Words factors_of(const Forest& forest, int tree) {
  Words factors;
  while (forest[tree].order > 1) {
    const Tree& t = forest[tree];
    const std::string base = forest[t.branch].order == 1
                                 ? coloured("c", forest, t.branch)
                                 : coloured("A", forest, t.branch) + "(" +
                                       join(factors_of(forest, t.branch), " * ") + ")";
    factors.insert(factors.begin(), t.copies == 1 ? base : fmt::format("{}^{}", base, t.copies));
    for (int copy = 0; copy < t.copies; ++copy) tree = forest[tree].stem;
  }
  return factors;
}

}  // namespace

std::string condition_text(const Forest& forest, int tree) {
  Words factors = factors_of(forest, tree);
  factors.insert(factors.begin(), coloured("b", forest, tree));
  return fmt::format("sum({}) = 1{}", join(factors, " * "),
                     forest[tree].order == 1 ? "" : fmt::format("/{}", forest[tree].density));
}

Forest::Forest(int colours) : starts_{0, colours} {
  for (int colour = 0; colour < colours; ++colour) trees_.push_back({1, -1, -1, 0, 1, 1, colour});
}

void Forest::grow_to(int order) {
  for (int n = length(starts_); n <= order; ++n) {
    for (int b = 0; b < first(n); ++b) {
      const Tree branch = trees_[b];
      for (int s = first(n - branch.order); s < first(n - branch.order + 1); ++s) {
        const Tree stem = trees_[s];
        if (stem.branch > b) break;
        const int copies = stem.branch == b ? stem.copies + 1 : 1;
        trees_.push_back({n, s, b, copies, n * (stem.density / stem.order) * branch.density,
                          stem.symmetry * branch.symmetry * copies, stem.colour});
      }
    }
    starts_.push_back(length(trees_));
  }
}

}  // namespace sdckit::detail
