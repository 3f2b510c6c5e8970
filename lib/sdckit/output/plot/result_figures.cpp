#include "sdckit/output/plot/result_figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

enum Part { precond_part, family_part, nodes_part, sweeps_part, part_count };
using Parts = std::array<std::string, part_count>;

Parts parts_of(const MethodInfo& method) {
  if (!method.rk.empty()) return {method.rk};
  constexpr std::size_t longest = 28;
  const auto shortened = [](const std::string& name) {
    return name.size() > longest ? name.substr(0, longest) + "..." : name;
  };
  return {
      shortened(method.precond) +
          (method.explicit_precond.empty() ? "" : " with " + shortened(method.explicit_precond)),
      method.node_type + " " + method.quad_type, fmt::format("M = {}", method.nodes),
      fmt::format("K = {}", method.sweeps)};
}

/// Names methods by what tells them apart; what they share goes into a title.
class Namer {
 public:
  template <class Report>
  explicit Namer(const std::vector<Report>& reports) {
    for (const Report& report : reports) {
      const Parts parts = parts_of(report.method);
      for (int p = 0; p < part_count; ++p) {
        if (!parts[p].empty()) seen_[p].insert(parts[p]);
      }
    }
  }

  bool varies(Part part) const { return seen_[part].size() > 1; }

  std::string label(const MethodInfo& method,
                    std::initializer_list<Part> parts = {precond_part, family_part, nodes_part,
                                                         sweeps_part}) const {
    const Parts all = parts_of(method);
    Words words;
    for (const Part part : parts) {
      if (varies(part) && !all[part].empty()) words.push_back(all[part]);
    }
    return join(words, ", ");
  }

  std::string shared() const {
    Words words;
    for (const auto& values : seen_) {
      if (values.size() == 1) words.push_back(*values.begin());
    }
    return join(words, ", ");
  }

 private:
  std::array<std::set<std::string>, part_count> seen_;
};

/// Adds a point to the line of that label, or starts the line.
void add_point(Panel& panel, const std::string& label, double x, double y) {
  auto line = std::ranges::find(panel.series, label, &Series::label);
  if (line == panel.series.end()) {
    line =
        panel.series.insert(line, {label, Series::Style::marked_line, length(panel.series), {{}}});
  }
  line->pieces[0].emplace_back(x, y);
}

std::array<std::string, 2> axis_labels(const ContourReport& report) {
  if (report.method.explicit_precond.empty()) return {"Re z", "Im z"};
  const PlaneChoice& plane = report.plane;
  const std::string fixed = fmt::format("{:g}{:+g}i", plane.fixed.real(), plane.fixed.imag());
  switch (plane.plane) {
    case Plane::implicit_part:
      return {"Re z_I, for z_E = " + fixed, "Im z_I"};
    case Plane::explicit_part:
      return {"Re z_E, for z_I = " + fixed, "Im z_E"};
    case Plane::fast_slow:
      return {"Im z_E", "Im z_I"};
    case Plane::diffusion_advection:
      return {"Re z_I", "Im z_E"};
    case Plane::worst_case:
      break;
  }
  return {"Re z_E, for the worst z_I", "Im z_E"};
}

std::string with_suffix(const std::string& label, const std::string& suffix) {
  return label.empty() ? suffix : label + ": " + suffix;
}

}  // namespace

Figure spectrum_figure(const std::vector<SpectrumReport>& reports, const NumberFormat& format) {
  const Namer namer(reports);
  const bool by_size = namer.varies(nodes_part);
  const std::string x_label = by_size ? "M" : "sweep";
  Panel radii{.title = {}, .x_label = x_label, .y_label = "spectral radius", .counts_x = true};
  Panel norms{.title = "rounded to " + format.name(),
              .x_label = x_label,
              .y_label = "norm of the stiff sweeps",
              .log_y = true,
              .counts_x = true};
  for (const SpectrumReport& report : reports) {
    const std::string label = by_size ? namer.label(report.method, {precond_part, family_part})
                                      : namer.label(report.method);
    const auto add_radii = [&](const LimitSpectra& spectra, int x) {
      if (spectra.stiff)
        add_point(radii, with_suffix(label, "stiff"), x, spectra.stiff->radius.as<double>());
      add_point(radii, with_suffix(label, "non-stiff"), x, spectra.nonstiff.radius.as<double>());
    };
    const Numbers steps = report.rounded ? report.rounded->power_norms : Numbers();
    if (!by_size) {
      for (int k = 1; k <= std::max(report.method.sweeps, length(steps)); ++k) {
        add_radii(report.sweeps[std::min(k, length(report.sweeps)) - 1], k);
        if (k <= length(steps))
          add_point(norms, with_suffix(label, "product"), k, steps[k - 1].as<double>());
      }
      continue;
    }
    const int size = report.method.nodes;
    add_radii(report.product, size);
    if (!report.rounded) continue;
    add_point(radii, with_suffix(label, "stiff, rounded"), size,
              report.rounded->rho_stiff.as<double>());
    add_point(norms, with_suffix(label, "at the end"), size,
              report.rounded->stiff_power_norm.as<double>());
    add_point(norms, with_suffix(label, "largest"), size,
              report.rounded->max_power_norm.as<double>());
  }
  radii.title = namer.shared();
  // A linear axis shows exact zeros, but one huge radius would flatten all the others.
  for (const Series& series : radii.series) {
    for (const auto point : series.pieces[0]) radii.log_y = radii.log_y || point.imag() > 100;
  }
  return {radii, norms};
}

std::string panel_key(const MethodInfo& method) {
  const Parts parts = parts_of(method);
  return parts[family_part] + parts[nodes_part] + parts[sweeps_part];
}

Figure contour_figure(const std::vector<ContourReport>& reports) {
  const Namer namer(reports);
  const bool overlays = namer.varies(precond_part);
  Words keys;
  Words labels;
  const auto position = [](Words& list, const std::string& word) {
    const auto index = static_cast<int>(std::ranges::find(list, word) - list.begin());
    if (index == length(list)) list.push_back(word);
    return index;
  };
  Figure figure;
  for (const ContourReport& report : reports) {
    const int index = position(keys, panel_key(report.method));
    if (index == length(figure)) {
      const Parts parts = parts_of(report.method);
      Words title{overlays ? "" : parts[precond_part], namer.label(report.method, {family_part}),
                  parts[nodes_part], parts[sweeps_part]};
      std::erase(title, "");
      figure.push_back({.title = join(title, ", "),
                        .x_label = axis_labels(report)[0],
                        .y_label = axis_labels(report)[1],
                        .window = report.window});
    }
    const std::string label = namer.label(report.method, {precond_part});
    const auto colour =
        overlays ? std::optional(position(labels, report.method.precond + report.method.rk))
                 : std::nullopt;
    std::vector<Series>& series = figure[index].series;
    series.insert(series.begin(), {{}, Series::Style::area, colour, {area_above(report)}});
    series.push_back({label, Series::Style::line, colour, {}});
    for (const Curve& curve : report.curves) series.back().pieces.push_back(curve.points);
  }
  return figure;
}

Panel error_panel(const std::vector<SolveReport>& reports, Abscissa abscissa) {
  const Namer namer(reports);
  const auto axis = static_cast<int>(abscissa);
  Panel panel{.title = reports.at(0).problem + ": " + namer.shared(),
              .x_label = std::array{"step size", "modelled cost", "wall time in seconds"}[axis],
              .y_label = "error",
              .log_x = true,
              .log_y = true};
  for (const SolveReport& report : reports) {
    Polyline points;
    for (const SolveRun& run : report.runs) {
      points.emplace_back(std::array{run.step_size, run.cost, run.seconds}[axis],
                          run.error ? run.error->as<double>() : 0);
    }
    panel.series.push_back(
        {namer.label(report.method), Series::Style::marked_line, length(panel.series), {points}});
  }
  return panel;
}

}  // namespace sdckit::detail
