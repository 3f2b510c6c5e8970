#include "sdckit/analysis/stability/step_value.hpp"

#include "sdckit/analysis/basis.hpp"
#include "sdckit/number/complex_matrix.hpp"

namespace sdckit::detail {

std::optional<Complex> step_value(const Scheme& scheme, const Complex& z) {
  const Basis basis = nodal_basis(scheme);
  const RealMatrix ones = RealMatrix::from_rows({basis.ones}).transposed();
  std::optional<ComplexMatrix> stages = times(ones, {1});
  for (int k = 1; k <= scheme.sweeps(); ++k) {
    stages = solve_shifted(times(basis.q_delta(k), z),
                           times(ones, {1}) + times(basis.nonstiff_matrix(k), z) * *stages);
    if (!stages) return std::nullopt;
  }
  Reals re;
  Reals im;
  for (int m = 0; m < scheme.size(); ++m) {
    const Complex stage = from_complex_ball((*stages)(m, 0));
    re.push_back(stage.re);
    im.push_back(stage.im);
  }
  const Complex output{basis.output(re), basis.output(im)};
  return basis.integrates ? Complex{1} + z * output : output;
}

}  // namespace sdckit::detail
