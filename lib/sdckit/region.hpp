// Level curves and grids of |R(z)| and ρ(K(z)), in double precision.
#pragma once

#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "sdckit/method.hpp"

namespace sdckit {

enum class Surface {
  /// |R(z)|
  stability,
  /// ρ of the product of K(z) over the sweeps. K defaults to 1 for a constant preconditioner.
  convergence,
  /// |R(z)·exp(−z)|
  order_star,
};

/// What the point x + iy of a picture stands for, for an IMEX method.
enum class Plane {
  /// z_I, with a fixed z_E. Other methods have this plane only.
  implicit_part,
  /// z_E, with a fixed z_I.
  explicit_part,
  /// z_E = ix and z_I = iy: slow and fast waves.
  fast_slow,
  /// z_I = x and z_E = iy.
  diffusion_advection,
  /// z_E, with the largest |R| over all z_I in the left half-plane.
  worst_case,
};

struct PlaneChoice {
  Plane plane = Plane::implicit_part;
  /// The other of z_I and z_E, in the first two planes.
  std::complex<double> fixed{};
};

/// "implicit", "explicit", "fast-slow", "diffusion-advection" or "worst-case".
std::string name(Plane plane);

struct Window {
  double re_min;
  double re_max;
  double im_min;
  double im_max;
};

struct ContourOptions {
  Surface surface = Surface::stability;
  double level = 1;
  /// By default one that shows the whole curve, or if that is unbounded, all zeros and poles.
  /// Where that would dwarf a bounded region at the origin, one that shows this region. An order
  /// star gets the nearer zeros and poles.
  std::optional<Window> window{};
  PlaneChoice plane{};
};

struct Curve {
  /// A closed curve ends with its first point. An open one ends on the edge of the window.
  bool closed = false;
  /// Values above the level lie to the left.
  std::vector<std::complex<double>> points;
};

struct ContourReport {
  MethodInfo method;
  Window window{};
  std::vector<Curve> curves;
  /// Whether the value at (re_min, im_min) is above the level.
  bool corner_is_above = false;
  PlaneChoice plane{};
  double level = 1;
  Surface surface = Surface::stability;
  /// If the default window leaves out distant curves, zeros or poles, a window that shows them.
  std::optional<Window> whole_window{};
  /// Curves round zeros and poles that are left out, as too small for double precision.
  int omitted_islands = 0;
};

/// Needs M·K ≤ 400, and M ≤ 16 for Surface::convergence.
ContourReport contour(const Method& method, const ContourOptions& options = {});

struct GridOptions {
  Surface surface = Surface::stability;
  /// By default that of the curve at level 1.
  std::optional<Window> window{};
  /// Equally spaced points, both edges included.
  int re_points = 201;
  int im_points = 201;
  PlaneChoice plane{};
};

struct GridReport {
  MethodInfo method;
  Window window{};
  std::vector<double> re;
  std::vector<double> im;
  /// The value at re[i] + i·im[j] is values[j * re.size() + i].
  std::vector<double> values;
  PlaneChoice plane{};
  Surface surface = Surface::stability;
};

/// Has the limits of contour(). Both use as many threads as OpenMP would.
GridReport grid(const Method& method, const GridOptions& options = {});

}  // namespace sdckit
