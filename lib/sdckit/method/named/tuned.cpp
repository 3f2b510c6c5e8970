#include "sdckit/method/named/tuned.hpp"

#include <fmt/format.h>

#include "sdckit/error.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

namespace {

/// The search that would make the sequence, or what to use where it cannot.
std::string advice(TunedFor purpose, const Collocation& nodes, int sweeps) {
  const bool is_imex = purpose == TunedFor::imex_steps;
  if (nodes.size() > limits::design_nodes || sweeps > limits::design_sweeps ||
      (is_imex && nodes.size() * sweeps > limits::imex_stability_stages)) {
    return fmt::format("a search for one needs M <= {}{} K <= {}{}, so take min-sr-s or lu",
                       limits::design_nodes, is_imex ? "," : " and", limits::design_sweeps,
                       is_imex ? fmt::format(" and M*K <= {}", limits::imex_stability_stages) : "");
  }
  return fmt::format(
      "search for one with: sdckit design {} -K {} {}", node_options(nodes), sweeps,
      is_imex ? "--explicit pic --maximize explicit-radius" : "--minimize stiff-error");
}

}  // namespace

std::string node_options(const Collocation& nodes) {
  const std::optional<Family>& family = nodes.family();
  std::string options = family ? fmt::format("-M {}", nodes.size()) : "--node-file FILE";
  if (family && family != Family{NodeType::legendre, QuadType::radau_right, nodes.size()}) {
    options += fmt::format(" --node-type {} --quad-type {}", sdckit::name(family->node_type),
                           sdckit::name(family->quad_type));
  }
  return options;
}

std::string_view tuned_diagonals(std::string_view name, TunedFor purpose, const Collocation& nodes,
                                 int sweeps) {
  const std::optional<Family>& family = nodes.family();
  const bool is_radau = family == Family{NodeType::legendre, QuadType::radau_right, nodes.size()};
  Words others;
  for (const TunedSequence& entry : tuned_sequences()) {
    if (!is_radau || entry.name != name || entry.nodes != nodes.size()) continue;
    if (entry.sweeps == sweeps) return entry.diagonals;
    others.push_back(std::to_string(entry.sweeps));
  }
  throw NoSuchMethod(fmt::format("{} has no sequence for {} and K = {}{}; {}", name, nodes.label(),
                                 sweeps,
                                 others.empty() ? "" : ", only for K = " + join(others, ", "),
                                 advice(purpose, nodes, sweeps)));
}

}  // namespace sdckit::detail
