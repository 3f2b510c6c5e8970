#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/write/plot/figure.hpp"
#include "io/write/plot/results/method_styles.hpp"
#include "io/write/plot/results/result_figures.hpp"

namespace sdckit::detail {
namespace {

/// Adds a point to the line of that label and pen, or starts the line.
void add_point(Panel& panel, const Series& style, int x, const Number& y, int root = 1) {
  auto line = std::ranges::find_if(panel.series, [&](const Series& series) {
    return series.label == style.label && series.pen == style.pen;
  });
  if (line == panel.series.end())
    line = panel.series.insert(line, {style.label, style.style, style.pen, {{}}});
  line->pieces[0].emplace_back(x, std::pow(y.as<double>(), 1.0 / root));
}

/// Linear where that flattens no curve, and otherwise logarithmic, with a place for exact zeros.
void choose_ordinate(Panel& panel) {
  std::vector<double> values = ordinates(panel.series);
  const bool has_zero = std::erase(values, 0.0) > 0;
  const double smallest = values.empty() ? 1 : std::ranges::min(values);
  const double largest = values.empty() ? 1 : std::ranges::max(values);
  if (largest < 20 * smallest) {
    panel.y = linear_axis(panel.y.label, -0.05 * largest, 1.05 * largest);
  } else if (!has_zero) {
    panel.y = log_axis(panel.y.label, values);
  } else {
    const SignedLog scale(smallest);
    panel.y = scale.axis(panel.y.label, 0, largest);
    for (Series& series : panel.series) {
      for (auto& point : series.pieces[0]) point.imag(scale.position(point.imag()));
    }
  }
}

}  // namespace

Figure spectrum_figure(const std::vector<SpectrumReport>& reports, const NumberFormat& format) {
  const MethodInfos methods = methods_of(reports);
  Traits traits = varying_traits(methods);
  const bool by_size = traits.erase(Trait::nodes) > 0;
  // K may only follow M, and then tells no curves apart.
  std::set<std::string> sizes;
  for (const MethodInfo& method : methods) {
    sizes.insert(method.precond + method.explicit_precond +
                 trait_text(method, {Trait::family, Trait::nodes}));
  }
  if (by_size && sizes.size() == methods.size()) traits.erase(Trait::sweeps);
  const MethodStyles styles(methods, traits);
  const std::string rounded = ", rounded to " + format.name();
  Panel stiff{"stiff limit", {}, {"ρ(K_{S})"}};
  Panel nonstiff{"non-stiff limit", {}, {"ρ(K_{NS})"}};
  Panel rounded_radius{"stiff limit" + rounded, {}, {"ρ(K_{S})"}};
  Panel last_norm{(by_size ? "after the last sweep" : "sweeps so far") + rounded,
                  {},
                  {"norm of the product of the K_{S}"}};
  Panel largest_norm{"largest on the way" + rounded, {}, last_norm.y};
  for (const SpectrumReport& report : reports) {
    const Series style = styles.series(report.method, Series::Style::marked_line);
    // Beside the product of many sweeps, the radii of single ones would be flat.
    const int root = by_size ? report.method.sweeps : 1;
    const auto add_radii = [&](const LimitSpectra& spectra, int x) {
      if (spectra.stiff) add_point(stiff, style, x, spectra.stiff->radius, root);
      add_point(nonstiff, style, x, spectra.nonstiff.radius, root);
    };
    if (!by_size) {
      const Numbers steps = report.rounded ? report.rounded->power_norms : Numbers();
      for (int k = 1; k <= std::max(report.method.sweeps, length(steps)); ++k) {
        add_radii(report.sweeps[std::min(k, length(report.sweeps)) - 1], k);
        if (k <= length(steps)) add_point(last_norm, style, k, steps[k - 1]);
      }
      continue;
    }
    const int size = report.method.nodes;
    add_radii(report.product, size);
    if (!report.rounded) continue;
    add_point(rounded_radius, style, size, report.rounded->rho_stiff, root);
    add_point(last_norm, style, size, report.rounded->stiff_power_norm);
    add_point(largest_norm, style, size, report.rounded->max_power_norm);
  }
  const std::string shared = shared_text(methods);
  const std::string content =
      by_size
          ? "Spectral radii per sweep (the K-th root for K sweeps), and norms after K sweeps, or "
            "after M of a constant preconditioner"
          : "The spectral radii of each sweep";
  Figure figure{{stiff, nonstiff, rounded_radius, last_norm, largest_norm},
                fmt::format("{}{}.", content, shared.empty() ? "" : "; " + shared)};
  std::erase_if(figure.panels, [](const Panel& panel) { return panel.series.empty(); });
  const auto [first, last] = std::ranges::minmax(abscissas(nonstiff.series));
  for (Panel& panel : figure.panels) {
    panel.x =
        counting_axis(by_size ? "M" : "sweep", static_cast<int>(first), static_cast<int>(last));
    choose_ordinate(panel);
  }
  return figure;
}

}  // namespace sdckit::detail
