#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ostream>

#include "app/batch.hpp"
#include "app/verbs.hpp"
#include "app/verbs/region_request.hpp"
#include "io/record/result_fields.hpp"
#include "io/write/data/point_csv_writer.hpp"
#include "io/write/data/text_writer.hpp"
#include "io/write/plot/result_figures.hpp"

namespace sdckit::cli {
namespace {

using namespace detail;

/// For each panel, the smallest window that holds those of all its contours.
std::map<std::string, Window> panel_windows(const std::vector<ContourReport>& reports) {
  std::map<std::string, Window> windows;
  for (const ContourReport& report : reports) {
    const Window& own = report.window;
    Window& all = windows.emplace(panel_key(report.method), own).first->second;
    all = bounding_box({{all.re_min, all.im_min},
                        {all.re_max, all.im_max},
                        {own.re_min, own.im_min},
                        {own.re_max, own.im_max}});
  }
  return windows;
}

void note_curves_outside(const std::vector<ContourReport>& reports, const Output& output) {
  const auto is_cut = [](const ContourReport& report) { return report.whole_window.has_value(); };
  const auto first = std::ranges::find_if(reports, is_cut);
  if (first == reports.end()) return;
  const auto others = std::ranges::count_if(reports, is_cut) - 1;
  output.remark(
      "note",
      fmt::format(
          "more curves lie outside the window for {}; --window {} shows them{}",
          method_label(method_record(first->method)), window_text(first->whole_window.value()),
          others == 0 ? "" : fmt::format("; for {} more, see whole_window in the JSON", others)));
}

void write_summary(std::ostream& out, const std::vector<ContourReport>& reports) {
  const auto extent = [](const Window& box) {
    return fmt::format("Re {:.6g} to {:.6g}, Im {:.6g} to {:.6g}", box.re_min, box.re_max,
                       box.im_min, box.im_max);
  };
  for (const ContourReport& report : reports) {
    out << method_label(method_record(report.method)) << "; " << extent(report.window) << '\n';
    std::vector<Words> rows;
    for (const Curve& curve : report.curves) {
      rows.push_back({curve.closed ? "closed" : "open",
                      fmt::format("{} points", curve.points.size()),
                      extent(bounding_box(curve.points))});
    }
    write_columns(out, rows.empty() ? std::vector<Words>{{"no curve"}} : rows, "  ");
    if (report.omitted_islands > 0)
      out << "  left out, as too small for double precision: " << report.omitted_islands << '\n';
  }
  out << "--format csv and --format json give the points.\n";
}

ExitStatus run(const Arguments& arguments, const Output& output) {
  const RegionRequest request = region_request(arguments, output);
  arguments.allow_growth_if(!request.jobs[0].info.explicit_precond.empty());
  arguments.exclude("--growth", {"--level"});
  // In the worst case, |R| is above 1 nearly everywhere.
  const double growth =
      arguments.real("--growth").value_or(request.plane.plane == Plane::worst_case ? 1e-3 : 0);
  const double level = arguments.real("--level").value_or(1 + growth);
  output.require_room(2000.0 * length(request.jobs));
  output.require_room_to_draw(length(request.jobs));
  auto reports = run_batch(request.jobs, output, [&](const Job& job) {
    return contour(job.method, {request.surface, level, request.window, request.plane});
  });
  if (const auto windows = panel_windows(reports);
      output.may_be_drawn() && !request.window && windows.size() < reports.size()) {
    auto shared = run_batch(request.jobs, output, [&](const Job& job) {
      return contour(job.method,
                     {request.surface, level, windows.at(panel_key(job.info)), request.plane});
    });
    for (int i = 0; i < length(reports); ++i) {
      const std::optional<Window>& whole = reports[i].whole_window;
      if (whole &&
          (whole->im_max > shared[i].window.im_max || whole->re_max > shared[i].window.re_max))
        shared[i].whole_window = whole;
    }
    reports = std::move(shared);
  }
  note_curves_outside(reports, output);
  const auto write_data = [&] {
    if (output.format() == "csv")
      return output.write([&](std::ostream& out) { write_csv_points(out, reports); });
    output.write_results(records_of(reports),
                         [&](std::ostream& out) { write_summary(out, reports); });
  };
  output.write_with_picture([reports] { return contour_figure(reports); }, write_data);
  return ExitStatus::done;
}

}  // namespace

Verb contour_verb() {
  return {"contour",
          "The boundary of the stability region, or another level curve",
          "-p min-sr-s -K 1..4 --window -45,5,-35,35 -o curves.csv --plot regions.svg",
          {"text", "json", "csv"},
          region_options(
              {{"--level", "X", "The level (default 1)"},
               {"--growth", "G", "For IMEX, the level 1 + G (default 0.001 for the worst case)"},
               plot_option("the curves, with the area above the level shaded,")}),
          run};
}

}  // namespace sdckit::cli
