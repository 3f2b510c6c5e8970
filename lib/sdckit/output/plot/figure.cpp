#include "sdckit/output/plot/figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ostream>

#include "sdckit/output/output_file.hpp"
#include "sdckit/output/plot/subprocess.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

/// Okabe and Ito's colours, which readers with colour blindness can tell apart.
constexpr std::array<const char*, 7> palette{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                             "#E69F00", "#56B4E9", "#666666"};
constexpr std::array<int, 5> markers{7, 5, 9, 13, 11};

/// In single quotes gnuplot expands nothing, and a doubled quote is a quote.
std::string literal(const std::string& text) {
  return "'" + replaced(printable(text), "'", "''") + "'";
}

/// Windows keep their shape unless that would make a panel a sliver.
double aspect(const Window& window) {
  return (window.im_max - window.im_min) / (window.re_max - window.re_min);
}
bool has_equal_scales(const Window& window) { return aspect(window) > 0.1 && aspect(window) < 10; }

bool is_drawable(std::complex<double> point, const Panel& panel) {
  return std::isfinite(std::norm(point)) && (!panel.log_x || point.real() > 0) &&
         (!panel.log_y || point.imag() > 0);
}

std::string style_of(const Series& series) {
  const int index = series.colour.value_or(0);
  const std::string colour =
      fmt::format("linecolor rgb '{}'", series.colour ? palette[index % palette.size()] : "black");
  if (series.style == Series::Style::area) {
    return fmt::format("filledcurves closed fillstyle transparent solid {} noborder {}",
                       series.colour ? 0.13 : 0.22, colour);
  }
  const std::string line =
      fmt::format("{} linewidth 1.6 dashtype {}", colour, 1 + index / palette.size() % 5);
  if (series.style == Series::Style::line) return "lines " + line;
  return fmt::format("linespoints {} pointtype {} pointsize 0.6", line,
                     markers[index % markers.size()]);
}

std::string axes_of(const Panel& panel) {
  std::string script = fmt::format(
      "set title {}\nset xlabel {}\nset ylabel {}\nunset logscale\nset format '%g'\nset xtics "
      "auto\nset ytics auto\n",
      literal(panel.title), literal(panel.x_label), literal(panel.y_label));
  if (panel.counts_x) {
    double largest = 1;
    for (const Series& series : panel.series)
      largest = std::max(largest, series.pieces[0].back().real());
    script += fmt::format("set xtics {}\n", std::ceil(largest / 10));
  }
  if (panel.log_x) script += "set logscale x\nset format x '%.0e'\n";
  if (panel.log_y) script += "set logscale y\nset format y '%.0e'\n";
  if (!panel.window)
    return script +
           "set autoscale\nset size noratio\nunset zeroaxis\nset grid linecolor rgb '#cccccc'\n";
  const Window& window = *panel.window;
  // About five ticks, so that their labels never meet in a narrow panel.
  const double rough = (window.re_max - window.re_min) / 5;
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  const double tick = decade * (rough <= decade       ? 1
                                : rough <= 2 * decade ? 2
                                : rough <= 5 * decade ? 5
                                                      : 10);
  return script + fmt::format(
                      "set xrange [{:e}:{:e}]\nset yrange [{:e}:{:e}]\nset xtics {:e}\nset size "
                      "{}\nunset grid\n"
                      "set zeroaxis linetype -1 linecolor rgb '#777777' linewidth 0.6\n",
                      window.re_min, window.re_max, window.im_min, window.im_max, tick,
                      has_equal_scales(window) ? "ratio -1" : "noratio");
}

std::string script_of(const Panel& panel) {
  Words plots;
  std::string data;
  for (const Series& series : panel.series) {
    std::string points;
    for (const Polyline& piece : series.pieces) {
      for (const auto point : piece) {
        points +=
            is_drawable(point, panel) ? fmt::format("{} {}\n", point.real(), point.imag()) : "\n";
      }
      points += '\n';
    }
    // A series without points keeps its place in the legend.
    const bool is_empty = trimmed(points).empty();
    plots.push_back(fmt::format("{} with {} title {}", is_empty ? "keyentry" : "'-' using 1:2",
                                style_of(series), literal(series.label)));
    if (!is_empty) data += points + "e\n";
  }
  std::string script = axes_of(panel);
  if (data.empty()) {
    if (!panel.window) script += "set xrange [1:10]\nset yrange [1:10]\n";
    plots.emplace_back("NaN notitle");
  }
  return script + "plot " + join(plots, ", ") + "\n" + data;
}

int legend_entries(const Panel& panel) {
  return static_cast<int>(
      std::ranges::count_if(panel.series, [](const Series& s) { return !s.label.empty(); }));
}

}  // namespace

bool is_picture_name(const std::string& path) {
  return std::ranges::count(Words{"svg", "png", "pdf"}, extension_of(path)) > 0;
}

void require_picture_name(const std::string& path) {
  if (!is_picture_name(path)) {
    throw InputError(fmt::format("the picture {} must end in .svg, .png or .pdf", quote(path)));
  }
  require_writable(path);
}

std::string gnuplot_script(const Figure& figure, const std::string& path) {
  const Panel& first = figure.at(0);
  const int count = length(figure);
  const int columns = count <= (first.window ? 5 : 3) ? count : (first.window ? 4 : 2);
  const int rows = (count + columns - 1) / columns;
  // In inches.
  const double panel_width = first.window ? (count == 1 ? 5 : 3.4) : 5;
  const double shape = first.window && has_equal_scales(*first.window)
                           ? std::clamp(aspect(*first.window), 0.4, 1.6)
                           : 0.75;
  const int legend_rows = legend_entries(std::ranges::max(figure, {}, legend_entries));
  const double width = columns * panel_width;
  const double height = rows * ((panel_width - 1) * shape + 1.2 +
                                0.18 * (first.window ? legend_rows : (legend_rows + 1) / 2));
  std::string terminal = fmt::format("pdfcairo size {}in,{}in font 'sans,13'", width, height);
  if (extension_of(path) == "svg")
    terminal = fmt::format("svg size {:.0f},{:.0f} dynamic font 'sans-serif,13' background 'white'",
                           96 * width, 96 * height);
  if (extension_of(path) == "png")
    terminal = fmt::format("pngcairo size {:.0f},{:.0f} font 'sans,15' linewidth 1.5", 150 * width,
                           150 * height);
  std::string script = fmt::format(
      "set encoding utf8\nset terminal {} noenhanced\nset key below Left reverse samplen 2 height "
      "0.7\nset "
      "tics front\n"
      "set multiplot layout {},{}\n",
      terminal, rows, columns);
  for (const Panel& panel : figure) script += script_of(panel);
  return script + "unset multiplot\n";
}

void draw(const Figure& figure, const std::string& path) {
  require_picture_name(path);
  const auto picture =
      filter_through({"gnuplot", "--default-settings"}, gnuplot_script(figure, path));
  if (!picture)
    throw InputError(
        "pictures need gnuplot; on Debian or Ubuntu: sudo apt-get install gnuplot-nox");
  write_file(path, [&](std::ostream& out) { out << *picture; });
}

}  // namespace sdckit::detail
