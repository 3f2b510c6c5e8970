#include "sdckit/analysis/stability/approx_modulus.hpp"

#include <cmath>

#include "sdckit/number/polynomial.hpp"

namespace sdckit::detail {

std::vector<double> approx_axis_excess(const Method& method, const std::vector<double>& points) {
  const Scheme scheme(method);
  return approx_decide(stability_bits(scheme, {}), [&](Decider& decider) {
    const StabilityFunction function = stability_function(scheme, decider);
    const Reals top = on_imaginary_axis(function.numerator);
    const Reals bottom = on_imaginary_axis(function.denominator);
    std::vector<double> excess(points.size());
    precise_parallel_for(length(points), 2L * length(points) * length(top), [&](int i) {
      const Real y = Rational::from_double(points[i]);
      const Real divisor = evaluate(bottom, y * y);
      if (divisor.sign() != 1) {
        excess[i] = HUGE_VAL;
        return;
      }
      const Real value = sqrt(evaluate(top, y * y) / divisor) - 1;
      excess[i] = value.sign() ? value.approx() : 0;
    });
    return excess;
  });
}

}  // namespace sdckit::detail
