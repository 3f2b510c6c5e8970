// The names of the enumerations in method.hpp.
#include <array>

#include "sdckit/collocation/family.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit {
namespace {

using detail::Words;

Words node_type_names() {
  return {"legendre", "equid", "cheby-1", "cheby-2", "cheby-3", "cheby-4"};
}
Words quad_type_names() { return {"gauss", "radau-right", "radau-left", "lobatto"}; }
Words update_names() { return {"last-node", "quadrature", "interpolation"}; }

template <class Enum>
std::vector<Enum> all_values(const Words& names) {
  std::vector<Enum> values(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) values[i] = static_cast<Enum>(i);
  return values;
}

}  // namespace

std::string name(NodeType type) { return node_type_names().at(static_cast<int>(type)); }
std::string name(QuadType type) { return quad_type_names().at(static_cast<int>(type)); }
std::string name(InitialGuess start) {
  return std::array{"copy", "zero", "evaluate"}.at(static_cast<int>(start));
}
std::string name(Update update) { return update_names().at(static_cast<int>(update)); }

NodeType parse_node_type(std::string_view name) {
  if (detail::canonical(name) == "uniform") return NodeType::equid;
  if (detail::implied_quad_type(name)) return NodeType::cheby_1;
  return static_cast<NodeType>(detail::find_name("node type", name, node_type_names()));
}

QuadType parse_quad_type(std::string_view name) {
  return static_cast<QuadType>(detail::find_name("quadrature type", name, quad_type_names()));
}

Update parse_update(std::string_view name) {
  return static_cast<Update>(detail::find_name("update", name, update_names()));
}

std::optional<QuadType> detail::implied_quad_type(std::string_view node_type) {
  return canonical(node_type) == "clenshaw-curtis" ? std::optional(QuadType::lobatto)
                                                   : std::nullopt;
}

std::vector<NodeType> node_types() { return all_values<NodeType>(node_type_names()); }
std::vector<QuadType> quad_types() { return all_values<QuadType>(quad_type_names()); }

}  // namespace sdckit
