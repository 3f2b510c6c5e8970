#include "sdckit/design/approx_collocation.hpp"

#include "sdckit/analysis/basis.hpp"

namespace sdckit::detail {

ApproxCollocation::ApproxCollocation(const Scheme& scheme)
    : size(scheme.size()),
      explicit_stages(scheme.rule().explicit_stages()),
      limiting_order(detail::limiting_order(scheme)) {
  const PrecisionScope precision(128);
  const Basis basis = nodal_basis(scheme);
  nodes = approx(scheme.rule().nodes());
  Q = approx(basis.Q.entries());
  for (int j = 0; j < size; ++j)
    output.push_back(basis.output(RealMatrix::identity(size).row(j)).approx());
  integrates = basis.integrates;
}

int ApproxCollocation::guaranteed_order(const Sequence& sequence) const {
  return std::min(limiting_order, order_of_sweeps(kinds_of(sequence), size, integrates));
}

}  // namespace sdckit::detail
