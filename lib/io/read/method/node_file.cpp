#include <fmt/format.h>

#include <algorithm>

#include "io/read/method/interpret.hpp"
#include "io/read/method/method_files.hpp"
#include "io/read/own/own_files.hpp"
#include "sdckit/collocation/collocation.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/rounding.hpp"
#include "sdckit/number/text/expression.hpp"
#include "sdckit/number/text/printed_digits.hpp"

namespace sdckit::detail {
namespace {

/// The library needs rational nodes, and these are as good as exact for any table.
constexpr int irrational_digits = 100;

void keep_nodes(Arrays& arrays, Words& notes) {
  if (std::ranges::any_of(arrays, [](const Array& a) { return a.label.role == Role::nodes; }))
    return ignore_others(arrays, notes, [](Role role) { return role == Role::nodes; });
  const Array& first = arrays[0];
  if (std::ranges::all_of(arrays, [](const Array& a) { return a.label.role == Role::weights; }))
    reject(first.rows[0], quote(first.label.name) + " names weights, not nodes");
  ignore_others(arrays, notes, [](Role role) { return role != Role::weights; });
  for (const Array& array : arrays) {
    const bool continues = array.label.role == Role::none || array.is_scalar ||
                           array.label.name == arrays[0].label.name;
    if (!continues)
      reject(array.rows[0], quote(array.label.name) + " starts a second list after the nodes");
  }
}

std::optional<Family> family_of(const Reals& nodes) {
  for (const NodeType type : node_types()) {
    const Family family{type, quad_type_of(nodes.front().is_zero(), (nodes.back() - 1).is_zero()),
                        length(nodes)};
    const auto agree = [](const Real& a, const Real& b) {
      return (abs(a - b) - Rational::power(10, 1 - irrational_digits)).sign() == -1;
    };
    if (length(nodes) > (family.starts_at_zero() ? 1 : 0) &&
        std::ranges::equal(nodes, family_nodes(family), agree))
      return family;
  }
  return std::nullopt;
}

/// A computed end may lie just outside the interval.
void move_ends_inside(NodeFile& file) {
  const PrintedDigits printed = printed_digits(file.nodes, std::nullopt);
  for (const int end : {0, 1}) {
    Number& node = end == 0 ? file.nodes.front() : file.nodes.back();
    const Real excess = (evaluate_expression(node.text()) - end) * (2 * end - 1);
    if (excess.sign() != 1 || (printed.radius_of(node) - excess).sign() == -1 || printed.digits < 7)
      continue;
    file.notes.push_back(fmt::format("took the node {} as {}, which it misses by rounding",
                                     quote(node.text()), end));
    node = end;
  }
}

/// Rules are often printed on [−1, 1].
void map_from(const Numbers& interval, NodeFile& file) {
  const Reals values = evaluate_expressions(file.nodes);
  const auto are_within = [&](const Real& low, const Real& high) {
    return (values.front() - low).approx() > -1e-6 && (high - values.back()).approx() > -1e-6;
  };
  if (interval.empty() || are_within(0, 1)) return;
  const Reals ends = evaluate_expressions(interval);
  if (!are_within(ends[0], ends[1]) || (ends[1] - ends[0]).sign() != 1) return;
  for (Number& node : file.nodes) {
    const std::string mapped = fmt::format("(({0})-({1}))/(({2})-({1}))", node.text(),
                                           interval[0].text(), interval[1].text());
    const Real value = evaluate_expression(mapped);
    const std::size_t digits =
        std::ranges::count_if(node.text(), [](char c) { return c >= '0' && c <= '9'; });
    // A decimal keeps its digits, so that it still shows how it was rounded.
    const bool is_decimal = value.is_exact() && node.text().find('.') != std::string::npos &&
                            node.text().find_first_of("/(") == std::string::npos && digits > 4;
    node = is_decimal
               ? to_number(value.rational(), NumberFormat::decimal(static_cast<int>(digits) - 1))
               : Number(value.is_exact() ? value.rational().text() : mapped);
  }
  file.notes.push_back(
      fmt::format("took the nodes to lie in [{}, {}]", interval[0].text(), interval[1].text()));
}

NodeFile interpret_nodes(Arrays arrays, const Numbers& interval) {
  NodeFile file;
  for (Array& array : arrays) {
    if (pick_column(array, "nodes node tau τ c")) array.label.role = Role::nodes;
  }
  keep_nodes(arrays, file.notes);
  const Rows rows = gapless_rows(arrays);
  // Read row by row, a table of nodes and weights could pass for nodes.
  if (rows.size() > 1 && all_have(rows, 2))
    reject(rows[0],
           "there are two columns; keep one, or name the one with the nodes 'nodes' in a header");
  std::vector<const Row*> places;
  for (const Row& row : rows) {
    for (const Cell& cell : row.cells) {
      require_range("the number of nodes", length(places) + 1, 1, limits::nodes);
      value_in(row, cell.text);
      file.nodes.emplace_back(cell.text);
      places.push_back(&row);
    }
  }
  map_from(interval, file);
  move_ends_inside(file);
  const PrecisionScope precision(8L * irrational_digits);
  Reals values = evaluate_expressions(file.nodes);
  const bool is_irrational = !all_exact(values);
  for (int m = 0; m < length(values); ++m) {
    if (!values[m].is_exact()) {
      // A node such as (1 + cos(pi))/2 is 0, though its ball cannot show it.
      file.nodes[m] = to_number(values[m].sign() ? values[m].midpoint() : Rational(),
                                NumberFormat::decimal(irrational_digits));
      values[m] = evaluate_expression(file.nodes[m].text());
    }
    if (const auto fault = node_fault(values, m))
      reject(*places[m], *fault + (values[m].sign() == -1
                                       ? "; for nodes on [-1, 1], coeffs takes --interval -1,1"
                                       : ""));
  }
  if (!is_irrational) return file;
  file.family = family_of(values);
  file.notes.push_back(
      file.family ? "these are the nodes of " + Collocation(*file.family).label()
                  : fmt::format("rounded the irrational nodes to {} digits", irrational_digits));
  return file;
}

}  // namespace

NodeFile read_nodes_in(const Contents& contents, const Numbers& interval) {
  require_unit_interval(contents);
  NodeFile file;
  interpret_file(contents, {"nodes"},
                 [&](Arrays arrays) { file = interpret_nodes(std::move(arrays), interval); });
  return file;
}

}  // namespace sdckit::detail
