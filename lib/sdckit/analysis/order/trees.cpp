#include "sdckit/analysis/order/trees.hpp"

#include "sdckit/support/length.hpp"

namespace sdckit::detail {

void Forest::grow_to(int order) {
  for (int n = length(starts_); n <= order; ++n) {
    for (int b = 0; b < first(n); ++b) {
      const Tree branch = trees_[b];
      for (int s = first(n - branch.order); s < first(n - branch.order + 1); ++s) {
        const Tree stem = trees_[s];
        if (stem.branch > b) break;
        const int copies = stem.branch == b ? stem.copies + 1 : 1;
        trees_.push_back({n, s, b, copies, n * (stem.density / stem.order) * branch.density,
                          stem.symmetry * branch.symmetry * copies});
      }
    }
    starts_.push_back(length(trees_));
  }
}

}  // namespace sdckit::detail
