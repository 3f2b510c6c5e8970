// The script places everything itself, in inches, since each of gnuplot's terminals would guess
// other margins. A user's text is only ever data in it.
#include "io/write/plot/gnuplot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ostream>

#include "io/write/output_file.hpp"

namespace sdckit::detail {
namespace {

constexpr double letter_width = 0.074;
constexpr double line_height = 0.19;
constexpr double sample_width = 0.38;

/// In single quotes gnuplot expands nothing, and a doubled quote is a quote.
std::string literal(const std::string& text) {
  return "'" + replaced(printable(text), "'", "''") + "'";
}

std::string label_at(std::complex<double> at, const std::string& text, const std::string& style) {
  return fmt::format("set label {} at {:e},{:e} {} front noenhanced\n", literal(text), at.real(),
                     at.imag(), style);
}

std::string style_of(const Series& series) {
  static constexpr std::array markers{7, 4, 9, 12, 2, 10, 5, 6};
  const Pen& pen = series.pen;
  const std::string colour = fmt::format("linecolor rgb '{}'", pen.colour);
  const std::string line = fmt::format("{} linewidth 1.6 dashtype {}", colour, 1 + pen.dash % 5);
  switch (series.style) {
    case Series::Style::line:
      return "lines " + line;
    case Series::Style::marked_line:
      return fmt::format("linespoints {} pointtype {} pointsize 0.65*scale", line,
                         markers[pen.marker % markers.size()]);
    case Series::Style::area:
      // A border of the same colour hides the cuts that lead to holes.
      return fmt::format("filledcurves closed {0} fillstyle solid 1 border {0}", colour);
    case Series::Style::guide:
      return "lines linewidth 0.9 " + colour;
    case Series::Style::dots:
      return "points pointtype 7 pointsize 0.3*scale " + colour;
    case Series::Style::ring:
      break;
  }
  return "points pointtype 6 pointsize 1.4*scale linewidth 1.6 " + colour;
}

std::string axis_script(char name, const PlotAxis& axis) {
  Words ticks;
  for (const Tick& tick : axis.ticks)
    ticks.push_back(
        fmt::format("'{}' {:.17e} {}", tick.label, tick.at, tick.label.empty() ? 1 : 0));
  return fmt::format("set {0}range [{1:.17e}:{2:.17e}]\n{3}set logscale {0}\nset {0}label '{4}'\n",
                     name, axis.low, axis.high, axis.is_log ? "" : "un", axis.label) +
         (ticks.empty() ? fmt::format("unset {}tics\n", name)
                        : fmt::format("set {}tics out nomirror scale 0.5,0.25 ({})\n", name,
                                      join(ticks, ", ")));
}

std::string heat_data(const Panel& panel) {
  const HeatMap& map = *panel.heat_map;
  const int rows = length(map.values) / map.columns;
  std::string data;
  for (int j = 0; j < rows; ++j) {
    for (int i = 0; i < map.columns; ++i) {
      data += fmt::format(
          "{} {} {:.3f}\n", std::lerp(panel.x.low, panel.x.high, i / (map.columns - 1.0)),
          std::lerp(panel.y.low, panel.y.high, j / (rows - 1.0)), map.values[j * map.columns + i]);
    }
    data += '\n';
  }
  return data + "e\n";
}

/// The panel's contents, once its place is set.
std::string plot_script(const Panel& panel) {
  const auto is_drawable = [&](std::complex<double> z) {
    return std::isfinite(z.real()) && std::isfinite(z.imag()) &&
           (!panel.x.is_log || z.real() > 0) && (!panel.y.is_log || z.imag() > 0);
  };
  std::string script = axis_script('x', panel.x) + axis_script('y', panel.y);
  Words plots;
  std::string data;
  if (panel.heat_map) {
    plots.emplace_back("'-' using 1:2:3 with image");
    data = heat_data(panel);
  }
  for (const Series& series : panel.series) {
    std::string points;
    for (const Polyline& piece : series.pieces) {
      for (const auto z : piece)
        points += is_drawable(z) ? fmt::format("{} {}\n", z.real(), z.imag()) : "\n";
      points += '\n';
    }
    if (trimmed(points).empty()) continue;
    plots.push_back("'-' using 1:2 with " + style_of(series));
    data += points + "e\n";
    if (series.style == Series::Style::guide && !series.label.empty()) {
      script += label_at(series.pieces[0].back(), series.label,
                         fmt::format("left offset 0.3,0 textcolor rgb '{}'", series.pen.colour));
    }
  }
  if (plots.empty()) plots.emplace_back("NaN");
  return script + "plot " + join(plots, ", ") + "\n" + data + "unset label\n";
}

class Page {
 public:
  explicit Page(const Figure& figure)
      : figure_(figure), legend_(figure.legend()), columns_(figure.columns()) {
    const int count = length(figure.panels);
    const bool is_plane = figure.panels[0].is_plane;
    box_width_ = count == 1 ? 4.4 : (is_plane || columns_ > 2 ? 2.9 : 3.6);
    for (const Panel& panel : figure.panels) {
      box_height_ = std::max(box_height_, size_of(panel, 1.5 * box_width_).imag());
      for (const Tick& tick : panel.y.ticks) {
        const int letters = display_width(tick.label) - (tick.label.ends_with('}') ? 3 : 0);
        left_ = std::max(left_, 0.5 + letter_width * letters);
      }
      top_ = std::max(top_, 0.17 + line_height * length(title_of(panel)));
    }
    width_ = columns_ * cell_width() + (figure.panels[0].heat_map ? 0.75 : 0);
    for (const Series& entry : legend_)
      entry_width_ =
          std::max(entry_width_, sample_width + 0.3 + letter_width * display_width(entry.label));
    entries_per_row_ = std::clamp(static_cast<int>((width_ - 0.3) / entry_width_), 1,
                                  std::max(1, length(legend_)));
    caption_ = wrapped(figure.caption, static_cast<int>((width_ - 0.4) / letter_width));
    const int legend_rows = (length(legend_) + entries_per_row_ - 1) / entries_per_row_;
    foot_ = 0.2 + line_height * (legend_rows + length(caption_));
    height_ = foot_ + std::ceil(1.0 * count / columns_) * cell_height();
  }

  std::string script(const std::string& extension) const {
    std::string script = "set encoding utf8\n" + terminal(extension) +
                         "unset key\nset xlabel offset 0,pull\nset ylabel offset pull,0\nset tics "
                         "front\nset multiplot\n";
    for (int i = 0; i < length(figure_.panels); ++i) script += panel_script(i);
    return script + foot_script() + "unset multiplot\n";
  }

 private:
  double cell_width() const { return left_ + box_width_ + 0.25; }
  double cell_height() const { return top_ + box_height_ + 0.6; }
  Words title_of(const Panel& panel) const {
    return wrapped(panel.title, static_cast<int>((box_width_ + 0.4) / letter_width));
  }

  /// Width and height. A plane keeps its shape unless that would make it a sliver.
  std::complex<double> size_of(const Panel& panel, double most_height) const {
    double shape = (panel.y.high - panel.y.low) / (panel.x.high - panel.x.low);
    if (!panel.is_plane || shape < 0.1 || shape > 10) shape = 0.75;
    return std::min(box_width_, most_height / shape) * std::complex(1.0, shape);
  }

  /// Each terminal scales letters, lines, markers and the gap before a label differently.
  std::string terminal(const std::string& extension) const {
    if (extension == "svg") {
      return fmt::format(
          "set terminal svg size {:.0f},{:.0f} dynamic font 'sans-serif,12.5' background 'white' "
          "enhanced rounded\nscale = 1\npull = 0.65\n",
          96 * width_, 96 * height_);
    }
    if (extension == "png") {
      return fmt::format(
          "set terminal pngcairo size {:.0f},{:.0f} font 'sans,19' linewidth 2 enhanced rounded\n"
          "scale = 2.6\npull = 0.4\n",
          200 * width_, 200 * height_);
    }
    return fmt::format(
        "set terminal pdfcairo size {:.2f}in,{:.2f}in font 'sans,13.7' linewidth 1.4 enhanced "
        "rounded\nscale = 0.95\npull = 0.4\n",
        width_, height_);
  }

  std::string place(std::complex<double> corner, std::complex<double> size) const {
    return fmt::format(
        "set lmargin at screen {:.5f}\nset rmargin at screen {:.5f}\nset bmargin at screen "
        "{:.5f}\nset tmargin at screen {:.5f}\n",
        corner.real() / width_, (corner + size).real() / width_, corner.imag() / height_,
        (corner + size).imag() / height_);
  }

  std::string colour_bar(double bottom, double height) const {
    return fmt::format(
        "set palette defined (0 '#053061', 1 '#4393c3', 2 '#f7f7f7', 3 '#d6604d', 4 '#67001f')\n"
        "set cbrange [-{0}:{0}]\nset cbtics ('10^{{−{0}}}' -{0}, '1' 0, '10^{{{0}}}' {0})\n"
        "set colorbox user origin screen {1:.5f},{2:.5f} size screen {3:.5f},{4:.5f}\n",
        HeatMap::decades, (width_ - 0.8) / width_, bottom / height_, 0.15 / width_,
        height / height_);
  }

  std::string panel_script(int index) const {
    const Panel& panel = figure_.panels[index];
    const std::complex<double> size = size_of(panel, box_height_);
    const int row = index / columns_;
    const double top = height_ - row * cell_height() - top_;
    const double middle = index % columns_ * cell_width() + left_ + box_width_ / 2;
    std::string script = place({middle - size.real() / 2, top - size.imag()}, size);
    const Words title = title_of(panel);
    for (int line = 0; line < length(title); ++line) {
      script += fmt::format("set label {} at screen {:.5f},{:.5f} center noenhanced\n",
                            literal(title[line]), middle / width_,
                            (top + line_height * (length(title) - line - 0.25)) / height_);
    }
    if (panel.heat_map)
      script += index == 0 ? colour_bar(top - size.imag(), size.imag()) : "unset colorbox\n";
    if (!panel.is_plane)
      script += "set grid back linecolor rgb '#dddddd' linetype 1 linewidth 0.6\n";
    return script + plot_script(panel);
  }

  /// The legend and the caption, as a panel without axes that covers the page.
  std::string foot_script() const {
    Panel foot{{}, {{}, 0, width_}, {{}, 0, height_}};
    std::string script = "unset border\nunset grid\nunset colorbox\n" + place(0, {width_, height_});
    const double left = (width_ - entries_per_row_ * entry_width_) / 2 + 0.1;
    for (int i = 0; i < length(legend_); ++i) {
      const int row = i / entries_per_row_;
      const std::complex<double> start(left + i % entries_per_row_ * entry_width_,
                                       foot_ - line_height * (row + 0.4));
      const std::complex<double> end = start + sample_width;
      const std::complex<double> up(0, 0.06);
      Series sample = legend_[i];
      script += label_at(end + 0.08, sample.label, "left");
      if (sample.style == Series::Style::line || sample.style == Series::Style::marked_line)
        foot.series.push_back({{}, Series::Style::line, sample.pen, {{start, end}}});
      sample.pieces = {{(start + end) / 2.0}};
      if (sample.style == Series::Style::area)
        sample.pieces = {{start - up, end - up, end + up, start + up}};
      foot.series.push_back(sample);
    }
    for (int line = 0; line < length(caption_); ++line) {
      script += label_at({width_ / 2, line_height * (length(caption_) - line - 0.1)},
                         caption_[line], "center");
    }
    return script + plot_script(foot);
  }

  const Figure& figure_;
  std::vector<Series> legend_;
  Words caption_;
  int columns_;
  int entries_per_row_;
  double entry_width_ = sample_width;
  /// The room for a panel's frame, and to the left of it and above it.
  double box_width_;
  double box_height_ = 0;
  double left_ = 0.6;
  double top_ = 0;
  double foot_;
  double width_;
  double height_;
};

}  // namespace

bool is_picture_name(const std::string& path) {
  return std::ranges::count(Words{"svg", "png", "pdf"}, extension_of(path)) > 0;
}

void require_picture_name(const std::string& path) {
  if (!is_picture_name(path))
    throw InputError(fmt::format("the picture {} must end in .svg, .png or .pdf", quote(path)));
  require_writable(path);
}

void draw(const Figure& figure, const std::string& path) {
  require_picture_name(path);
  const auto picture =
      filter_through({"gnuplot", "--default-settings"}, Page(figure).script(extension_of(path)));
  if (!picture)
    throw InputError(
        "pictures need gnuplot; on Debian or Ubuntu: sudo apt-get install gnuplot-nox");
  write_file(path, [&](std::ostream& out) { out << *picture; });
}

}  // namespace sdckit::detail
