#include <fmt/format.h>

#include <algorithm>

#include "io/read/method/interpret.hpp"
#include "sdckit/collocation/catalog.hpp"
#include "sdckit/collocation/collocation.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/number/rounding.hpp"
#include "sdckit/number/text/expression.hpp"
#include "sdckit/number/text/printed_digits.hpp"

namespace sdckit::detail {
namespace {

/// The library needs rational nodes, and these are as good as exact for any table.
constexpr int irrational_digits = 100;
/// With fewer digits, 0.999 may be typed and meant.
constexpr int computed_digits = 7;
/// How far outside its interval a computed node may lie.
constexpr double node_slack = 1e-6;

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

/// A first or last node within rounding of 0 or 1 is that end.
void settle_ends(Numbers& nodes, std::optional<int> input_digits) {
  if (input_digits == 0) return;
  const PrintedDigits printed = printed_digits(nodes, input_digits);
  // A computed end is off by as much as the other nodes, or by a few bits of a double.
  const Rational noise = Rational::power(2, -50);
  Rational radius = noise;
  for (const Number& node : nodes) radius = std::max(radius, printed.radius_of(node));
  for (const int end : {0, 1}) {
    Number& node = end == 0 ? nodes.front() : nodes.back();
    const bool is_computed = input_digits || printed.digits >= computed_digits;
    const Real gap = abs(evaluate_expression(node.text()) - end);
    const bool is_decimal = node.text().find_first_of("/(") == std::string::npos;
    if (!is_decimal || gap.is_zero() ||
        (gap - (is_computed ? radius : std::max(noise, printed.radius_of(node)))).sign() == 1)
      continue;
    if (!is_computed && (gap - noise).sign() == 1) {
      throw InputError(
          fmt::format("the node {} could be {} within its rounding; write {}, or give "
                      "--input-digits 0 to keep it",
                      quote(node.text()), end, end));
    }
    node = end;
  }
}

Number mapped(const Number& node, const Numbers& interval) {
  const std::string text = fmt::format("(({0})-({1}))/(({2})-({1}))", node.text(),
                                       interval[0].text(), interval[1].text());
  const Real value = evaluate_expression(text);
  if (!value.is_exact()) return text;
  // A long decimal keeps its digits, so that it still shows how it was rounded.
  const int digits = static_cast<int>(std::ranges::count_if(node.text(), is_digit));
  const bool is_rounded = digits > 4 && node.text().find('.') != std::string::npos &&
                          node.text().find_first_of("/(") == std::string::npos;
  return is_rounded ? to_number(value.rational(), NumberFormat::decimal(digits - 1))
                    : Number(value.rational().text());
}

/// The `interval` of an option, if the nodes lie in that and not in [0, 1]. Otherwise empty.
Numbers interval_holding(const Arrays& arrays, const Numbers& interval) {
  if (interval.empty()) return {};
  const Reals nodes = evaluate_expressions(numbers_in(joined(rows_of(arrays))));
  const auto lie_in = [&](const Real& low, const Real& high) {
    const double slack = node_slack * std::abs((high - low).approx());
    return (nodes.front() - low).approx() >= -slack && (high - nodes.back()).approx() >= -slack;
  };
  const Reals ends = evaluate_expressions(interval);
  if (!lie_in(ends[0], ends[1]) || (ends[0].is_zero() && (ends[1] - 1).is_zero())) return {};
  if (!lie_in(0, 1)) return interval;
  throw InputError(
      fmt::format("the nodes could lie in [0, 1] or in [{0}, {1}]; give them as they lie in the "
                  "larger one, or say which "
                  "in the file, with a line 'interval = [0, 1]' or 'interval = [{0}, {1}]'",
                  interval[0].text(), interval[1].text()));
}

/// Those named as nodes, or else the only array.
Arrays take_nodes(Arrays arrays) {
  split_named_columns(arrays, {Role::nodes});
  Arrays nodes = take_arrays(arrays, Role::nodes);
  const Arrays weights = take_arrays(arrays, Role::weights);
  if (nodes.empty() && arrays.empty())
    throw InputError(weights.empty() ? "it holds no nodes"
                                     : name_of(weights[0]) + " names weights, not nodes");
  if (nodes.empty()) nodes = std::exchange(arrays, {});
  // A full name goes before a letter.
  const auto is_letter = [](const Array& array) { return array.label.name.size() == 1; };
  if (nodes[0].label.role == Role::nodes && !std::ranges::all_of(nodes, is_letter))
    std::erase_if(nodes, is_letter);
  gather_listing(nodes);
  std::ranges::copy_if(arrays, std::back_inserter(nodes), [](const Array& array) {
    return array.label.name.empty() && array.header.empty();
  });
  if (nodes.size() > 1)
    reject(nodes[1].rows[0],
           name_of(nodes[1]) + " is a second list; keep one, or name just one 'nodes'");
  return nodes;
}

}  // namespace

NodeFile nodes_in(const Arrays& arrays, const Numbers& interval, std::optional<int> input_digits) {
  require_no_gaps(arrays);
  const Rows rows = rows_of(arrays);
  // Read row by row, a table of nodes and weights could pass for nodes.
  if (rows.size() > 1 && all_have(rows, 2))
    reject(rows[0],
           "there are two columns; keep one, or name the one with the nodes 'nodes' in a header");
  NodeFile file;
  std::vector<const Row*> places;
  for (const Row& row : rows) {
    require_range("the number of nodes", length(places) + row.size(), 1, limits::nodes);
    for (const Number& node : numbers_in(row))
      file.nodes.push_back(interval.empty() ? node : mapped(node, interval));
    places.resize(file.nodes.size(), &row);
  }
  settle_ends(file.nodes, input_digits);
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
    const char* advice = values[m].sign() == -1 ? "; for nodes on [-1, 1], add a line 'interval = "
                                                  "[-1, 1]', or give coeffs --interval -1,1"
                                                : "";
    if (const auto fault = node_fault(values, m)) reject(*places[m], *fault + advice);
  }
  if (is_irrational) file.family = family_of(values);
  return file;
}

NodeFile read_nodes_in(const Contents& contents, const Numbers& interval,
                       std::optional<int> input_digits) {
  require_unit_interval(contents);
  NodeFile file;
  interpret_file(contents, {"nodes"}, [&](Arrays arrays) {
    const Row ends = joined(rows_of(take_arrays(arrays, Role::interval)));
    if (ends.size() != 0 && ends.size() != 2) reject(ends, "an interval has two ends");
    const Arrays settings = take_arrays(arrays, Role::setting);
    const Arrays nodes = take_nodes(std::move(arrays));
    for (const Array& setting : settings) {
      const std::string count = std::to_string(joined(rows_of(nodes)).size());
      if (is_among(canonical(setting.label.name), "m num-nodes") &&
          setting.rows[0].cells[0].text != count)
        reject(setting.rows[0], fmt::format("{} is not the number of the nodes, which is {}",
                                            name_of(setting), count));
    }
    const bool is_stated = ends.size() == 2 || is_written_by_sdckit(contents);
    Numbers holding = is_stated ? numbers_in(ends) : interval_holding(nodes, interval);
    if (holding == Numbers{0, 1}) holding.clear();
    file = nodes_in(nodes, holding, input_digits);
  });
  // A table that names its nodes stands for them, unless its digits were changed.
  const auto node_type = own_rows(contents, "node_type");
  const auto quad_type = own_rows(contents, "quad_type");
  if (input_digits || !node_type || !quad_type || node_type->at(0).at(0) == custom_name)
    return file;
  const Family named{parse_node_type(node_type->at(0).at(0)),
                     parse_quad_type(quad_type->at(0).at(0)), length(file.nodes)};
  if (are_rounded_from(family_nodes(named), file.nodes)) file.family = named;
  return file;
}

}  // namespace sdckit::detail
