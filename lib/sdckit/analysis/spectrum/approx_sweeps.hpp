#pragma once

#include <complex>
#include <vector>

#include "sdckit/precondition/scheme.hpp"

namespace sdckit::detail {

/// Sweeps on u′ = λu in double precision, with no error bound. Matrices are stored row by row.
struct ApproxSweeps {
  using Entries = std::vector<std::complex<double>>;

  int size = 0;
  /// Q_Δ, which must be lower triangular, and Q − Q_Δ of each sweep.
  std::vector<std::vector<double>> q_deltas;
  std::vector<std::vector<double>> rests;

  static ApproxSweeps of(const Scheme& scheme);

  /// Overwrites `values`, of `columns` columns, with (I − zQ_Δ)⁻¹(source + z(Q − Q_Δ)·values) for
  /// each sweep in turn.
  void apply(std::complex<double> z, double source, Entries& values, int columns) const;
  /// ρ of the product of the K(z).
  double radius(std::complex<double> z) const;
};

}  // namespace sdckit::detail
