#include "sdckit/order.hpp"

#include <cmath>

#include "sdckit/analysis/order/trees.hpp"
#include "sdckit/collocation/collocation.hpp"
#include "sdckit/stability.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;

TEST_CASE("the number of rooted trees") {
  detail::Forest forest;
  forest.grow_to(14);
  int order = 0;
  for (const int count : {1, 1, 2, 4, 9, 20, 48, 115, 286, 719, 1842, 4766, 12486, 32973}) {
    ++order;
    CHECK(forest.first(order + 1) - forest.first(order) == count);
  }
}

TEST_CASE("the reference orders") {
  for (const Row& row : read_data("stability_and_order.csv")) {
    INFO(label(method_of(row)));
    const OrderReport report = order(method_of(row));
    CHECK(report.order == std::stoi(row.at("order")));
    CHECK(report.linear_order == std::stoi(row.at("linear_order")));
  }
}

TEST_CASE("Runge–Kutta methods have their known orders") {
  struct Known {
    const char* name;
    int order;
    int stage_order;
  };
  for (const Known& known : {Known{"forward-euler", 1, 1},
                             {"backward-euler", 1, 1},
                             {"implicit-midpoint", 2, 1},
                             {"trapezoidal", 2, 2},
                             {"heun", 2, 1},
                             {"ssprk3", 3, 1},
                             {"rk4", 4, 1},
                             {"esdirk43", 4, 2}}) {
    INFO(std::string(known.name));
    const OrderReport report = order({.rk = known.name});
    CHECK(report.order == known.order);
    CHECK(report.stage_order == known.stage_order);
    CHECK(report.evidence == Evidence::proved);
  }
  CHECK(approx(order({.rk = "rk4"}).error_norm.value()) ==
        doctest::Approx(std::sqrt(1745.0) / 2880).epsilon(1e-14));
}

TEST_CASE("collocation has the order of its quadrature") {
  const OrderReport report = order({.nodes = 7, .quad_type = QuadType::gauss, .precond = "exact"});
  CHECK((report.order == 14 && report.stage_order == 7 && !report.order_is_lower_bound));
  CHECK(order({.nodes = 3, .quad_type = QuadType::lobatto, .precond = "exact"}).order == 4);
}

TEST_CASE("MIN-SR-NS gains an order at K = M − 1") {
  for (int size = 3; size <= 6; ++size) {
    CHECK(order({.nodes = size, .precond = "min-sr-ns", .sweeps = size - 2}).order == size - 2);
    const OrderReport gained = order({.nodes = size, .precond = "min-sr-ns", .sweeps = size - 1});
    CHECK((gained.order == size && gained.evidence == Evidence::proved));
  }
}

TEST_CASE("the orders that the theorem supplies are those of the conditions") {
  for (const QuadType quad_type : quad_types()) {
    for (const char* precond : {"divisors:2,4,6", "divisors:1,3,5", "divisors:2,4+lu",
                                "lu+divisors:3,4", "divisors:2,1,5"}) {
      const Method method{.nodes = 5, .quad_type = quad_type, .precond = precond, .sweeps = 3};
      INFO(label(method));
      // A tableau gets no help from any theorem.
      CHECK(order(method).order ==
            order({.tableau = butcher_tableau(method, NumberFormat::decimal(40)).tableau}).order);
    }
  }
  const OrderReport chained = order({.precond = "divisors:2,4+lu", .sweeps = 3});
  CHECK((chained.order == 5 && chained.evidence == Evidence::proved));
}

TEST_CASE("the order comes from the conditions") {
  // Horner's rule for the Taylor polynomial of degree 4.
  const OrderReport horner =
      order({.tableau = ButcherTableau{matrix("0 0 0 0; 1/4 0 0 0; 0 1/3 0 0; 0 0 1/2 0"),
                                       numbers("0 0 0 1")}});
  CHECK((horner.order == 2 && horner.linear_order == 4));
  CHECK(order({.tableau = ButcherTableau{matrix("1/2 0; -1/2 2"), numbers("-1/2 3/2")}}).order ==
        1);
}

TEST_CASE("the tableau of the sweeps is the same method") {
  for (const Update update : {Update::last_node, Update::quadrature, Update::interpolation}) {
    for (const char* precond : {"min-sr-flex", "lu", "ee"}) {
      const Method method{.nodes = 3, .precond = precond, .sweeps = 2, .update = update};
      INFO(label(method));
      const Method flat{.tableau = butcher_tableau(method, NumberFormat::decimal(40)).tableau};
      CHECK(flat.tableau->b.size() == 7);
      const StabilityOptions at{.at = ComplexNumber{"-0.7", "1.3"}};
      CHECK(
          agrees(stability(flat, at).value.value().im, stability(method, at).value.value().im, 15));
      const OrderReport rounded = order(flat);
      CHECK(rounded.order == order(method).order);
      CHECK(rounded.evidence == Evidence::numerical);
      CHECK(agrees(rounded.error_norm.value(), order(method).error_norm.value(), 15));
    }
  }
}

TEST_CASE("the stage order is not capped by the largest tree") {
  // Collocation at i/16 in exact fractions.
  constexpr int stages = 16;
  detail::Reals nodes;
  for (int i = 1; i <= stages; ++i) nodes.emplace_back(Rational(i, stages));
  const detail::PrecisionScope exact_arithmetic(128, detail::Exactness::unbounded);
  const detail::Collocation collocation(nodes);
  std::vector<Numbers> rows(stages);
  for (int i = 0; i < stages; ++i) {
    for (const detail::Real& entry : collocation.Q().row(i))
      rows[i].emplace_back(entry.rational().text());
  }
  const OrderReport report = order({.tableau = ButcherTableau{NumberMatrix(rows), rows.back()}});
  CHECK(report.stage_order == stages);
  CHECK(report.order == stages);
  CHECK_FALSE(report.order_is_lower_bound);
  CHECK(report.evidence == Evidence::proved);
}
