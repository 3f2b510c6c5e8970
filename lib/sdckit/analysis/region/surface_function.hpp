// A non-negative function on the complex plane, in double precision.
#pragma once

#include <complex>
#include <memory>
#include <span>
#include <vector>

#include "sdckit/analysis/stability/approx_modulus.hpp"
#include "sdckit/method/approx_sweeps.hpp"
#include "sdckit/region.hpp"

namespace sdckit::detail {

/// A point counts as above a level only by this margin, so that rounding noise draws no curves
/// where the function is flat at the level.
inline constexpr double height_noise = 2e-14;

/// |z| for the sizes of a window, without the slow care of std::abs for overflow.
inline double length_of(Point z) { return std::sqrt(z.real() * z.real() + z.imag() * z.imag()); }

/// centre ± half
struct Rectangle {
  Point centre;
  Point half;
};

class SurfaceFunction {
 public:
  SurfaceFunction() = default;
  SurfaceFunction(const SurfaceFunction&) = delete;
  SurfaceFunction& operator=(const SurfaceFunction&) = delete;
  virtual ~SurfaceFunction() = default;

  /// The logarithm of the value. Threads may call all of these at once.
  virtual double height(Point z) const = 0;
  /// The same, with an error that is only small beside its distance from `level`.
  virtual double rough_height(Point z, double /*level*/) const { return height(z); }
  /// Heights that differ by less are as good as equal.
  virtual double resolution() const { return 0; }
  /// The values at re[i] + i·im.
  virtual void fill_row(std::span<const double> re, double im, std::span<double> values) const;
  virtual const std::vector<Singularity>& singularities() const = 0;
  /// Whether a height costs less than looking it up.
  virtual bool is_cheap() const { return false; }
  /// Whether it is the same at z and at its conjugate.
  virtual bool is_mirrored() const { return false; }

  /// `none`: no curve meets the cell. `excluded`: not even when rounding errors are allowed for.
  enum class Crossing { excluded, none, gentle, unclear };
  /// How the curve at this height passes through a cell. `nullopt` for a function with corners and
  /// no useful bound.
  virtual std::optional<Crossing> crossing(const Rectangle& /*cell*/, double /*level*/) const {
    return std::nullopt;
  }
  /// Within this distance, the rest of the height has at most half the slope of the singularity's
  /// own term, and so varies by less than its power.
  virtual double own_radius(const Singularity& /*own*/) const { return 0; }
  /// How often a window may be halved, away from singularities.
  virtual int finest_depth() const { return 8; }
};

FactoredModulus factored_modulus(const Scheme& scheme);

/// |R|, or with `order_star` |R·exp(−z)|, as a product over the zeros and poles of R.
std::unique_ptr<SurfaceFunction> modulus_surface(const Scheme& scheme, bool order_star);
/// Any surface on any plane but the worst case, by running the sweeps. `scheme` must outlive it.
std::unique_ptr<SurfaceFunction> swept_surface(const Scheme& scheme, Surface surface,
                                               const PlaneChoice& plane);
/// The largest |R(z_I, z_E)| over Re z_I ≤ 0, as a function of z_E.
std::unique_ptr<SurfaceFunction> worst_case_surface(const Scheme& scheme);

/// The scheme with the default K of the surface. Throws LimitError past the limits of region.hpp,
/// and InputError for a plane that it lacks.
Scheme surface_scheme(const Method& method, Surface surface, const PlaneChoice& plane);

}  // namespace sdckit::detail
