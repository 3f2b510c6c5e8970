#include "app/verbs/region_request.hpp"

#include "sdckit/analysis/region/surface_function.hpp"

namespace sdckit::cli {

namespace {

/// A fixed point alone chooses its plane.
PlaneChoice plane_choice(const Arguments& arguments) {
  Words names;
  for (int plane = 0; plane <= static_cast<int>(Plane::worst_case); ++plane)
    names.push_back(name(static_cast<Plane>(plane)));
  PlaneChoice choice{arguments.has("--at") ? Plane::explicit_part : Plane::implicit_part};
  if (arguments.has("--plane"))
    choice.plane = static_cast<Plane>(arguments.choice("--plane", names));
  for (const auto& [key, plane] : {std::pair("--at", Plane::explicit_part),
                                   std::pair("--explicit-at", Plane::implicit_part)}) {
    const auto point = arguments.point(key);
    if (!point) continue;
    if (choice.plane != plane)
      throw InputError(std::string(key) + " applies to --plane " + name(plane) + " only");
    choice.fixed = {point->re.as<double>(), point->im.as<double>()};
  }
  return choice;
}

}  // namespace

Options region_options(const Options& more) {
  Options options{
      {"--window", "RE0,RE1,IM0,IM1", "The part of the plane (default: chosen to show the curve)"},
      {"--of", "NAME",
       "r for |R(z)| (default), rho for rho(K(z)), or order-star for |R(z) exp(-z)|"},
      {"--plane", "NAME",
       "For IMEX: implicit (default), explicit, fast-slow, diffusion-advection or worst-case"},
      {"--at", "RE,IM", "The fixed z_I of the explicit plane (default 0,0)"},
      {"--explicit-at", "RE,IM", "The fixed z_E of the implicit plane (default 0,0)"}};
  options.insert(options.end(), more.begin(), more.end());
  return options;
}

std::string window_text(const Window& window) {
  using detail::plain_text;
  return detail::join({plain_text(window.re_min), plain_text(window.re_max),
                       plain_text(window.im_min), plain_text(window.im_max)},
                      ",");
}

RegionRequest region_request(const Arguments& arguments, const Output& output) {
  if (output.number_format() != NumberFormat())
    throw InputError("contours and grids are in double precision only");
  const auto surface = static_cast<Surface>(arguments.choice("--of", {"r", "rho", "order-star"}));
  std::optional<Window> window;
  if (const Numbers edges = arguments.numbers("--window", 4); !edges.empty()) {
    window = {edges[0].as<double>(), edges[1].as<double>(), edges[2].as<double>(),
              edges[3].as<double>()};
  }
  const PlaneChoice plane = plane_choice(arguments);
  return {surface, window, plane, select_methods(arguments, output, [&](const Method& method) {
            return detail::surface_scheme(method, surface, plane).info();
          })};
}

}  // namespace sdckit::cli
