// Enclosures of all roots of a polynomial, clustered and multiple ones included.
#pragma once

#include <complex>

#include "sdckit/number/complex.hpp"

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

}  // namespace sdckit::detail
