#include "sdckit/analysis/sweep_at.hpp"

#include "sdckit/error.hpp"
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

}  // namespace sdckit::detail
