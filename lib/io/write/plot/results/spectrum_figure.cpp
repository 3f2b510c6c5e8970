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
/// Returns whether there are such zeros.
bool choose_ordinate(Panel& panel) {
  std::vector<double> values = ordinates(panel.series);
  const bool has_zero = std::erase(values, 0.0) > 0;
  const double smallest = values.empty() ? 0 : std::ranges::min(values);
  const double largest = values.empty() ? 0 : std::ranges::max(values);
  if (values.empty()) {
    panel.title += ": exactly 0";
    panel.y = {panel.y.label, -1, 1, {{0, "0"}}};
    return true;
  }
  if (largest < 20 * smallest) {
    panel.y = linear_axis(panel.y.label, -0.05 * largest, 1.05 * largest);
    return has_zero;
  }
  if (!has_zero) {
    panel.y = log_axis(panel.y.label, values);
    return false;
  }
  const SignedLog scale(smallest);
  panel.y = scale.axis(panel.y.label + ", log scale with 0", 0, largest);
  for (Series& series : panel.series) {
    for (auto& point : series.pieces[0]) point.imag(scale.position(point.imag()));
  }
  return true;
}

/// `count` names the number of sweeps after which a norm is taken.
std::string spectrum_caption(const NamedMethods& methods, bool by_size, const std::string& count,
                             bool has_norms, bool has_zeros) {
  const std::string shared = shared_text(methods);
  std::string caption = by_size ? "Spectral radii ρ" : "The spectral radii ρ of each sweep";
  caption += shared.empty() ? "." : ", for " + shared + ".";
  if (by_size) caption += " In the long run, each sweep multiplies the error by ρ.";
  if (by_size &&
      std::ranges::any_of(methods, [](const NamedMethod& each) { return each.info.sweeps > 1; }))
    caption += " For K sweeps, ρ is the K-th root of the radius of their product.";
  if (has_zeros) caption += " A point at 0 is an exact zero: the matrix is nilpotent.";
  if (has_norms)
    caption += " A norm bounds how far a stiff error has grown or shrunk after " + count + ".";
  return caption;
}

/// How many sweeps the last norm of each report is for.
std::string last_sweeps_text(const std::vector<SpectrumReport>& reports) {
  const auto all_have = [&](int MethodInfo::*count) {
    return std::ranges::all_of(reports, [&](const SpectrumReport& report) {
      return !report.rounded || length(report.rounded->power_norms) == report.method.*count;
    });
  };
  if (all_have(&MethodInfo::nodes)) return "M sweeps";
  return all_have(&MethodInfo::sweeps) ? "K sweeps" : "the last sweep";
}

}  // namespace

Figure spectrum_figure(const std::vector<SpectrumReport>& reports, const NumberFormat& format,
                       const MethodLabels& labels) {
  const NamedMethods methods = methods_of(reports, labels);
  Traits traits = varying_traits(methods);
  const bool by_size = traits.erase(Trait::nodes) > 0;
  // K may only follow M, and then tells no curves apart.
  std::set<std::string> sizes;
  for (const NamedMethod& method : methods)
    sizes.insert(trait_text(method.info, {Trait::name, Trait::family, Trait::nodes}));
  if (by_size && sizes.size() == methods.size()) traits.erase(Trait::sweeps);
  const MethodStyles styles(methods, traits);
  const std::string rounded = ", rounded to " + format.name();
  const std::string per_sweep = by_size ? " per sweep" : "";
  Panel stiff{"stiff limit", {}, {"ρ(K_{S})" + per_sweep}};
  Panel nonstiff{"non-stiff limit", {}, {"ρ(K_{NS})" + per_sweep}};
  Panel rounded_radius{"stiff limit" + rounded, {}, stiff.y};
  const std::string count = by_size ? last_sweeps_text(reports) : "the sweeps so far";
  Panel last_norm{(by_size ? "after " + count : "sweeps so far") + rounded,
                  {},
                  {"norm of the product of the K_{S}"}};
  Panel largest_norm{"largest on the way" + rounded, {}, last_norm.y};
  for (int i = 0; i < length(reports); ++i) {
    const SpectrumReport& report = reports[i];
    const Series style = styles.series(methods[i], Series::Style::marked_line);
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
  Figure figure{{stiff, nonstiff, rounded_radius, last_norm, largest_norm}, {}};
  std::erase_if(figure.panels, [](const Panel& panel) { return panel.series.empty(); });
  const auto [first, last] = std::ranges::minmax(abscissas(nonstiff.series));
  bool has_zeros = false;
  for (Panel& panel : figure.panels) {
    panel.x = counting_axis(by_size ? "number of nodes M" : "sweep", static_cast<int>(first),
                            static_cast<int>(last));
    if (choose_ordinate(panel)) has_zeros = true;
  }
  figure.caption = spectrum_caption(methods, by_size, count, !last_norm.series.empty(), has_zeros);
  return figure;
}

}  // namespace sdckit::detail
