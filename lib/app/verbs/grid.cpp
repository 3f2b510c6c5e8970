#include "app/batch.hpp"
#include "app/verbs.hpp"
#include "app/verbs/region_request.hpp"
#include "io/record/result_fields.hpp"
#include "io/write/data/npy_writer.hpp"
#include "io/write/data/point_csv_writer.hpp"
#include "io/write/plot/result_figures.hpp"
#include "sdckit/limits.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

ExitStatus run(const Arguments& arguments, const Output& output) {
  GridOptions options;
  if (const Numbers size = arguments.numbers("--size", 2); !size.empty()) {
    options.re_points =
        static_cast<int>(parse_integer("NX", size[0].text(), 1, limits::grid_points));
    options.im_points =
        static_cast<int>(parse_integer("NY", size[1].text(), 1, limits::grid_points));
  }
  const RegionRequest request = region_request(arguments, output);
  options.surface = request.surface;
  options.window = request.window;
  options.plane = request.plane;
  const bool is_npy = output.format() == "npy";
  // The file has no room for the window.
  if (is_npy && !options.window && request.jobs.size() > 1)
    throw InputError("several grids in one npy file need --window");
  const long long points = static_cast<long long>(options.re_points) * options.im_points;
  require_range("the number of grid points", points, 1, limits::grid_points);
  require_range("the number of grid points", points * length(request.jobs), 1,
                output.format() == "json" ? limits::grid_points / 10 : limits::grid_points);
  output.require_room(static_cast<double>(points) * length(request.jobs));
  output.require_room_to_draw(length(request.jobs));
  if (output.has_picture() && std::min(options.re_points, options.im_points) < 2)
    throw InputError("a heat map needs a --size of at least 2,2");

  const auto grids = run_batch(
      request.jobs, output, [&](const Job& job) { return grid(job.method, options); },
      Schedule::one_at_a_time);
  if (is_npy && !options.window)
    output.remark("note", "used --window " + window_text(grids[0].window));
  const auto write_data = [&] {
    if (output.format() == "json") return output.write_tables(records_of(grids));
    output.write(
        [&](std::ostream& out) { is_npy ? write_npy(out, grids) : write_csv_points(out, grids); });
  };
  // A caller in the same process has the values, and draws those.
  if (!output.has_picture()) {
    write_data();
  } else {
    output.write_with_picture([figure = grid_figure(grids)] { return figure; }, write_data);
  }
  return ExitStatus::done;
}

}  // namespace

Verb grid_verb() {
  return {"grid",
          "|R(z)| or rho(K(z)) on a grid of points",
          "-p min-sr-flex --window -45,5,-35,35 --size 500,700 -o r.npy",
          {"csv", "npy", "json"},
          region_options({{"--size", "NX,NY",
                           "Points along the real and the imaginary axis (default 201,201)"},
                          plot_option("a heat map")}),
          run};
}

}  // namespace sdckit::cli
