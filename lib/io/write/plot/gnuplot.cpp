// The script places every text itself, since each of gnuplot's terminals would guess other margins.
// A user's text is only ever data in it.
#include "io/write/plot/gnuplot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ostream>

#include "io/write/output_file.hpp"
#include "io/write/plot/lettering.hpp"
#include "io/write/plot/printed_size.hpp"
#include "io/write/plot/strokes.hpp"

namespace sdckit::detail {
namespace {

struct Terminal {
  std::string_view extension;
  std::string_view name;
  /// Each terminal has its own units. These are their numbers for one point.
  double size;
  double font;
  double line;
  double marker;
  /// For a line that is one point wide.
  double dash;
  /// The last bytes of a whole file, white space aside.
  std::string_view ending;
};

constexpr double png_pixels = 300.0 / 72;
constexpr std::array<Terminal, 3> terminals{
    {{"svg", "svg background 'white'", 1, 1, 1, 0.18, 2, "</svg>"},
     {"png", "pngcairo", png_pixels, 0.75 * png_pixels, png_pixels, png_pixels / 6, 3.6,
      "IEND\xAE\x42\x60\x82"},
     {"pdf", "pdfcairo fontscale 1", 1.0 / 72, 0.75, 2, 1.0 / 6, 3.6, "%%EOF"}}};

/// Every byte in octal, so that gnuplot finds no quote, macro or command in it.
std::string octal_literal(const std::string& text) {
  std::string literal = "\"";
  for (const char c : text) literal += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  return literal + '"';
}

/// gnuplot 6 reads \U+ as the start of a letter's number, even in plain text, and has no escape for
/// that. So a word joiner, which has no shape and no width, goes after the backslash.
std::string without_letter_numbers(const std::string& text) {
  return replaced(text, "\\U+", "\\\u2060U+");
}

/// For a letter that no font has, gnuplot would draw a box that covers the PDF or the PNG.
void require_fonts_for(const std::string& text) {
  for (const auto& [code, bytes] : letters_of(text)) {
    const bool is_latin_or_greek =
        code < 0x80 || (code >= U'¡' && code <= U'ſ') || (code >= U'Α' && code <= U'ω');
    if (is_latin_or_greek || code == U'−') continue;
    const auto number = static_cast<unsigned>(code);
    const auto fonts = filter_through({"fc-list", fmt::format(":charset={:x}", number)}, "");
    if (!fonts) {
      throw InputError("the letter " + quote(bytes) +
                       " needs fontconfig's fc-list, to find a font; install it, or write .svg");
    }
    if (fonts->empty()) {
      throw InputError(
          fmt::format("no installed font has the letter {} (U+{:04X}); install one, or write .svg",
                      quote(bytes), number));
    }
  }
}

std::string stand_in(int index) { return fmt::format("TEXT{}END", index); }

/// A coarse map is repeated in finer pixels, since half of the outer ones juts out of an SVG's
/// frame.
std::string heat_data(const Panel& panel) {
  const HeatMap& map = *panel.heat_map;
  const int rows = length(map.values) / map.columns;
  const auto shares = [](int count) {
    std::vector<double> all(std::max(count, 200));
    for (int i = 0; i < length(all); ++i) all[i] = i / (length(all) - 1.0);
    return all;
  };
  std::string data;
  for (const double up : shares(rows)) {
    const long row = std::lround(up * (rows - 1));
    for (const double across : shares(map.columns)) {
      data += fmt::format("{} {} {:.3f}\n", value_at(panel.x, across), value_at(panel.y, up),
                          map.values[row * map.columns + std::lround(across * (map.columns - 1))]);
    }
    data += '\n';
  }
  return data;
}

class GnuplotScript {
 public:
  GnuplotScript(const Page& page, const Terminal& terminal) : page_(page), terminal_(terminal) {
    // A PDF has whole points, and must not be wider than was asked for.
    const Point size = terminal.extension == "pdf"
                           ? Point(std::floor(page.size.real()), page.size.imag())
                           : page.size;
    script_ = fmt::format(
        "set encoding utf8\nset terminal {} size {:.{}f},{:.{}f} font 'sans-serif,{}' enhanced "
        "butt\nunset key\nunset colorbox\nunset border\nunset tics\nset multiplot\n",
        terminal_.name, terminal_.size * (size.real() + 0.01), terminal_.size < 1 ? 5 : 0,
        terminal_.size * (size.imag() + 0.01), terminal_.size < 1 ? 5 : 0,
        terminal_.font * page.font_size);
    Words palette;
    for (const char* colour : HeatMap::colours)
      palette.push_back(fmt::format("{} '{}'", palette.size(), colour));
    script_ += fmt::format("set palette defined ({0})\nset cbrange [-{1}:{1}]\n",
                           join(palette, ", "), HeatMap::decades);
    for (const PlacedPanel& placed : page.panels) add_panel(placed);
    if (page.colour_bar) add_colour_bar(*page.colour_bar);
    for (const LegendEntry& entry : page.legend.entries) add_legend_entry(entry);
    add_lines(page.caption, {page.size.real() / 2, page.caption_top}, "center");
    script_ += labels_;
    plot({{}, {{}, 0, page.size.real()}, {{}, 0, page.size.imag()}, false, overlay_}, 0, page.size);
    script_ += "unset multiplot\n";
  }

  std::string text() const { return datablocks_ + script_; }

  /// gnuplot lets some markup through into an SVG, so plain texts enter it afterwards.
  std::string with_texts(const std::string& svg) const {
    std::string result;
    std::size_t done = 0;
    for (int i = 0; i < length(svg_texts_); ++i) {
      const std::size_t place = svg.find(stand_in(i), done);
      if (place == std::string::npos) throw InputError("gnuplot left a text out of the picture");
      result += svg.substr(done, place - done);
      result += replaced(replaced(replaced(svg_texts_[i], "&", "&amp;"), "<", "&lt;"), ">", "&gt;");
      done = place + stand_in(i).size();
    }
    return result + svg.substr(done);
  }

 private:
  /// `at` is halfway up the line.
  void add_text(const std::string& text, Point at, const std::string& style, TextKind kind) {
    if (text.empty()) return;
    std::string shown = text;
    if (kind == TextKind::plain && terminal_.extension == "svg") {
      shown = stand_in(length(svg_texts_));
      svg_texts_.push_back(text);
    } else if (kind == TextKind::plain) {
      require_fonts_for(text);
      shown = without_letter_numbers(text);
    }
    labels_ +=
        fmt::format("set label {} at {:.3f},{:.3f} {} front{}\n", octal_literal(shown), at.real(),
                    at.imag(), style, kind == TextKind::plain ? " noenhanced" : "");
  }

  /// `top` is the top of the first line. Upright lines are read from below, and follow to the
  /// right.
  void add_lines(const Words& lines, Point top, const std::string& style,
                 TextKind kind = TextKind::plain, bool is_upright = false) {
    const Point step = page_.line_height() * (is_upright ? Point(1, 0) : Point(0, -1));
    for (int i = 0; i < length(lines); ++i)
      add_text(lines[i], top + (i + 0.5) * step, style + (is_upright ? " rotate by 90" : ""), kind);
  }

  void add_strokes(std::vector<Polyline> pieces) {
    overlay_.push_back({{}, Series::Style::guide, {}, std::move(pieces)});
  }

  /// The axis runs from `start` by `span`. `out` has the length 1, and points away from the frame.
  void add_axis(const PlotAxis& axis, const AxisText& text, Point start, Point span, Point out) {
    const bool is_x = span.imag() == 0;
    const char* beside = out.real() < 0 ? "right" : "left";
    std::vector<Polyline> ticks;
    for (const Tick& tick : axis.ticks) {
      const Point at = start + share_of(axis, tick.at) * span;
      ticks.push_back({at, at + (tick.label.empty() ? 0.55 : 1) * tick_length * out});
      if (!text.has_numbers) continue;
      add_text(tick.label, at + (number_gap + (is_x ? page_.font_size / 2 : 0)) * out,
               is_x ? "center" : beside, TextKind::formula);
    }
    add_strokes(std::move(ticks));
    const double depth = out.real() < 0 ? page_.line_height() * length(text.label) : 0;
    add_lines(text.label, start + span / 2.0 + (text.label_gap + depth) * out, "center",
              TextKind::formula, !is_x);
  }

  void add_frame(const PlacedPanel& placed) {
    const Point corner = placed.corner;
    const Point up(0, placed.size.imag());
    add_strokes({{corner, corner + placed.size.real(), corner + placed.size, corner + up, corner}});
  }

  void add_panel(const PlacedPanel& placed) {
    Panel panel = placed.panel;
    const Point up(0, placed.size.imag());
    add_frame(placed);
    add_axis(panel.x, placed.x, placed.corner, placed.size.real(), {0, -1});
    add_axis(panel.y, placed.y, placed.corner, up, -1);
    add_lines(placed.title,
              placed.corner + up +
                  Point(placed.size.real() / 2, 2 + page_.line_height() * length(placed.title)),
              "center");
    for (const Series& series : panel.series) {
      if (series.style != Series::Style::guide || series.label.empty()) continue;
      const Point end = PaperMap(panel, placed.size).to_paper(series.pieces)[0].back();
      add_text(series.label, placed.corner + end + 2.0,
               fmt::format("left textcolor rgb '{}'", series.pen.colour), TextKind::plain);
    }
    if (!panel.is_plane) panel.series.insert(panel.series.begin(), grid_lines(panel));
    plot(panel, placed.corner, placed.size);
  }

  static Series grid_lines(const Panel& panel) {
    Series grid{{}, Series::Style::guide, {grid_colour}, {}};
    for (const auto& [at, label] : panel.x.ticks) {
      if (!label.empty()) grid.pieces.push_back({{at, panel.y.low}, {at, panel.y.high}});
    }
    for (const auto& [at, label] : panel.y.ticks) {
      if (!label.empty()) grid.pieces.push_back({{panel.x.low, at}, {panel.x.high, at}});
    }
    return grid;
  }

  void add_colour_bar(const PlacedPanel& bar) {
    constexpr int shades = 200;
    HeatMap ramp{2, {}, {}};
    for (int i = 0; i <= shades; ++i)
      ramp.values.insert(ramp.values.end(), 2, HeatMap::decades * (2.0 * i / shades - 1));
    plot({.title = {}, .x = {}, .y = {}, .heat_map = ramp}, bar.corner, bar.size);
    add_frame(bar);
    add_axis(bar.panel.y, bar.y, bar.corner + bar.size.real(), {0, bar.size.imag()}, 1);
  }

  void add_legend_entry(const LegendEntry& entry) {
    for (Series series : entry.sample) {
      for (Polyline& piece : series.pieces) {
        for (Point& z : piece) z += entry.corner;
      }
      overlay_.push_back(std::move(series));
    }
    add_lines(entry.lines,
              entry.corner + Point(sample_size.real() + sample_gap,
                                   (sample_size.imag() + page_.line_height()) / 2),
              "left");
  }

  std::string style_of(const Series& series) const {
    static constexpr std::array<int, marker_count> markers{7, 4, 9, 12, 2, 10, 5, 1, 13, 6};
    const std::string colour = fmt::format("linecolor rgb '{}'", series.pen.colour);
    // In an SVG, markers grow with the font.
    const double marker_scale = terminal_.extension == "svg" ? 8 / page_.font_size : 1;
    const auto stroke = [&](double width) {
      return fmt::format("{} linewidth {:.3f}", colour, width * terminal_.line);
    };
    const auto points = [&](int type, double size) {
      return fmt::format("points {} pointtype {} pointsize {:.3f}", stroke(0.8), type,
                         size * terminal_.marker * marker_scale);
    };
    switch (series.style) {
      case Series::Style::area:
        // A border of the same colour hides the cuts that lead to holes.
        return fmt::format("filledcurves closed {} fillstyle solid 1 border {}", stroke(0.3),
                           colour);
      case Series::Style::marks: {
        // Triangles and diamonds come out larger than the other markers in an SVG, else smaller.
        const int type = markers.at(series.pen.marker);
        constexpr int first_pointed_type = 9;
        const double pointed_size = terminal_.extension == "svg" ? 3.3 : 4.8;
        return points(type, type < first_pointed_type ? 3.6 : pointed_size);
      }
      case Series::Style::dots:
        return points(7, 1.6);
      case Series::Style::ring:
        return points(6, 9);
      default:
        break;
    }
    Words dashes;
    for (const double part : dash_pattern(series.pen))
      dashes.push_back(fmt::format("{:.2f}", part * terminal_.dash / series.line_width()));
    return "lines " + stroke(series.line_width()) +
           (dashes.empty() ? "" : " dashtype (" + join(dashes, ",") + ")");
  }

  /// The contents of a frame.
  void plot(const Panel& panel, Point corner, Point size) {
    const Point page = page_.size;
    script_ += fmt::format(
        "set lmargin at screen {:.6f}\nset rmargin at screen {:.6f}\nset bmargin at screen "
        "{:.6f}\nset tmargin at screen {:.6f}\nunset logscale\n",
        corner.real() / page.real(), (corner + size).real() / page.real(),
        corner.imag() / page.imag(), (corner + size).imag() / page.imag());
    for (const auto& [name, axis] : {std::pair('x', &panel.x), std::pair('y', &panel.y)}) {
      script_ += fmt::format("set {}range [{:.17e}:{:.17e}]\n", name, axis->low, axis->high);
      if (axis->is_log) script_ += fmt::format("set logscale {}\n", name);
    }
    Words plots;
    if (panel.heat_map)
      plots.push_back(add_datablock(heat_data(panel)) + " using 1:2:3 with image");
    for (const Series& series : panel.series) {
      const std::string points = point_data(panel, series);
      if (trimmed(points).empty()) continue;
      const std::string source = add_datablock(points) + " using 1:2 with ";
      plots.push_back(source + style_of(series));
      if (series.style == Series::Style::marked_line)
        plots.push_back(source + style_of({{}, Series::Style::marks, series.pen, {}}));
    }
    script_ += "plot " + (plots.empty() ? "NaN" : join(plots, ", ")) + "\n";
  }

  /// Returns its name. gnuplot 6 takes no data in line within a multiplot.
  std::string add_datablock(const std::string& lines) {
    std::string name = fmt::format("$data{}", ++datablock_count_);
    datablocks_ += fmt::format("{} << END\n{}END\n", name, lines);
    return name;
  }

  /// A line breaks at a point that has no place on the axes.
  static std::string point_data(const Panel& panel, const Series& series) {
    std::string points;
    for (const Polyline& piece : series.pieces) {
      for (const Point z : piece) {
        const bool has_place =
            std::isfinite(share_of(panel.x, z.real()) + share_of(panel.y, z.imag()));
        points += has_place ? fmt::format("{} {}\n", z.real(), z.imag()) : "\n";
      }
      points += '\n';
    }
    return points;
  }

  const Page& page_;
  const Terminal& terminal_;
  std::string datablocks_;
  int datablock_count_ = 0;
  std::string script_;
  /// Frames, ticks, samples and texts are drawn last, in one plot that covers the page.
  std::vector<Series> overlay_;
  std::string labels_;
  Words svg_texts_;
};

}  // namespace

bool is_picture_name(const std::string& path) {
  return std::ranges::count(Words{"svg", "png", "pdf"}, extension_of(path)) > 0;
}

void draw(const Page& page, const std::string& path) {
  const std::string extension = extension_of(path);
  const Terminal& terminal = *std::ranges::find(terminals, extension, &Terminal::extension);
  const GnuplotScript script(page, terminal);
  auto picture = filter_through({"gnuplot", "--default-settings"}, script.text());
  if (!picture)
    throw InputError(
        "pictures need gnuplot; try 'sudo apt-get install gnuplot-nox', or without root "
        "'micromamba install -c conda-forge gnuplot'");
  // gnuplot's exit status is 0 even when its graphics library has given up.
  if (!trimmed(*picture).ends_with(terminal.ending))
    throw InputError("gnuplot left the picture unfinished, so " + quote(path) + " is not written");
  if (extension == "svg") picture = svg_of_size(script.with_texts(*picture), page.size);
  if (extension == "png") picture = png_of_width(*picture, page.size.real());
  write_file(path, [&](std::ostream& out) { out << *picture; });
}

}  // namespace sdckit::detail
