#include "sdckit/analysis/sweep_at.hpp"

#include "sdckit/kernel/forward.hpp"
#include "sdckit/number/complex_matrix.hpp"
#include "sdckit/number/parse.hpp"

namespace sdckit::detail {
namespace {

PairOf<EnclosedPoint> enclosed_pair(const SplitPoint& at) {
  return {EnclosedPoint(at.z), EnclosedPoint(at.z_explicit)};
}

}  // namespace

SplitPoint split_point(const Scheme& scheme, const std::optional<ComplexNumber>& z,
                       const std::optional<ComplexNumber>& z_explicit) {
  if (z_explicit && scheme.explicit_part() == nullptr)
    throw InputError(
        "a point for the explicit part needs an IMEX method; add an explicit preconditioner or "
        "tableau");
  return {z ? parse_complex(*z) : Complex(), z_explicit ? parse_complex(*z_explicit) : Complex()};
}

std::optional<Complex> step_value(const Scheme& scheme, const SplitPoint& at) {
  const EnclosedPoint value = step_value(step_of<Ball>(scheme, scheme.sweeps()), enclosed_pair(at));
  return is_finite(value) ? std::optional(from_complex_ball(value)) : std::nullopt;
}

std::optional<ComplexMatrix> error_product(const Step<Ball>& step, const SplitPoint& at) {
  // Squaring is cheaper than repeating the last sweep.
  const int repeats = step.sweeps - length(step.listed);
  const int singly = repeats > 0 ? length(step.listed) - 1 : step.sweeps;
  const PairOf<EnclosedPoint> point = enclosed_pair(at);
  ComplexMatrix product = matrix_of(
      run_sweeps(step, singly, point, EnclosedPoint(), identity_columns<EnclosedPoint>(step.size)),
      step.size);
  if (repeats > 0) {
    ComplexMatrix power = matrix_of(error_matrix(step.Q, step.listed.back(), point), step.size);
    acb_mat_pow_ui(power, power, repeats + 1, working_bits());
    product = power * product;
  }
  return acb_mat_is_finite(product) != 0 ? std::optional(std::move(product)) : std::nullopt;
}

}  // namespace sdckit::detail
