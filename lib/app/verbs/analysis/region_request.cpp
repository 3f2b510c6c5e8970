#include "app/verbs/analysis/region_request.hpp"

namespace sdckit::app {

PlaneChoice RegionRequest::plane_choice() const {
  PlaneChoice choice{plane.value_or(at ? Plane::explicit_part : Plane::implicit_part)};
  for (const auto& [point, own_plane] :
       {std::pair(&at, Plane::explicit_part), std::pair(&explicit_at, Plane::implicit_part)}) {
    if (!*point) continue;
    if (choice.plane != own_plane)
      throw InputError(point->key() + " applies to --plane " + name(own_plane) + " only");
    choice.fixed = {point->value().re.as<double>(), point->value().im.as<double>()};
  }
  return choice;
}

Jobs RegionRequest::select_jobs(const Output& output) const {
  if (output.number_format() != NumberFormat())
    throw InputError("contours and grids are in double precision only");
  const PlaneChoice choice = plane_choice();
  return select_methods(*this, output, [&](const Method& method) {
    return surface_scheme(method, surface.or_default(), choice).info();
  });
}

Window RegionRequest::parse_window(const Parameter& parameter) {
  const Numbers edges = numbers(4)(parameter);
  return {edges[0].as<double>(), edges[1].as<double>(), edges[2].as<double>(),
          edges[3].as<double>()};
}

std::string window_text(const Window& window) {
  return join({plain_text(window.re_min), plain_text(window.re_max), plain_text(window.im_min),
               plain_text(window.im_max)},
              ",");
}

}  // namespace sdckit::app
