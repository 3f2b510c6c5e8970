#include "cli/region_options.hpp"

#include "sdckit/analysis/region/landscape.hpp"

namespace sdckit::cli {

Options region_options(const Options& more) {
  Options options{
      {"--window", "RE0,RE1,IM0,IM1", "The part of the plane (default: chosen to show the curve)"},
      {"--of", "NAME",
       "r for |R(z)| (default), rho for rho(K(z)), or order-star for |R(z) exp(-z)|"}};
  options.insert(options.end(), more.begin(), more.end());
  return options;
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
  return {surface, window, select_methods(arguments, output, [&](const Method& method) {
            return detail::surface_scheme(method, surface).info();
          })};
}

}  // namespace sdckit::cli
