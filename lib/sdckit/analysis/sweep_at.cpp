#include "sdckit/analysis/sweep_at.hpp"

#include "sdckit/analysis/basis.hpp"
#include "sdckit/number/parse.hpp"

namespace sdckit::detail {

SweepAt sweep_at(const Scheme& scheme, int k, const SplitPoint& at) {
  SweepAt sweep{times(scheme.sweep(k).q_delta(), at.z), times(scheme.nonstiff_matrix(k), at.z)};
  const Scheme* part = scheme.explicit_part();
  if (part == nullptr) return sweep;
  const SweepAt other = sweep_at(*part, k, {at.z_explicit});
  return {sweep.P + other.P, sweep.rest + other.rest};
}

SplitPoint split_point(const Scheme& scheme, const std::optional<ComplexNumber>& z,
                       const std::optional<ComplexNumber>& z_explicit) {
  if (z_explicit && scheme.explicit_part() == nullptr)
    throw InputError(
        "a point for the explicit part needs an IMEX method; add an explicit preconditioner or "
        "tableau");
  return {z ? parse_complex(*z) : Complex(), z_explicit ? parse_complex(*z_explicit) : Complex()};
}

std::optional<Complex> step_value(const Scheme& scheme, const SplitPoint& at) {
  const Bases bases = nodal_bases(scheme);
  const RealMatrix ones = RealMatrix::from_rows({bases[0].ones}).transposed();
  std::optional<ComplexMatrix> stages = times(ones, {scheme.starts_from_zero() ? 0 : 1});
  for (int k = 1; k <= scheme.sweeps(); ++k) {
    const SweepAt sweep = sweep_at(scheme, k, at);
    stages = solve_shifted(sweep.P, times(ones, {1}) + sweep.rest * *stages);
    if (!stages) return std::nullopt;
  }
  Reals re;
  Reals im;
  for (int m = 0; m < scheme.size(); ++m) {
    const Complex stage = from_complex_ball((*stages)(m, 0));
    re.push_back(stage.re);
    im.push_back(stage.im);
  }
  const auto output = [&](const Basis& basis) {
    return Complex{basis.output(re), basis.output(im)};
  };
  if (!bases[0].integrates) return output(bases[0]);
  return Complex{1} + at.z * output(bases[0]) + at.z_explicit * output(bases.back());
}

}  // namespace sdckit::detail
