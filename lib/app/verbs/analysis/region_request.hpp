// What `contour` and `grid` have in common.
#pragma once

#include "app/methods.hpp"
#include "sdckit/region.hpp"

namespace sdckit::app {

struct RegionRequest : Request {
  using Request::Request;

  Option<Window> window{own, "--window", "RE0,RE1,IM0,IM1",
                        "The part of the plane (default: chosen to show the curve)", parse_window};
  Option<Surface> surface{
      own, "--of", "NAME",
      "r for |R(z)| (default), rho for rho(K(z)), or order-star for |R(z) exp(-z)|",
      one_of<Surface>({"r", "rho", "order-star"})};
  Option<Plane> plane{
      own, "--plane", "NAME",
      "For IMEX: implicit (default), explicit, fast-slow, diffusion-advection or worst-case",
      one_up_to(Plane::worst_case)};
  Option<ComplexNumber> at{own, "--at", "RE,IM",
                           "The fixed z_I of the explicit plane (default 0,0)"};
  Option<ComplexNumber> explicit_at{own, "--explicit-at", "RE,IM",
                                    "The fixed z_E of the implicit plane (default 0,0)"};
  const Parameter& start = adopt(methods.start);

  /// A fixed point alone chooses its plane.
  PlaneChoice plane_choice() const;
  Jobs select_jobs(const Output& output) const;

  static Window parse_window(const Parameter& parameter);
};

/// As --window takes it.
std::string window_text(const Window& window);

}  // namespace sdckit::app
