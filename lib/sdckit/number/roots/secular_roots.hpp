// The roots of a polynomial to double precision, however many digits its coefficients cancel.
#pragma once

#include <complex>
#include <vector>

#include "sdckit/number/flint.hpp"

namespace sdckit::detail {

struct ApproxRoots {
  std::vector<std::complex<double>> points;
  /// Each point is then within an ulp or two of a simple root of its own. Otherwise they are only a
  /// better start, as for roots that double precision cannot tell apart.
  bool has_converged = false;
};

/// Moves one distinct point for each root, evaluating the polynomial at the working precision at
/// most.
ApproxRoots approx_secular_roots(const ComplexPoly& polynomial,
                                 std::vector<std::complex<double>> start);

}  // namespace sdckit::detail
