#include "sdckit/design/screen/approx_analysis.hpp"

#include <numbers>

#include "sdckit/analysis/basis.hpp"
#include "sdckit/number/complex.hpp"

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
  weights = approx(scheme.rule().weights());
  bool is_picard = true;
  for (int k = 1; k <= scheme.sweeps() && scheme.explicit_part() != nullptr; ++k) {
    const RealMatrix q_delta = scheme.explicit_part()->sweep(k).q_delta();
    is_picard = is_picard && q_delta.is_zero();
    explicit_q_deltas.push_back(approx(q_delta.entries()));
  }
  if (is_picard) explicit_q_deltas.clear();
}

int ApproxCollocation::guaranteed_order(const Sequence& sequence) const {
  return std::min(limiting_order, order_of_sweeps(kinds_of(sequence), size, integrates));
}

std::vector<CollocationAt> collocation_on_ray(const Scheme& scheme, double degrees,
                                              const Doubles& radii) {
  const PrecisionScope precision(1024);
  const Basis basis = nodal_basis(scheme);
  const RealMatrix identity = RealMatrix::identity(scheme.size());
  const double off_axis = (90 - degrees) * std::numbers::pi / 180;
  std::vector<CollocationAt> samples;
  for (const double radius : radii) {
    const std::complex point(-radius * std::sin(off_axis), radius * std::cos(off_axis));
    const Complex z{Rational::from_double(point.real()), Rational::from_double(point.imag())};
    // With A = I − Re z·Q and B = Im z·Q, the inverse of A − iB is (A + iB)(A² + B²)⁻¹.
    const RealMatrix A = identity - scaled(basis.Q, z.re);
    const RealMatrix B = scaled(basis.Q, z.im);
    const Reals common =
        solve(A * A + B * B, RealMatrix::from_rows({basis.ones}).transposed()).value().entries();
    const Reals u_re = A * common;
    const Reals u_im = B * common;
    Complex value{basis.output(u_re), basis.output(u_im)};
    if (basis.integrates) value = Complex{1} + z * value;
    samples.push_back(
        {point, {value.re.approx(), value.im.approx()}, (norm(value) - 1).approx(), {}});
    for (int m = 0; m < scheme.size(); ++m)
      samples.back().error.emplace_back((1 - u_re[m]).approx(), -u_im[m].approx());
  }
  return samples;
}

}  // namespace sdckit::detail
