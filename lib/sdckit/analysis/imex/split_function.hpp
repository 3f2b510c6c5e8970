// R(z_I, z_E) = N(z_I, z_E) / D(z_I), for an IMEX method.
#pragma once

#include "sdckit/kernel/points.hpp"
#include "sdckit/method/scheme.hpp"
#include "sdckit/number/decider.hpp"

namespace sdckit::detail {

struct SplitFunction {
  /// Entry (j, k) multiplies z_I^j·z_E^k. It has at least as many rows as D has coefficients.
  RealMatrix numerator;
  Reals denominator;

  /// Whether R is bounded as z_I → ∞.
  bool is_bounded() const { return numerator.rows() == length(denominator); }
  /// R for one z_I, as a polynomial in z_E and with no error bound.
  Points approx_slice(Point z) const;
};

/// Whether D depends on z_I alone, and has its roots in the open right half-plane.
bool has_split_function(const Scheme& scheme, Decider& decider);
Bits split_bits(const Scheme& scheme);
/// Requires has_split_function().
SplitFunction split_function(const Scheme& scheme, Decider& decider);

/// |p(z)|, with no error bound.
double approx_modulus(const Points& polynomial, Point z);

}  // namespace sdckit::detail
