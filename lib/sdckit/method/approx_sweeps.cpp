#include "sdckit/method/approx_sweeps.hpp"

#include "sdckit/kernel/forward.hpp"
#include "sdckit/number/roots/roots.hpp"

namespace sdckit::detail {

ApproxSweeps ApproxSweeps::of(const Scheme& scheme, int count) {
  const PrecisionScope precision(128 + 4L * scheme.size());
  return {step_of<double>(scheme, count)};
}

Point ApproxSweeps::value(Point z, Point z_explicit) const {
  return step_value(*this, PointPair{z, z_explicit});
}

Points ApproxSweeps::product(Point z, Point z_explicit) const {
  return transposed(
      run_sweeps(*this, sweeps, PointPair{z, z_explicit}, Point(), identity_columns<Point>(size)),
      size);
}

double ApproxSweeps::radius(Point z, Point z_explicit) const {
  return approx_spectral_radius(product(z, z_explicit), size);
}

Doubles ApproxSweeps::diagonal_entries(int count) const {
  Doubles entries;
  for (int k = 0; k < std::min(count, length(listed)); ++k) {
    const SweepPart<double>& part = listed[k].implicit_part;
    for (int m = 0; m < size; ++m) entries.push_back(part.q_delta[part.index(m, m)]);
  }
  return entries;
}

}  // namespace sdckit::detail
