#include "sdckit/method/named/classic.hpp"

#include <fmt/format.h>

#include <array>
#include <map>

#include "sdckit/error.hpp"
#include "sdckit/number/parse.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {
namespace {

struct Published {
  std::string_view name;
  Family family;
  std::string_view diagonal;
};

// VDHS: van der Houwen and Sommeijer (1991). MIN3: Speck (2021). MIN: Speck (2018). The digits are
// those that qmat (commit 9e0b781) lists or computes.
constexpr std::array<Published, 21> published_diagonals{{
    {"min3", {NodeType::legendre, QuadType::lobatto, 2}, "0.0 0.5"},
    {"min3",
     {NodeType::legendre, QuadType::lobatto, 3},
     "0.0 0.2113181799416633 0.3943250920445912"},
    {"min3",
     {NodeType::legendre, QuadType::lobatto, 4},
     "0.0 0.2865524188780046 0.11264992497015984 0.2583063168320655"},
    {"min3",
     {NodeType::legendre, QuadType::lobatto, 5},
     "0.0 0.2994085231050721 0.07923154575177252 0.14338847088077 0.17675509273708057"},
    {"min3",
     {NodeType::legendre, QuadType::lobatto, 7},
     "0.0 0.18827968699454273 0.1307213945012976 0.04545003319140543 0.08690617895312261 "
     "0.12326429119922168 0.13815746843252427"},
    {"min3",
     {NodeType::legendre, QuadType::lobatto, 9},
     "0.0 0.14748983547536937 0.1243753767395874 0.08797965969063823 0.03249792877433364 "
     "0.06171633442251176 0.08995295998705832 0.1080641868728824 0.11621787232558443"},
    {"min3",
     {NodeType::legendre, QuadType::radau_right, 2},
     "0.2584092406077449 0.6449261740461826"},
    {"min3",
     {NodeType::legendre, QuadType::radau_right, 3},
     "0.3203856825077055 0.1399680686269595 0.3716708461097372"},
    {"min3",
     {NodeType::legendre, QuadType::radau_right, 4},
     "0.3198786751412953 0.08887606314792469 0.1812366328324738 0.23273925017954"},
    {"min3",
     {NodeType::legendre, QuadType::radau_right, 5},
     "0.2818591930905709 0.2011358490453793 0.06274536689514164 0.11790265267514095 "
     "0.1571629578515223"},
    {"min3",
     {NodeType::legendre, QuadType::radau_right, 7},
     "0.15223871397682717 0.12625448001038536 0.08210714764924298 0.03994434742760019 "
     "0.1052662547386142 0.14075805578834127 0.15636085758812895"},
    {"min3",
     {NodeType::legendre, QuadType::radau_right, 9},
     "0.14208076083211416 0.1288153963623986 0.10608601069476883 0.07509520272252024 "
     "0.027986167728305308 0.05351160749903067 0.07911315989747868 0.09514844658836666 "
     "0.10204992319487571"},
    {"min3", {NodeType::equid, QuadType::radau_right, 2}, "0.3749891032632652 0.6666472946796036"},
    {"min3",
     {NodeType::equid, QuadType::radau_right, 3},
     "0.2046955744931575 0.3595744268324041 0.5032243650307717"},
    {"min3",
     {NodeType::equid, QuadType::radau_right, 4},
     "0.13194852204686872 0.2296718892453916 0.3197255970017318 0.405619746972393"},
    {"min3",
     {NodeType::equid, QuadType::radau_right, 5},
     "0.0937126798932547 0.1619131388001843 0.22442341539247537 0.28385142992912565 "
     "0.3412523013467262"},
    {"min3",
     {NodeType::equid, QuadType::radau_right, 7},
     "0.0582690792096515 0.09937620459067688 0.13668728443669567 0.1719458323664216 "
     "0.20585615258818232 0.2387890485242656 0.27096908017041393"},
    {"min3",
     {NodeType::equid, QuadType::radau_right, 9},
     "0.04067333763109274 0.06893408176924318 0.0944460427779633 0.11847528720123894 "
     "0.14153236351607695 0.1638856774260845 0.18569759470199648 0.20707543960267513 "
     "0.2280946565716198"},
    {"vdhs", {NodeType::legendre, QuadType::radau_right, 3}, "4365/13624 1032/7373 1887/5077"},
    {"vdhs",
     {NodeType::legendre, QuadType::radau_right, 4},
     "3055/9532 531/5956 1471/8094 1848/7919"},
    {"min",
     {NodeType::legendre, QuadType::radau_right, 4},
     "0.17534867808764248 0.06191580460514703 0.13819349093350636 0.19617813836206763"},
}};

}  // namespace

Reals published_diagonal(std::string_view name, const Collocation& collocation) {
  std::map<std::string, Words> sizes;
  for (const Published& entry : published_diagonals) {
    if (entry.name != name) continue;
    if (entry.family == collocation.family()) {
      const Words words = split_words(entry.diagonal);
      return parse_reals({words.begin(), words.end()});
    }
    sizes[sdckit::name(entry.family.node_type) + " " + sdckit::name(entry.family.quad_type)]
        .push_back(std::to_string(entry.family.size));
  }
  Words places;
  for (const auto& [family, list] : sizes)
    places.push_back(family + " with M = " + join(list, ", "));
  throw NoSuchMethod(fmt::format("no {} diagonal was published for {}; it exists for {}", name,
                                 collocation.label(), join(places, "; ")));
}

}  // namespace sdckit::detail
