// The system of MIN-SR-S as polynomials. Leave out a node at 0, and let x_i = 1/d_i for the n
// others. K_S = I − XQ is nilpotent when every eigenvalue of XQ is 1, that is when
//
//     Σ over the sets S of k nodes of  det(Q_SS) · Π_(i in S) x_i  =  C(n, k),     k = 1, …, n.
//
// Equation k has the degree k. By Bézout's inequality the degrees of all components of the set of
// solutions add up to at most n!. So once n! different solutions are known, there is no other.
#pragma once

#include <complex>

#include "sdckit/collocation/collocation.hpp"
#include "sdckit/limits.hpp"

namespace sdckit::detail {

/// The most unknowns for which all solutions are sought.
inline constexpr int most_unknowns = limits::complete_nilpotent_nodes;

/// Values of the unknowns y of a MinorSystem.
using Unknowns = std::vector<std::complex<double>>;

/// Scaled so that its terms have a size of about 1: the unknowns are y_i = scales[i]·x_i, and
/// equation k is divided by C(n, k). Threads may share it.
struct MinorSystem {
  explicit MinorSystem(const Collocation& collocation);

  int size;
  /// Exact doubles.
  std::vector<double> scales;
  /// The coefficient of the product of the y_i whose bits are set in the index.
  Reals coefficients;
  /// The nodes, counted from 1, of a principal minor that is 0, if there is one. Then there is a
  /// solution at infinity, and so there are fewer than n! others.
  std::vector<int> singular_nodes;
  /// Otherwise only a very tight ball shows it.
  bool is_exactly_singular = false;

  /// n!
  int most_solutions() const;
};

/// The working precision of the coefficients, and of the proofs about them.
inline constexpr Bits minor_bits = 128;

}  // namespace sdckit::detail
