// A non-negative function on the complex plane, in double precision.
#pragma once

#include <complex>
#include <memory>
#include <span>
#include <vector>

#include "sdckit/precondition/scheme.hpp"
#include "sdckit/region.hpp"

namespace sdckit::detail {

using Point = std::complex<double>;

/// A point counts as above a level only by this margin, so that rounding noise draws no curves
/// where the landscape is flat at the level.
inline constexpr double height_noise = 2e-14;

/// Where the function behaves like |z − at|^power. A power of 0 marks a point where it may.
struct Singularity {
  Point at;
  int power;
};

/// The rectangle centre ± half.
struct Cell {
  Point centre;
  Point half;
};

class Landscape {
 public:
  Landscape() = default;
  Landscape(const Landscape&) = delete;
  Landscape& operator=(const Landscape&) = delete;
  virtual ~Landscape() = default;

  /// The logarithm of the value.
  virtual double height(Point z) const = 0;
  /// The values at re[i] + i·im. Threads may call this and height() at once.
  virtual void fill_row(std::span<const double> re, double im, std::span<double> values) const;
  virtual const std::vector<Singularity>& singularities() const = 0;

  enum class Crossing { none, gentle, unclear };
  /// How the curve at this height passes through a cell that keeps clear of the singularities.
  virtual Crossing crossing(const Cell& cell, double level) const = 0;
  /// How often a window may be halved, away from singularities.
  virtual int finest_depth() const = 0;
};

/// |R|, or with `order_star` |R·exp(−z)|, as a product over the zeros and poles of R.
std::unique_ptr<Landscape> modulus_landscape(const Scheme& scheme, bool order_star);
/// ρ(K(z)). It keeps a reference to the scheme.
std::unique_ptr<Landscape> radius_landscape(const Scheme& scheme);

/// The scheme with the default K of the surface. Throws LimitError past the limits of region.hpp.
Scheme surface_scheme(const Method& method, Surface surface);

}  // namespace sdckit::detail
