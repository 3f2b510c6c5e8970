#include <omp.h>

#include <algorithm>
#include <cmath>

#include "sdckit/method/nilpotent/approx_roots.hpp"
#include "sdckit/method/nilpotent/nilpotency_system.hpp"
#include "sdckit/method/nilpotent/nilpotent_diagonal.hpp"
#include "sdckit/table.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;

namespace {

Numbers diagonal(const Method& method, int digits) {
  return coefficient_table(method, {.format = NumberFormat::decimal(digits)}).QDelta[0].diagonal();
}

}  // namespace

TEST_CASE("the reference coefficients hold to 48 digits") {
  CoefficientTable table;
  for (const Row& row : read_data("coefficients.csv")) {
    const int i = std::stoi(row.at("index")) - 1;
    if (i == 0) table = coefficient_table(method_of(row), {.format = NumberFormat::decimal(50)});
    INFO(label(method_of(row)), ", index ", i + 1);
    CHECK(table.evidence == Evidence::proved);
    CHECK(agrees(table.nodes[i], row.at("node"), 48));
    CHECK(agrees(table.QDelta[0](i, i), row.at("min_sr_s"), 48));
    for (const auto& [value, key] :
         {std::pair(table.weights[i], "weight"), std::pair(table.Q(i, i), "Q_diagonal")}) {
      // The reference prints the noise of its own arithmetic for a true zero.
      CHECK((value.text() == "0" ? abs(exact(row.at(key))) < Rational::power(10, -60)
                                 : agrees(value, row.at(key), 48)));
    }
  }
}

TEST_CASE("known values") {
  const Numbers appendix = numbers("0.05363588 0.18297728 0.31493338 0.38516736");
  for (int i = 0; i < 4; ++i) {
    CHECK(abs(exact(diagonal({}, 20)[i]) - exact(appendix[i])) <= exact("0.5e-8"));
  }
  CHECK(agrees(diagonal({.nodes = 10}, 20)[0], "0.0062910186096932981", 16));
  const Numbers two = diagonal({.nodes = 2}, 1000);
  const auto square = [](const Rational& x) { return x * x; };
  CHECK(agrees(square(4 - 6 * exact(two[0])).text(), "6", 998));
  CHECK(agrees(square(10 * exact(two[1]) - 4).text(), "6", 998));
  CHECK(text(diagonal({.nodes = 2, .quad_type = QuadType::lobatto}, 40)) == "0 0.5");
}

TEST_CASE("the paper's warm start and the doubling start agree") {
  for (const int size : {5, 14}) {
    for (Method method : all_families(size, "min-sr-s")) {
      INFO(label(method));
      const Numbers doubling = diagonal(method, 30);
      method.warm_start = WarmStart::power_law;
      CHECK(text(diagonal(method, 30)) == text(doubling));
    }
  }
}

// Each of these has a second increasing solution, whose first entry is twice as large or more.
TEST_CASE("the solver stays on the branch that the paper's procedure follows") {
  Method method{.nodes = 30, .node_type = NodeType::cheby_1};
  const Numbers doubling = diagonal(method, 30);
  method.warm_start = WarmStart::power_law;
  CHECK(text(diagonal(method, 30)) == text(doubling));
  for (const Method& larger :
       {Method{60, NodeType::cheby_1}, Method{64, NodeType::cheby_1, QuadType::gauss},
        Method{48, NodeType::cheby_4}}) {
    INFO(label(larger));
    const CoefficientTable table =
        coefficient_table(larger, {.format = NumberFormat::of<double>()});
    const auto ratio = [&](int i) { return exact(table.QDelta[0](i, i)) / exact(table.nodes[i]); };
    CHECK((ratio(0) / ratio(1)).approx() == doctest::Approx(1.8).epsilon(0.02));
  }
}

TEST_CASE("continuation in the nodes reaches the solution of a family") {
  CHECK(text(diagonal({.custom_nodes = numbers("1/6 2/6 3/6 4/6 5/6 1")}, 30)) ==
        text(diagonal({.nodes = 6, .node_type = NodeType::equid}, 30)));
  CHECK(text(diagonal({.custom_nodes = numbers("0 0.25 0.75 1")}, 30)) ==
        text(diagonal({.nodes = 4, .node_type = NodeType::cheby_1, .quad_type = QuadType::lobatto},
                      30)));
}

TEST_CASE("on random nodes the result increases, or the failure is reported") {
  int solved = 0;
  for_increasing_integers(5, 1, 101, [&](const std::vector<int>& hundredths) {
    Method method;
    for (const int node : hundredths)
      method.custom_nodes.emplace_back(std::to_string(node) + "/100");
    try {
      const Numbers d = diagonal(method, 20);
      ++solved;
      return std::ranges::is_sorted(d, {}, exact);
    } catch (const SolverError& error) {
      return contains(error.what(), "no increasing solution");
    }
  });
  CHECK(solved >= 30);
}

TEST_CASE("Krawczyk's test accepts a box with a solution and no other") {
  using namespace sdckit::detail;
  const Collocation collocation(Family{NodeType::legendre, QuadType::radau_right, 6});
  const PrecisionScope precision(400);
  const BallMatrix C = balanced_inverse_of_Q(collocation, 400);
  const Reals solution = parse_reals(diagonal({.nodes = 6}, 80));
  const auto passes = [&](const char* shift, Bits box_bits) {
    Reals d = solution;
    d[2] += exact(shift);
    BallMatrix centre = RealMatrix::from_rows({d}).transposed().balls();
    arb_mat_get_mid(centre, centre);
    const auto box = enclose_solution(C, centre, box_bits, 200, 400);
    if (box) CHECK_FALSE(widened(RealMatrix(*box)(2, 0) - solution[2], exact("1e-80")).sign());
    return box.has_value();
  };
  CHECK(passes("0", 100));
  CHECK(passes("1e-40", 100));
  CHECK_FALSE(passes("1e-29", 100));
  CHECK_FALSE(passes("0", 2));
}

TEST_CASE("the double solver is labelled, and loses digits") {
  const auto table = coefficient_table({.nodes = 20, .solver = Solver::plain_double});
  CHECK(table.evidence == Evidence::numerical);
  CHECK(contains(table.warnings.at(0), "plain double precision"));
  CHECK(agrees(table.QDelta[0](9, 9), diagonal({.nodes = 20}, 17)[9], 3));
  CHECK(table.QDelta[0].diagonal() != coefficient_table({.nodes = 20}).QDelta[0].diagonal());
}

TEST_CASE("the double solver keeps five digits up to forty nodes") {
  for (const int size : {24, 32, 40}) {
    const Numbers found =
        coefficient_table({.nodes = size, .solver = Solver::plain_double}).QDelta[0].diagonal();
    const Numbers truth = diagonal({.nodes = size}, 17);
    for (int m = 0; m < size; ++m) CHECK(std::abs(approx(found[m]) / approx(truth[m]) - 1) < 5e-6);
  }
}

TEST_CASE("a narrow type is refused unless it is named, and the message names a wider one") {
  CHECK(coefficient_table({.nodes = 16}).warnings.empty());
  CHECK(coefficient_table({.nodes = 16, .precond = "min-sr-flex"}).warnings.empty());
  const std::string remedy = "--float float128 is wide enough";
  CHECK(contains(error_of([] { coefficient_table({.nodes = 32}); }), remedy));
  CHECK(contains(
      coefficient_table({.nodes = 32}, {.format = NumberFormat::of<double>()}).warnings.at(0),
      remedy));
  CHECK(coefficient_table({.nodes = 32}, {.format = NumberFormat::named("float128")})
            .warnings.empty());
  CHECK(contains(
      coefficient_table({.nodes = 12}, {.format = NumberFormat::of<float>()}).warnings.at(0),
      "--float double"));
}

TEST_CASE("a system that is large enough for threads has the same solution on one") {
  const int threads = omp_get_max_threads();
  const auto diagonal = [](int count) {
    omp_set_num_threads(count);
    return text(coefficient_table({.nodes = 64}, {.format = NumberFormat::of<double>()})
                    .QDelta[0]
                    .diagonal());
  };
  CHECK(diagonal(1) == diagonal(3));
  omp_set_num_threads(threads);
}

TEST_CASE("an ill-conditioned solution is proved from a start that is right to double precision") {
  const Method method{
      .nodes = 16,
      .precond =
          "nilpotent:0.013379974216222713,0.0044197085730049062,0.010702934476774638,"
          "0.01854293093348627,0.027447026648319339,0.037076509250385616,0.047129587840077654,"
          "0.05729930504371393,0.067273412021358281,0.076743132165160072,0.085413119390106942,"
          "0.093011276585182059,0.099297918498336482,0.104073884520515,0.10718708186786015,"
          "0.10852830615146314"};
  CHECK(agrees(coefficient_table(method).QDelta[0](0, 0), "0.013379974216222713", 15));
}

TEST_CASE("the search in double finds the proved diagonal, and refuses a hopeless start") {
  using namespace detail;
  for (const NodeType node_type : node_types()) {
    for (const QuadType quad_type : quad_types()) {
      const Collocation collocation(Family{node_type, quad_type, most_quick_unknowns});
      INFO(collocation.label());
      const int skip = collocation.explicit_stages();
      const Numbers proved = diagonal(
          {.nodes = collocation.size(), .node_type = node_type, .quad_type = quad_type}, 20);
      std::vector<double> start;
      for (int m = skip; m < collocation.size(); ++m)
        start.push_back(1.01 * proved[m].as<double>());
      const auto found = approx_quick_root(approx_block_nodes(collocation), skip, start);
      REQUIRE(!found.empty());
      // With less than this share of the estimate, the refinement in Arb would start again.
      const double needed_bits = 0.75 * static_cast<double>(quick_accuracy(length(found)));
      for (int m = skip; m < collocation.size(); ++m)
        CHECK(std::log2(std::abs(found[m - skip] / proved[m].as<double>() - 1)) < -needed_bits);
    }
  }
  CHECK(approx_quick_root({0.25, 0.5, 1}, 0, {0, 0, 0}).empty());
}
