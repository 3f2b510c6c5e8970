// Roots of polynomials, and eigenvalues in double precision.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "sdckit/number/complex.hpp"
#include "sdckit/number/decider.hpp"
#include "sdckit/number/flint.hpp"

namespace sdckit::detail {

/// One enclosure for each root, counted with multiplicity. Roots that the working precision cannot
/// separate share an enclosure. Throws Unresolved when the leading coefficient may be zero.
Complexes enclose_roots(const ComplexPoly& polynomial);

/// The same for real coefficients in ascending powers. A root that is proved real has an exact zero
/// as its imaginary part. Exact coefficients give exact multiplicities.
Complexes enclose_roots(const Reals& polynomial);

/// Throws Unresolved unless each is known to 60 bits.
std::vector<std::complex<double>> nearest_doubles(const Complexes& values);

/// The roots to an ulp or two, without proof, in a fraction of the time. Throws Unresolved when the
/// coefficients do not settle them.
std::vector<std::complex<double>> approx_roots(const Reals& polynomial);

/// The largest modulus of a root, from the companion matrix in double. A coefficient that may be
/// zero counts as zero. Throws Unresolved when that is the leading one.
double approx_largest_root(const ComplexPoly& polynomial);

/// The largest modulus.
Real largest_modulus(const Complexes& values);

struct ApproxRoots {
  std::vector<std::complex<double>> points;
  /// Each point is then within an ulp or two of a simple root of its own. Otherwise they are only a
  /// better start, as for roots that double precision cannot tell apart.
  bool has_converged = false;
};

/// `start` holds a distinct point for each root. No evaluation exceeds the working precision.
ApproxRoots approx_secular_roots(const ComplexPoly& polynomial,
                                 std::vector<std::complex<double>> start);

/// Enclosures of the distinct positive roots, in increasing order. Coefficients are in ascending
/// powers. The zero polynomial has none.
Reals positive_roots(const Reals& polynomial, Decider& decider);

/// The largest x such that the polynomial is not negative on [0, x]; `nullopt` when it never is.
std::optional<Real> first_descent(const Reals& polynomial, Decider& decider);

/// The same question without the cost of refining the root.
bool is_never_negative(const Reals& polynomial, Decider& decider);

/// The spectral radius of a square matrix, given row by row, from double-precision eigenvalues.
/// Near a defective eigenvalue this is noise. NaN when the QR algorithm fails.
double approx_spectral_radius(const std::vector<std::complex<double>>& entries, int size);

}  // namespace sdckit::detail
