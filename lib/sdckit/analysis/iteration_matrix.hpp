// The matrices that carry the error of a sweep: K(z) = z(I − zQ_Δ)⁻¹(Q − Q_Δ) and its two limits.
#pragma once

#include <optional>

#include "sdckit/analysis/eigenvalues.hpp"
#include "sdckit/analysis/sweep_at.hpp"

namespace sdckit::detail {

/// The cost of eigenvalues grows as M⁴ times the precision.
inline constexpr int spectrum_node_limit = 64;
inline constexpr int spectrum_sweep_limit = 128;

enum class Limit { stiff, nonstiff };

/// Throws LimitError past the two limits above.
void require_spectrum_size(const MethodInfo& method);
Bits spectrum_bits(const Scheme& scheme, const NumberFormat& format);

/// The product of K_S or K_NS over the sweeps from `first` to `last`, exact where it can be.
/// `nullopt` when a K_S does not exist.
std::optional<Eigenproblem> limit_product(const Scheme& scheme, Limit limit, int first, int last);

/// The same over all K sweeps, for Q and Q_Δ rounded to `format`.
std::optional<Eigenproblem> rounded_product(const Scheme& scheme, Limit limit, Decider& decider,
                                            const NumberFormat& format);

/// The norms of the products of the first 1, 2, … rounded K_S: M of them for a constant
/// preconditioner, else K. Empty when a K_S does not exist.
Reals rounded_power_norms(const Scheme& scheme, Decider& decider, const NumberFormat& format);

/// The product of the K_S of these sweeps on the stage values, if those exist.
std::optional<RealMatrix> stiff_product(const Scheme& scheme, int first, int last);

/// The norm of the product of the K_S, if those exist. That is the stiff limit for every z_E.
std::optional<Real> stiff_norm(const Scheme& scheme);

/// The stages after the last sweep for u(0) = 1 and z → ∞, if all K_S exist; and their largest
/// modulus.
std::optional<Reals> stiff_stages(const Scheme& scheme);
std::optional<Real> largest_stiff_stage(const Scheme& scheme);

struct RadiusAndNorm {
  Real radius;
  Real norm;
};

/// ρ and the norm of the product of K(z) over all sweeps. Throws InputError when z is a pole.
RadiusAndNorm iteration_at(const Scheme& scheme, const SplitPoint& at, Decider& decider);

}  // namespace sdckit::detail
