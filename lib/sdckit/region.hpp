// Level curves and grids of |R(z)| and ρ(K(z)), in double precision.
#pragma once

#include <complex>
#include <optional>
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
  /// An order star gets the nearer ones.
  std::optional<Window> window{};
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
};

struct GridReport {
  MethodInfo method;
  Window window{};
  std::vector<double> re;
  std::vector<double> im;
  /// The value at re[i] + i·im[j] is values[j * re.size() + i].
  std::vector<double> values;
};

/// Has the limits of contour(), and runs on all of OpenMP's threads.
GridReport grid(const Method& method, const GridOptions& options = {});

}  // namespace sdckit
