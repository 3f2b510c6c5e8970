// Spectral radii and nilpotency of the iteration matrices. All values are correctly rounded.
#pragma once

#include <optional>
#include <vector>

#include "sdckit/evidence.hpp"
#include "sdckit/input_rounding.hpp"
#include "sdckit/method.hpp"

namespace sdckit {

struct SpectrumOptions {
  /// Of the results, and of the table that SpectrumReport::rounded describes.
  NumberFormat format{};
  /// A point z at which to measure K(z).
  std::optional<ComplexNumber> at{};
  /// z_E for an IMEX method, whose z_I is `at`, or without that infinite.
  std::optional<ComplexNumber> explicit_at{};
  /// Also find SpectrumReport::worst, for M ≤ 12 and K ≤ 24.
  bool worst = false;
};

struct MatrixSpectrum {
  Number radius;
  bool nilpotent = false;
  /// The smallest power that is zero.
  std::optional<int> nilpotency_index;
  /// By decreasing modulus, each as often as its multiplicity.
  std::vector<ComplexNumber> eigenvalues;
};

struct LimitSpectra {
  /// Of K_S = I − Q_Δ⁻¹Q, without a node at 0. `nullopt` for a singular (say, explicit) Q_Δ.
  std::optional<MatrixSpectrum> stiff;
  /// Of K_NS = Q − Q_Δ.
  MatrixSpectrum nonstiff;
};

/// What a program gets that stores Q and Q_Δ in the format. Norms are maximum row sums.
struct RoundedSpectrum {
  Number rho_stiff;
  /// ‖K_S^M‖; for a preconditioner that changes with the sweep, the norm of the product of all K.
  Number stiff_power_norm;
  /// The largest norm on the way there, and after how many sweeps it occurs.
  Number max_power_norm;
  int max_power = 0;
  /// The norm after each sweep.
  Numbers power_norms;
};

struct IterationAtPoint {
  Number radius;
  Number norm;
};

/// The suprema of ρ of the product of the K(z), to six digits, on the imaginary and on the negative
/// real axis. For an IMEX method z_E is 0.
struct WorstRadii {
  Number imaginary;
  /// Im z ≥ 0 and Re z ≤ 0 of points that attain those digits. They may be "inf" and "-inf".
  Number imaginary_at;
  Number real;
  Number real_at;
  /// Whether ρ < 1 on the whole left half-plane, and at infinity.
  bool a_convergent = false;
  Evidence evidence = Evidence::undecided;
};

/// Of the products over all K sweeps, once each entry of the input may be off by its rounding.
/// They have no eigenvalues.
struct SpectrumWithinRounding {
  InputRounding input;
  LimitSpectra product;
};

struct SpectrumReport {
  MethodInfo method;
  /// Of the products over all K sweeps.
  LimitSpectra product;
  /// Of each sweep, up to the last that differs from the one before.
  std::vector<LimitSpectra> sweeps;
  std::optional<RoundedSpectrum> rounded;
  std::optional<IterationAtPoint> at;
  /// For the radii, nilpotency and indices of `product`.
  Evidence evidence = Evidence::undecided;
  /// For the digits of all other values.
  Evidence value_evidence = Evidence::undecided;
  /// `nullopt` for exact input.
  std::optional<SpectrumWithinRounding> within_rounding;
  /// For an IMEX method, the norm of the product of the K_S. That is the limit of its error matrix
  /// for z_I → ∞, whatever z_E is.
  std::optional<Number> norm_stiff;
  std::optional<WorstRadii> worst;
};

/// K defaults to 1 for a constant preconditioner. Needs M ≤ 64 and K ≤ 128.
SpectrumReport spectrum(const Method& method, const SpectrumOptions& options = {});

}  // namespace sdckit
