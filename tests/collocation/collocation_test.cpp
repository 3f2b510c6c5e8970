#include "sdckit/collocation/family.hpp"
#include "sdckit/lagrange.hpp"
#include "sdckit/table.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;

namespace {

CoefficientTable table_of(Method method, int digits) {
  method.precond = "pic";
  return coefficient_table(method, {.format = NumberFormat::decimal(digits)});
}

/// Whether Q and the weights integrate 1, t, …, t^(M−1) to 45 places.
bool integrates_polynomials(const Method& method) {
  const CoefficientTable table = table_of(method, 80);
  const int size = table.method.nodes;
  std::vector<Rational> powers(size, 1);
  for (int degree = 0; degree < size; ++degree) {
    for (int i = 0; i <= size; ++i) {
      const Numbers row = i < size ? table.Q.row(i) : table.weights;
      Rational error = (i < size ? powers[i] * exact(table.nodes[i]) : 1) / (degree + 1);
      for (int j = 0; j < size; ++j) error = error - exact(row[j]) * powers[j];
      if (abs(error) > Rational::power(10, -45)) return false;
    }
    for (int j = 0; j < size; ++j) powers[j] = powers[j] * exact(table.nodes[j]);
  }
  return true;
}

}  // namespace

TEST_CASE("Q integrates polynomials of degree below M, with proved rounding, in all families") {
  for (const int size : {1, 2, 3, 4, 6, 7, 13}) {
    for (const Method& method : all_families(size, "pic")) {
      INFO(label(method));
      CHECK(integrates_polynomials(method));
      CHECK(coefficient_table(method).evidence == Evidence::proved);
    }
  }
}

TEST_CASE("Q integrates polynomials of degree below M on random nodes") {
  for_increasing_integers(9, 1, 1001, [](const std::vector<int>& thousandths) {
    Method method;
    for (const int node : thousandths)
      method.custom_nodes.emplace_back(std::to_string(node) + "/1000");
    return integrates_polynomials(method);
  });
}

TEST_CASE("small tables are the known fractions") {
  const CoefficientTable radau = table_of({.nodes = 2}, 5);
  CHECK(text(radau.weights) == "0.75 0.25");
  CHECK(text(radau.S) == "0.41667 -0.083333; 0.33333 0.33333");
  CHECK(text(radau.end_interpolation) == "0 1");
  CHECK(text(table_of({.nodes = 2, .quad_type = QuadType::lobatto}, 30).Q) == "0 0; 0.5 0.5");
  CHECK(text(table_of({.nodes = 2, .quad_type = QuadType::gauss}, 6).end_interpolation) ==
        "-0.366025 1.36603");
}

TEST_CASE("an interval maps the nodes and scales the rest") {
  const auto table = coefficient_table({.nodes = 2, .precond = "min-sr-ns"},
                                       {.format = NumberFormat::decimal(4), .start = 1, .end = 3});
  CHECK(text(table.Q) == "0.8333 -0.1667; 1.5 0.5");
  CHECK(text(table.QDelta[0].diagonal()) == "0.3333 1");
  CHECK(text(table.nodes) == "1.667 3");
  const auto centred =
      coefficient_table({.nodes = 3, .quad_type = QuadType::gauss}, {.start = -1, .end = 1});
  CHECK(centred.nodes[1].text() == "0");
  CHECK(centred.evidence == Evidence::proved);
  CHECK(contains(error_of([] { coefficient_table({}, {.start = 1, .end = 1}); }), "interval"));
}

TEST_CASE("many nodes stay real and accurate") {
  const auto table = table_of({.nodes = 20}, 15);
  CHECK(table.nodes[0].text() == "0.00361164281855689");
  CHECK(table.nodes[18].text() == "0.990851805270956");
}

TEST_CASE("the order comes from the nodes") {
  const auto order = [](const Method& method) { return table_of(method, 5).collocation_order; };
  CHECK(order({.nodes = 5, .quad_type = QuadType::gauss}) == 10);
  CHECK(order({.nodes = 5}) == 9);
  CHECK(order({.nodes = 5, .quad_type = QuadType::lobatto}) == 8);
  CHECK(order({.nodes = 5, .node_type = NodeType::equid, .quad_type = QuadType::lobatto}) == 6);
  CHECK(order({.nodes = 5, .node_type = NodeType::cheby_3}) == 5);
  CHECK(order({.custom_nodes = {"1/3", 1}}) == 3);
  CHECK(order({.custom_nodes = {"0.3333333333333333", 1}}) == 2);
}

TEST_CASE("bad nodes are named") {
  const auto error = [](const char* nodes) {
    return error_of([&] { describe({.custom_nodes = numbers(nodes)}); });
  };
  CHECK(contains(error("0.1 0.5 1/2"), "node 3 (0.5) repeats node 2"));
  CHECK(contains(error("0.5 0.1"), "out of order"));
  CHECK(contains(error("0.5 1.01"), "outside [0, 1]"));
  CHECK_THROWS_AS(describe({.nodes = 1, .quad_type = QuadType::lobatto}), NoSuchMethod);
  CHECK_THROWS_AS(describe({.nodes = 257}), LimitError);
}

TEST_CASE("matrices between two sets of points") {
  const NumberFormat format = NumberFormat::decimal(6);
  const Numbers nodes = numbers("-1 0 1");
  CHECK(text(interpolation_matrix(nodes, numbers("0 1/2 2"), format)) ==
        "0 1 0; -0.125 0.75 0.375; 1 -3 3");
  CHECK(text(differentiation_matrix(nodes, numbers("0 1"), format)) == "-0.5 0 0.5; 0.5 -2 1.5");
  CHECK(text(differentiation_matrix(nodes, numbers("7"), format, 2)) == "1 -2 1");
  CHECK(text(integration_matrix(nodes, numbers("-1 1"), format, -1)) ==
        "0 0 0; 0.333333 1.33333 0.333333");
  CHECK(contains(error_of([&] { interpolation_matrix(numbers("1 2 1"), nodes, format); }),
                 "repeats"));
}

TEST_CASE("the ball of a node holds the node") {
  const auto nodes_at = [](detail::Bits bits) {
    const detail::PrecisionScope precision(bits);
    return detail::family_nodes({NodeType::legendre, QuadType::gauss, 6});
  };
  const detail::Reals rough = nodes_at(64);
  const detail::Reals fine = nodes_at(1024);
  const detail::PrecisionScope precision(1024);
  for (int m = 0; m < 6; ++m) CHECK_FALSE((rough[m] - fine[m]).sign());
}
