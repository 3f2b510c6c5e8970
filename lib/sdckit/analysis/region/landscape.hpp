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

/// centre ± half
struct Rectangle {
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
  virtual Crossing crossing(const Rectangle& cell, double level) const = 0;
  /// How often a window may be halved, away from singularities.
  virtual int finest_depth() const = 0;
};

/// One with corners and no useful bound, whose crossings go by the variation across a cell.
class SampledLandscape : public Landscape {
 public:
  const std::vector<Singularity>& singularities() const override { return singularities_; }
  Crossing crossing(const Rectangle& cell, double level) const override;
  int finest_depth() const override { return 8; }

 protected:
  void add_singularity(Point at);

 private:
  std::vector<Singularity> singularities_;
};

/// |R|, or with `order_star` |R·exp(−z)|, as a product over the zeros and poles of R.
std::unique_ptr<Landscape> modulus_landscape(const Scheme& scheme, bool order_star);
/// Any surface on any plane but the worst case, by running the sweeps. It keeps a reference to the
/// scheme.
std::unique_ptr<Landscape> swept_landscape(const Scheme& scheme, Surface surface,
                                           const PlaneChoice& plane);
/// The largest |R(z_I, z_E)| over Re z_I ≤ 0, as a function of z_E.
std::unique_ptr<Landscape> worst_case_landscape(const Scheme& scheme);

/// The scheme with the default K of the surface. Throws LimitError past the limits of region.hpp,
/// and InputError for a plane that it lacks.
Scheme surface_scheme(const Method& method, Surface surface, const PlaneChoice& plane);

}  // namespace sdckit::detail
