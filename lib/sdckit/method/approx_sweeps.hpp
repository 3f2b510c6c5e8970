#pragma once

#include <complex>
#include <vector>

#include "sdckit/method/scheme.hpp"

namespace sdckit::detail {

/// a·b without the care of std::complex for infinities, which costs more than the arithmetic.
inline std::complex<double> times(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// Sweeps on u′ = λu in double precision, with no error bound. Matrices are stored row by row.
struct ApproxSweeps {
  using Entries = std::vector<std::complex<double>>;

  int size = 0;
  /// Q_Δ, which must be lower triangular, and Q − Q_Δ of each sweep.
  std::vector<std::vector<double>> q_deltas;
  std::vector<std::vector<double>> rests;
  /// The same for the explicit part of an IMEX method; otherwise empty.
  std::vector<std::vector<double>> explicit_q_deltas{};
  std::vector<std::vector<double>> explicit_rests{};

  /// The value of every stage before the first sweep, for u(0) = 1.
  double start = 1;

  static ApproxSweeps of(const Scheme& scheme) { return of(scheme, scheme.sweeps()); }
  /// With `count` sweeps in place of its K.
  static ApproxSweeps of(const Scheme& scheme, int count);

  /// Overwrites `values`, of `columns` columns, with (I − zQ_Δ)⁻¹(source + z(Q − Q_Δ)·values) for
  /// each sweep in turn, and the like terms for z_explicit.
  void apply(std::complex<double> z, double source, Entries& values, int columns,
             std::complex<double> z_explicit = 0) const;
  /// The product of the K(z), and its ρ.
  Entries product(std::complex<double> z, std::complex<double> z_explicit = 0) const;
  double radius(std::complex<double> z, std::complex<double> z_explicit = 0) const;
};

}  // namespace sdckit::detail
