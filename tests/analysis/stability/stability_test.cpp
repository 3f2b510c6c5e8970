#include "sdckit/stability.hpp"

#include <cmath>

#include "sdckit/analysis/stability/stability_verdict.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;

namespace {

StabilityReport at_minus_one(const Method& method) {
  return stability(method, {.at = ComplexNumber{-1, 0}});
}

void check_witness(const Method& method, const StabilityReport& report) {
  REQUIRE(report.witness.has_value() != report.a_stable);
  if (report.a_stable) return;
  CHECK(exact(report.witness->re).sign() <= 0);
  const auto [re, im] =
      stability(method, {.format = NumberFormat::decimal(60), .at = report.witness}).value.value();
  CHECK(exact(re) * exact(re) + exact(im) * exact(im) > Rational(1));
}

}  // namespace

TEST_CASE("the reference verdicts, each with its witness") {
  for (const Row& row : read_data("stability_and_order.csv")) {
    const Method method = method_of(row);
    INFO(label(method));
    const StabilityReport report = stability(method);
    CHECK(report.a_stable == (row.at("a_stable") == "true"));
    check_witness(method, report);
    const double expected = std::stod(row.at("r_infinity"));
    if (std::isinf(expected)) {
      CHECK(report.r_infinity.text() == "inf");
    } else {
      CHECK(std::abs(approx(report.r_infinity) - expected) <= 1e-5 * expected + 1e-12);
    }
  }
}

TEST_CASE("every verdict on the MIN-SR sets is proved") {
  for (const auto& [precond, stable] :
       {std::pair{"min-sr-ns", "nnnnn"}, {"min-sr-s", "nnyyn"}, {"min-sr-flex", "yynnn"}}) {
    for (int k = 1; k <= 5; ++k) {
      const StabilityReport report = stability({.precond = precond, .sweeps = k});
      CHECK(report.evidence == Evidence::proved);
      CHECK(report.a_stable == (stable[k - 1] == 'y'));
    }
  }
}

TEST_CASE("the excess on the imaginary axis in the errata") {
  const auto check = [](const Method& method, const char* excess, const char* place, int digits) {
    const StabilityReport report = stability(method);
    CHECK(agrees((exact(report.max_imaginary_axis) - 1).text(), excess, digits));
    CHECK(agrees(report.max_imaginary_axis_at, place, digits - 1));
    CHECK(approx(report.alpha_degrees) < 90);
    CHECK(approx(report.alpha_degrees) > 85);
  };
  check({.precond = "min-sr-flex", .sweeps = 3}, "3.0475e-5", "0.3505", 4);
  check({.precond = "min-sr-flex"}, "2.1294e-5", "0.6075", 4);
  check({.nodes = 5, .precond = "min-sr-flex"}, "0.14956", "14.69", 4);
  check({.sweeps = 5}, "9.4e-8", "0.489", 2);
}

TEST_CASE("collocation gives Padé approximants") {
  const StabilityReport gauss =
      stability({.nodes = 3, .quad_type = QuadType::gauss, .precond = "exact"});
  CHECK(text(gauss.exact_numerator) == "1 1/2 1/10 1/120");
  CHECK(text(gauss.exact_denominator) == "1 -1/2 1/10 -1/120");
  CHECK((gauss.a_stable && !gauss.l_stable && gauss.evidence == Evidence::proved));
  const StabilityReport radau = stability({.nodes = 2, .precond = "exact"});
  CHECK(text(radau.exact_numerator) == "1 1/3");
  CHECK(text(radau.exact_denominator) == "1 -2/3 1/6");
  CHECK(radau.l_stable);
  REQUIRE(radau.poles.size() == 2);
  CHECK(radau.poles[0].re.text() == "2");
  CHECK(approx(radau.poles[0].im) == std::sqrt(2.0));
}

TEST_CASE("Picard sweeps give the Taylor polynomial") {
  const StabilityReport report = stability({.precond = "pic"});
  CHECK(text(report.exact_numerator) == "1 1 1/2 1/6 1/24");
  CHECK(text(report.exact_denominator) == "1");
}

TEST_CASE("divisors 1, 4, 3, 2 are L-stable") {
  const StabilityReport report = at_minus_one({.precond = "divisors:1,4,3,2"});
  CHECK((report.l_stable && report.evidence == Evidence::proved));
  CHECK(report.exact_value.value().re.text() == "42883381037/116600352768");
}

TEST_CASE("cases that other tools got wrong") {
  CHECK(at_minus_one({.nodes = 2, .precond = "MIN_SR_FLEX"}).exact_value.value().re.text() ==
        "3/8");
  Method euler{.nodes = 2, .precond = "ie", .sweeps = 1};
  CHECK(at_minus_one(euler).value.value().re.text() == "0.45");
  CHECK(at_minus_one(euler).r_infinity.text() == "0");
  euler.update = Update::quadrature;
  CHECK(at_minus_one(euler).value.value().re.text() == "0.325");
  CHECK(at_minus_one(euler).r_infinity.text() == "1.25");

  const Method left_pole{.tableau = ButcherTableau{matrix("-1"), numbers("-1")}};
  CHECK_FALSE(stability(left_pole).a_stable);
  check_witness(left_pole, stability(left_pole));
  CHECK(approx(stability({.rk = "rk4"}).imaginary_interval) == std::sqrt(8.0));
  CHECK(stability({.rk = "forward-euler"}).real_interval.text() == "2");
  CHECK(stability({.rk = "esdirk43"}).l_stable);
}

TEST_CASE("every preconditioner, family and update has R(z) = 1 + z + …") {
  for (const std::string& name : registry_names()) {
    for (const QuadType quad_type : quad_types()) {
      for (const Update update : {Update::last_node, Update::quadrature, Update::interpolation}) {
        const Method method{.nodes = 2, .quad_type = quad_type, .precond = name, .update = update};
        StabilityReport report;
        if (!error_of<NoSuchMethod>([&] { report = stability(method); }).empty()) continue;
        INFO(label(method));
        report.denominator.resize(report.denominator.size() + 1);
        CHECK(approx(report.numerator.at(1)) - approx(report.denominator[1]) ==
              doctest::Approx(1).epsilon(1e-12));
        check_witness(method, report);
      }
    }
  }
}

TEST_CASE("a chain vanishes at infinity only where its structure says so") {
  const auto limit = [](const std::string& precond) {
    return stability({.nodes = 3, .precond = precond});
  };
  const StabilityReport cancelled = limit("divisors:2,1+diag:0.1,0.2,0.3");
  CHECK(cancelled.r_infinity.text() == "0");
  CHECK(cancelled.evidence == Evidence::proved);
  CHECK(approx(limit("min-sr-s+diag:0.1,0.2,0.3").r_infinity) > 1e-3);
  CHECK(approx(limit("diag:0.1,0.2,0.3+divisors:1").r_infinity) > 1e-3);
}

TEST_CASE("on Lobatto nodes, cancelled stiff errors leave |R(∞)| = 1, with proof") {
  for (const char* precond : {"min-sr-s", "lu"}) {
    const Method method{
        .nodes = 4, .quad_type = QuadType::lobatto, .precond = precond, .sweeps = 3};
    const StabilityReport report = stability(method, {.at = ComplexNumber{"-1e30", 0}});
    CHECK(report.r_infinity.text() == "1");
    CHECK(report.value.value().re.text() == "-1");
    CHECK(report.evidence == Evidence::proved);
  }
  CHECK(stability({.nodes = 4, .quad_type = QuadType::lobatto, .sweeps = 2}).r_infinity.text() !=
        "1");
}

TEST_CASE("the limit is stated") {
  CHECK(contains(error_of<LimitError>([] { stability({.nodes = 17}); }), "256"));
}

TEST_CASE("R is in lowest terms on both sides of the switch to balls") {
  // Every K gives the trapezoidal rule.
  for (const int sweeps :
       {detail::most_rational_stages / 2, detail::most_rational_stages / 2 + 1}) {
    const StabilityReport report = stability({.nodes = 2,
                                              .node_type = NodeType::equid,
                                              .quad_type = QuadType::lobatto,
                                              .precond = "diag:1,1/2",
                                              .sweeps = sweeps},
                                             {.at = ComplexNumber{1, 0}});
    CHECK(report.exact_value.value().re.text() == "3");
    CHECK(text(report.exact_numerator) == "1 1/2");
    CHECK(text(report.exact_denominator) == "1 -1/2");
    CHECK(report.poles.size() == 1);
    CHECK(report.value_evidence == Evidence::proved);
  }
}

TEST_CASE("a pole beside a zero is not taken for a double root") {
  for (const std::string gap : {"1e-200", "1e-900"}) {
    // R = (1 + z + gap·z)/(1 − z²)
    const StabilityReport report =
        stability({.tableau = ButcherTableau{matrix("1 0; 1 -1"), {1, gap}}});
    CHECK(report.real_interval.text() == "1");
    CHECK(report.value_evidence == Evidence::proved);
  }
}

TEST_CASE("a pole of an exact R is proved to lie on the imaginary axis") {
  const StabilityReport report =
      stability({.tableau = ButcherTableau{matrix("0 2; -1 0"), numbers("1/2 1/2")}});
  CHECK(report.max_imaginary_axis.text() == "inf");
  CHECK(approx(report.max_imaginary_axis_at) == std::sqrt(0.5));
  CHECK(report.value_evidence == Evidence::proved);
}

TEST_CASE("a witness is a point at which the method itself is unstable") {
  const detail::Scheme stable({.rk = "backward-euler"});
  // A function that wrongly assumed zeros might leave.
  const detail::StabilityFunction wrong{{1, 1}, {1}, {}};
  CHECK_THROWS_AS(detail::approx_decide(64,
                                        [&](detail::Decider& decider) {
                                          return instability_witness(stable, wrong, decider);
                                        }),
                  SolverError);
  // The first try is 10i, a pole of two stages that do not reach the result.
  const Method reducible{
      .tableau = ButcherTableau{matrix("0 0 0; 0 0 1/10; 0 -1/10 0"), numbers("1 0 0")}};
  const StabilityReport report = stability(reducible);
  check_witness(reducible, report);
  CHECK(exact(report.witness.value().re).sign() < 0);
}

TEST_CASE("the default preconditioner is proved throughout") {
  // For two Gauss nodes, a coefficient of R happens to be zero.
  for (const int size : {3, 4}) {
    for (const QuadType type : quad_types()) {
      const Method method{.nodes = size, .quad_type = type};
      CHECK_MESSAGE(stability(method).value_evidence == Evidence::proved, label(method));
    }
  }
}

TEST_CASE("the largest stage at infinity") {
  const auto largest = [](const Method& method) {
    const StabilityReport report = stability(method);
    CHECK(report.value_evidence == Evidence::proved);
    return report.max_stage_infinity ? report.max_stage_infinity->text() : "none";
  };
  // Q = (5/12, −1/12; 3/4, 1/4), so the stages tend to 1 − τ/d = (−7/3, 1/2).
  CHECK(largest({.nodes = 2, .precond = "diag:1/10,2", .sweeps = 1}) == "2.3333333333333335");
  for (const char* precond : {"min-sr-s", "lu", "min-sr-flex", "iepar", "exact"})
    CHECK(largest({.nodes = 3, .precond = precond}) == "0");
  // With one sweep of diag(τ)/3 on three Lobatto nodes they tend to (1, −2, −2).
  CHECK(
      largest({.nodes = 3, .quad_type = QuadType::lobatto, .precond = "min-sr-ns", .sweeps = 1}) ==
      "2");
  CHECK(largest({.tableau = ButcherTableau{matrix("0 0; 3/4 1/4"), numbers("1/2 1/2")}}) == "3");
  CHECK(largest({.precond = "pic", .sweeps = 2}) == "none");
  // The result of tuned-5 is damped, and its inner stages are not.
  const StabilityReport tuned = stability({.nodes = 5, .precond = "tuned"});
  CHECK((approx(tuned.r_infinity) <= 0.5 && approx(tuned.max_stage_infinity.value()) > 1));
}
