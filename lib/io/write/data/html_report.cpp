#include "io/write/data/writers.hpp"

#include <fmt/format.h>

#include <map>
#include <ostream>
#include <utility>

namespace sdckit::detail {
namespace {

constexpr std::string_view opening = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Parallel SDC, reproduced by sdckit</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 76rem; margin: 2rem auto; padding: 0 1rem; color: #1a1a1a; background: white; }
figure { margin: 1.5rem 0; }
img { max-width: 100%; max-height: 30rem; }
figcaption { color: #444; }
table { border-collapse: collapse; font-size: 14px; display: block; overflow-x: auto; }
th, td { text-align: left; vertical-align: top; padding: .2rem .6rem; border-bottom: 1px solid #ddd; }
td:last-child { overflow-wrap: anywhere; min-width: 16rem; }
.refuted, .undecided { background: #fde3dc; }
.within-rounding { background: #fff4d1; }
</style>
<h1>Parallel SDC, reproduced by sdckit</h1>
<p>The results of Čaklović, Lunet, Götschel and Ruprecht, <cite>Improving efficiency of parallel
across the method spectral deferred corrections</cite> (arXiv 2403.18641), computed afresh. Runs that
failed are left out of the figures; the data give the reason.</p>
)";

std::string escaped(std::string text) {
  for (const auto& [from, to] :
       {std::pair("&", "&amp;"), {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}}) {
    text = replaced(std::move(text), from, to);
  }
  return text;
}

}  // namespace

void write_html_report(std::ostream& out, const std::vector<PageFigure>& figures,
                       const Records& verdicts) {
  std::map<std::string, int> counts;
  for (const Record& verdict : verdicts) ++counts[plain_text(field(verdict, "verdict"))];
  Words tally;
  for (const auto& [verdict, count] : counts)
    tally.push_back(fmt::format("{}: {}", verdict, count));
  out << opening
      << "<p><a href=\"#claims\">Verdicts on its claims</a>: " << escaped(join(tally, ", "))
      << ".</p>\n";
  std::string section;
  for (const PageFigure& figure : figures) {
    if (std::exchange(section, figure.section) != figure.section)
      out << "<h2>" << escaped(section) << "</h2>\n";
    out << fmt::format(
        "<figure><img src=\"{0}.svg\" alt=\"{1}\">\n<figcaption>{1} <a "
        "href=\"{0}.csv\">Data</a></figcaption></figure>\n",
        escaped(figure.stem), escaped(figure.caption));
  }
  const Words keys{"name", "quantity", "claimed", "computed", "verdict", "evidence", "reason"};
  out << "<h2 id=\"claims\">Claims</h2>\n<p><a "
         "href=\"verdicts.csv\">Data</a></p>\n<table>\n<tr><th>"
      << join(keys, "</th><th>") << "</th></tr>\n";
  for (const Record& verdict : verdicts) {
    out << "<tr class=\"" << escaped(plain_text(field(verdict, "verdict"))) << "\">";
    for (const std::string& key : keys)
      out << "<td>" << escaped(plain_text(field(verdict, key))) << "</td>";
    out << "</tr>\n";
  }
  out << "</table>\n</html>\n";
}

}  // namespace sdckit::detail
