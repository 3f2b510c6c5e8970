#include "sdckit/nilpotent.hpp"

#include "sdckit/analysis/nilpotent/path_tracker.hpp"
#include "sdckit/analysis/nilpotent/solutions.hpp"
#include "sdckit/spectrum.hpp"
#include "sdckit/table.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using namespace sdckit::test;

namespace {

MinorSystem radau_system(int size) {
  return MinorSystem(Collocation(Family{NodeType::legendre, QuadType::radau_right, size}));
}

/// y₁ + y₂ = 2 and product·y₁·y₂ = 1, whose solutions are y = 1 ± √(1 − 1/product).
MinorSystem pair_system(const Rational& product) {
  MinorSystem system = radau_system(2);
  system.coefficients = {1, Rational(1, 2), Rational(1, 2), product};
  return system;
}

}  // namespace

TEST_CASE("the solutions are those of an independent homotopy") {
  for (const Row& row : read_data("nilpotent_diagonals.csv")) {
    if (std::stoi(row.at("solutions")) > 5040) continue;
    const Method method = method_of(row);
    INFO(label(method));
    const NilpotentReport report = nilpotent(method, {.with_radii = false});
    CHECK((report.complete && report.evidence == Evidence::proved));
    CHECK(report.solutions == std::stoi(row.at("solutions")));
    CHECK(report.increasing_solutions == std::stoi(row.at("increasing_solutions")));
    const Numbers entries = numbers(row.at("first_entries"));
    REQUIRE(report.real.size() == entries.size());
    for (int i = 0; i < length(entries); ++i)
      CHECK(agrees(report.real[i].diagonal[method.quad_type == QuadType::lobatto], entries[i], 6));
  }
}

TEST_CASE("each text is that solution, with its digits and its radii") {
  const Method nodes{.nodes = 5, .node_type = NodeType::cheby_1, .quad_type = QuadType::gauss};
  const NumberFormat format = NumberFormat::decimal(60);
  const NilpotentReport report = nilpotent(nodes, {.format = format});
  CHECK(report.increasing_solutions == 3);
  CHECK(std::ranges::count(report.real, true, &RealSolution::is_min_sr_s) == 1);
  for (const RealSolution& solution : report.real) {
    Method method = nodes;
    if (!solution.is_min_sr_s) method.precond = solution.precond;
    CHECK(coefficient_table(method, {.format = format}).QDelta[0].diagonal() == solution.diagonal);
    CHECK(spectrum(method, {.worst = true}).worst->imaginary == solution.max_rho_imaginary);
  }
}

TEST_CASE("the certificate fails when a solution is left out or listed twice") {
  const MinorSystem system = radau_system(4);
  const std::vector<SolutionBox> all = solution_boxes(system);
  REQUIRE(holds_every_solution(system, all));
  for (int i = 0; i < length(all); ++i) {
    std::vector<SolutionBox> boxes = all;
    boxes.erase(boxes.begin() + i);
    CHECK(!holds_every_solution(system, boxes));
    // The copy has another centre and radius, as one from another path would.
    Unknowns near = boxes[i % boxes.size()].centre;
    near[0] *= 1 + 1e-12;
    boxes.push_back(certify(system, near).value());
    CHECK(!holds_every_solution(system, boxes));
  }
}

TEST_CASE("a box holds its solution, and none is given where there is no simple one") {
  // The solutions are (1/2, 3/2) and (3/2, 1/2).
  const MinorSystem system = pair_system(Rational(4, 3));
  for (const double miss : {0.0, 1e-15, 3e-11, 1e-4}) {
    const SolutionBox box = certify(system, {0.5 + miss, 1.5}).value();
    CHECK(box.is_real);
    CHECK(std::abs(box.centre[0] - 0.5) <= box.radius * std::abs(box.centre[0]));
  }
  CHECK(!certify(system, {{40, 9}, 7}));
  // Beside a double solution, Newton's step is tiny too. Only the change of the Jacobian tells.
  const MinorSystem double_root = pair_system(1);
  CHECK(!certify(double_root, {1 + 0x1p-36, 1 - 0x1p-36}));
  CHECK(solution_boxes(double_root).empty());
}

TEST_CASE("solutions that double precision confuses are followed again, and told apart") {
  for (const int sign : {1, -1}) {
    const MinorSystem system = pair_system(Rational(1) + Rational(sign) * Rational::power(10, -22));
    const Unknowns first_try = path_tracker(system, 0)(0);
    CHECK((first_try.empty() || !certify(system, first_try)));
    const std::vector<SolutionBox> boxes = solution_boxes(system);
    CHECK(holds_every_solution(system, boxes));
    for (const SolutionBox& box : boxes) CHECK(box.is_real == (sign > 0));
  }
}

TEST_CASE("nodes with fewer solutions are not complete, and say why") {
  const NilpotentReport report = nilpotent({.custom_nodes = {"1/2", "1"}});
  CHECK(!report.complete);
  CHECK(contains(report.reason, "node 2 is 0, so there are fewer than 2"));
  REQUIRE(report.solutions == 1);
  CHECK(report.real.at(0).diagonal == numbers("0.375 0.6666666666666666"));
}

// Each count is the dimension of the system's quotient ring, from a Gröbner basis modulo a prime.
TEST_CASE("where some paths lead to infinity, all other solutions are found") {
  const std::pair<Method, int> counts[] = {{{4, NodeType::equid}, 14},
                                           {{6, NodeType::equid}, 486},
                                           {{6, NodeType::equid, QuadType::lobatto}, 105},
                                           {{5, NodeType::cheby_1, QuadType::lobatto}, 20},
                                           {{4, NodeType::cheby_3}, 13}};
  for (const auto& [nodes, count] : counts)
    CHECK(nilpotent(nodes, {.with_radii = false}).solutions == count);
}

TEST_CASE("a solution whose entries span eleven decades has its digits and its text") {
  Method method{6, NodeType::equid, QuadType::lobatto};
  const NumberFormat format = NumberFormat::decimal(4);
  const RealSolution first = nilpotent(method, {.format = format, .with_radii = false}).real.at(0);
  const Numbers expected = numbers("0 -11620 -1.194e-7 5.470e-7 -389.3 -180.5");
  CHECK(std::ranges::equal(first.diagonal, expected, {}, exact, exact));
  method.precond = first.precond;
  CHECK(coefficient_table(method, {.format = format}).QDelta[0].diagonal() == first.diagonal);
}

TEST_CASE("where Q has one eigenvalue, that diagonal makes K(z) nilpotent for every z") {
  const RealSolution constant = nilpotent({2, NodeType::cheby_1, QuadType::gauss}).real.at(1);
  CHECK(constant.diagonal == numbers("0.25 0.25"));
  CHECK(!constant.is_increasing);
  CHECK(constant.max_rho_imaginary == Number(0));
  CHECK(constant.max_rho_real == Number(0));
}

TEST_CASE("a search finds only true solutions, and does not claim to have them all") {
  const NilpotentReport all = nilpotent({.nodes = 5}, {.with_radii = false});
  const NilpotentReport some = nilpotent({.nodes = 5}, {.starts = 300, .with_radii = false});
  CHECK((!some.complete && contains(some.reason, "300 starts")));
  CHECK(some.real.size() >= 12);
  for (const RealSolution& solution : some.real)
    CHECK(std::ranges::count(all.real, solution.diagonal, &RealSolution::diagonal) == 1);
}
