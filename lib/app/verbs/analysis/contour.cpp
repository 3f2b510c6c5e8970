#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ostream>

#include "app/methods.hpp"
#include "app/verbs/analysis/region_request.hpp"
#include "io/record/result_fields.hpp"
#include "io/write/data/writers.hpp"
#include "io/write/plot/results/result_figures.hpp"

namespace sdckit::app {
namespace {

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

struct ContourRequest : RegionRequest {
  using RegionRequest::RegionRequest;

  Option<double> level{own, "--level", "X", "The level (default 1)"};
  Option<double> growth{own, "--growth", "G",
                        "For IMEX, the level 1 + G (default 0.001 for the worst case)"};
  const Parameter& plot = draws("the curves, with the area above the level shaded,");

  Answer run(const Output& output) const override;
};

Answer ContourRequest::run(const Output& output) const {
  const Jobs jobs = select_jobs(output);
  require_imex_for(growth, jobs[0].is_imex());
  exclude(growth, {&level});
  const PlaneChoice choice = plane_choice();
  // In the worst case, |R| is above 1 nearly everywhere.
  const double height =
      level.value_or(1 + growth.value_or(choice.plane == Plane::worst_case ? 1e-3 : 0));
  output.require_room(2000.0 * length(jobs));
  output.require_room_to_draw(length(jobs));
  auto reports = run_batch(jobs, output, [&](const Job& job) {
    return contour(job.method, {surface.or_default(), height, window.optional(), choice});
  });
  if (const auto windows = panel_windows(reports);
      output.may_be_drawn() && !window && windows.size() < reports.size()) {
    auto shared = run_batch(jobs, output, [&](const Job& job) {
      return contour(job.method,
                     {surface.or_default(), height, windows.at(panel_key(job.info)), choice});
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
  Answer answer{.make_figure = [=] { return contour_figure(reports); }};
  if (output.is(Syntax::text)) {
    answer.write_text = [=](std::ostream& out, const Document&) { write_summary(out, reports); };
  } else if (output.is(Syntax::csv)) {
    answer.write = [=](std::ostream& out, const Document&) { write_csv_points(out, reports); };
  } else {
    answer.records = records_of(reports);
  }
  return answer;
}

}  // namespace

Verb contour_verb() {
  return {"contour",
          "The boundary of the stability region, or another level curve",
          "-p min-sr-s -K 1..4 --window -45,5,-35,35 -o curves.csv --plot regions.svg",
          Offer::rows(),
          make<ContourRequest>,
          [] { return fields_of(ContourReport()); }};
}

}  // namespace sdckit::app
