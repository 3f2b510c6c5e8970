// A sweep on u′ = λ_I·u + λ_E·u, in balls: (I − P)·U′ = 1 + rest·U, with z = hλ.
#pragma once

#include <optional>

#include "sdckit/method/scheme.hpp"
#include "sdckit/number/complex_matrix.hpp"

namespace sdckit::detail {

struct SplitPoint {
  Complex z;
  /// It must be zero unless the method is IMEX.
  Complex z_explicit{};
};

struct SweepAt {
  /// z_I·Q_I + z_E·Q_E, and z_I·(Q − Q_I) + z_E·(Q − Q_E).
  ComplexMatrix P;
  ComplexMatrix rest;
};

SweepAt sweep_at(const Scheme& scheme, int k, const SplitPoint& at);

/// Throws InputError for an explicit point without an explicit part.
SplitPoint split_point(const Scheme& scheme, const std::optional<ComplexNumber>& z,
                       const std::optional<ComplexNumber>& z_explicit);

/// An enclosure of R, found by running the sweeps and so without any assumption. `nullopt` when
/// the point may be a pole of a stage.
std::optional<Complex> step_value(const Scheme& scheme, const SplitPoint& at);

}  // namespace sdckit::detail
