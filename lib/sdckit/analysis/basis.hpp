// Coordinates for vectors of stage values. The analysis is written once, for any basis.
#pragma once

#include <functional>
#include <optional>

#include "sdckit/kernel/step.hpp"
#include "sdckit/method/scheme.hpp"

namespace sdckit::detail {

struct Basis {
  RealMatrix Q;
  /// The matrices by which sweep k multiplies the new and the old slopes: Q_Δ and Q − Q_Δ. The
  /// second is zero in a first sweep from zero.
  std::function<RealMatrix(int)> q_delta;
  std::function<RealMatrix(int)> nonstiff_matrix;
  /// The vector whose stage values are all 1.
  Reals ones;
  /// The product of two vectors, stage by stage.
  std::function<Reals(const Reals&, const Reals&)> multiply;
  /// The step's result is output(U), or u₀ + h·output(F) when `integrates`.
  std::function<Real(const Reals&)> output;
  bool integrates = false;
  /// 1 for a start from zero, which may cost the first sweep its gain in order; else 0.
  int idle_sweeps = 0;

  SweepPart<Real> sweep(int k) const { return sweep_part<Real>(q_delta(k), nonstiff_matrix(k)); }
};

/// The stage values themselves, at the working precision.
Basis nodal_basis(const Scheme& scheme);

/// Whether sweep k is diag(τ)/c or Q, which are rational in polynomial_basis().
bool is_polynomial(const Scheme& scheme, int k);

/// Coefficients in ℚ[t]/(π), where Q integrates from 0 and diag(τ) multiplies by t. Its matrices
/// exist for the sweeps that are polynomial. With a node at 0, the coefficients after the first
/// span the vectors that vanish there, so trailing blocks mean the same as in the nodal basis.
Basis polynomial_basis(const Scheme& scheme);

/// Past this M·K, rational stage values are too long to be worth keeping exact.
inline constexpr int most_rational_stages = 64;

/// A basis in which all sweeps are rational and short enough to work with, if there is one.
/// Call this, and work in the basis, under Exactness::unbounded.
std::optional<Basis> exact_basis(const Scheme& scheme);

/// One for each of Scheme::parts(), in the same coordinates. There may be no exact ones.
using Bases = std::vector<Basis>;
Bases nodal_bases(const Scheme& scheme);
Bases exact_bases(const Scheme& scheme);

/// The one method that equals an IMEX pair on u′ = λu, when `explicit_share` of λ is explicit.
Basis blend(const Bases& bases, const Rational& explicit_share);

/// The Taylor series of R(z_I, z_E) up to a total degree. Element k, for k < `width`, holds the
/// coefficients in z_I that multiply z_E^k.
std::vector<Reals> result_series(const Bases& bases, int sweeps, int degree, int width);

/// The order that the method has by theorem: each sweep gains one, up to the order of the
/// collocation method (van der Houwen, Sommeijer and Couzy 1992; the induction works for any Q_Δ).
int guaranteed_order(const Scheme& scheme);
/// The same for both parts of an IMEX method together.
int guaranteed_additive_order(const Scheme& scheme);

/// The two bounds behind guaranteed_order(): the order after many sweeps, and the order that these
/// sweeps reach below it. While all sweeps are diag(τ)/c, the leading error of the stages is a
/// multiple of (hτ)^q. If q < M, then Q − Q_Δ multiplies it by τ·(1/(q + 1) − 1/c), so a sweep with
/// c = q + 1 gains two orders.
int limiting_order(const Scheme& scheme);
int order_of_sweeps(const std::vector<SweepKind>& sweeps, int nodes, bool integrates);

}  // namespace sdckit::detail
