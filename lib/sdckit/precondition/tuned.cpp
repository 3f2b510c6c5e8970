#include "sdckit/precondition/tuned.hpp"

#include <fmt/format.h>

#include "sdckit/error.hpp"
#include "sdckit/precondition/tuned_sequences.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

std::string_view tuned_diagonals(std::string_view name, const Collocation& nodes, int sweeps) {
  const std::optional<Family>& family = nodes.family();
  const bool is_radau = family == Family{NodeType::legendre, QuadType::radau_right, nodes.size()};
  Words others;
  for (const TunedSequence& entry : tuned_sequences()) {
    if (!is_radau || entry.name != name || entry.nodes != nodes.size()) continue;
    if (entry.sweeps == sweeps) return entry.diagonals;
    others.push_back(std::to_string(entry.sweeps));
  }
  std::string nodes_options = fmt::format("-M {}", nodes.size());
  if (!family) {
    nodes_options = "--node-file FILE";
  } else if (!is_radau) {
    nodes_options += fmt::format(" --node-type {} --quad-type {}", sdckit::name(family->node_type),
                                 sdckit::name(family->quad_type));
  }
  throw NoSuchMethod(fmt::format(
      "{} has no sequence for {} and K = {}{}; search for one with: sdckit design {} -K {} {}",
      name, nodes.label(), sweeps, others.empty() ? "" : ", only for K = " + join(others, ", "),
      nodes_options, sweeps,
      name == "tuned" ? "--minimize stiff-error" : "--explicit pic --maximize explicit-radius"));
}

}  // namespace sdckit::detail
