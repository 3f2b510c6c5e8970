// Proofs that a complex polynomial has no zero on a square.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "sdckit/number/complex_matrix.hpp"

namespace sdckit::detail {

/// Entry (j, k) multiplies s^j·t^k, for real s and t in [−1, 1]. Returns `nullopt` when there is
/// proved to be no zero, and otherwise an s at which one could not be excluded with bounded work.
/// About `digits` decimal places separate a near miss from a zero. `is_mirrored` says that −t gives
/// the conjugate.
std::optional<double> possible_zero(const ComplexMatrix& polynomial, int digits, bool is_mirrored);

enum class Variable { s, t };

/// A piece of the square, as far as the search needs to know it.
struct Place {
  /// Its range of s.
  double centre = 0;
  double half_width = 1;
  int depth = 0;

  Place half(Variable variable, int sign) const {
    if (variable == Variable::t) return {centre, half_width, depth + 1};
    return {centre + sign * half_width / 2, half_width / 2, depth + 1};
  }
};

/// A polynomial that is within `error` of the true one for s and t in [−1, 1].
struct Patch {
  /// Entry j·cols + k multiplies s^j·t^k. There are at least two rows and two columns.
  std::vector<std::complex<double>> coefficients;
  int cols = 0;
  /// Not below 1e-100, so that it covers underflow too.
  double error = 0;
  Place place;
};

/// A proof. It fails at a zero, and where the error hides that there is none. Each halving
/// takes one from `budget`, and it fails too when that is used up.
bool has_no_zero(const Patch& patch, long& budget);

/// The variable whose halving shrinks the nonlinear terms more.
Variable variable_to_halve(const Patch& patch);

}  // namespace sdckit::detail
