#include <cmath>

#include "sdckit/analysis/spectrum/eigenvalue_curves.hpp"
#include "sdckit/claims.hpp"
#include "sdckit/spectrum.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;

namespace {

WorstRadii worst(const Method& method) { return spectrum(method, {.worst = true}).worst.value(); }

double radius_at(const Method& method, const Number& re, const Number& im) {
  return approx(spectrum(method, {.at = ComplexNumber{re, im}}).at.value().radius);
}

}  // namespace

TEST_CASE("the reference values of the worst radius") {
  for (const Row& row : read_data("max_rho.csv")) {
    const Method method = method_of(row);
    INFO(label(method));
    const WorstRadii found = worst(method);
    CHECK(found.evidence == Evidence::proved);
    for (const auto& [value, key] :
         {std::pair(found.imaginary, "max_rho_imaginary"), std::pair(found.real, "max_rho_real")})
      CHECK(exact(value) == exact(detail::to_number(exact(row.at(key)), NumberFormat::decimal(6))));
    CHECK(found.a_convergent == (std::stod(row.at("max_rho_imaginary")) < 1));
  }
}

TEST_CASE("MIN-SR-S stops being A-convergent at eight nodes") {
  for (const int size : {7, 8}) {
    const ClaimReport report = verify({"", {.nodes = size}, "a_convergent", "true"});
    CHECK((report.truth == (size == 7) && report.evidence == Evidence::proved));
  }
  CHECK(verify({"", {.nodes = 8}, "max_rho_imaginary", "1.022"}).verdict == Verdict::holds);
  CHECK(verify({"", {.nodes = 8}, "max_rho_real", "<0.4355"}).verdict == Verdict::refuted);
}

TEST_CASE(
    "on random diagonals the supremum is attained where it is said, and bounds other points") {
  int runs = 0;
  for_increasing_integers(4, 5, 99, [&](const std::vector<int>& entries) {
    if (++runs > 12) return true;
    detail::Words words;
    for (const int entry : entries) words.push_back(std::to_string(entry * 37 % 99 + 1) + "/100");
    const Method method{.nodes = detail::length(entries),
                        .precond = "diag:" + detail::join(words, ",") + "+ie",
                        .sweeps = 2};
    const WorstRadii found = worst(method);
    const auto finite = [](const Number& at) {
      return Number(detail::replaced(at.text(), "inf", "1e40"));
    };
    const auto is_near = [](double a, const Number& b) {
      return std::abs(a - approx(b)) <= 6e-6 * a;
    };
    bool holds = found.evidence == Evidence::proved &&
                 is_near(radius_at(method, 0, finite(found.imaginary_at)), found.imaginary) &&
                 is_near(radius_at(method, finite(found.real_at), 0), found.real);
    for (const int size : {1, 3, 8, 20, 100}) {
      holds = holds && radius_at(method, 0, size) <= 1.00001 * approx(found.imaginary) &&
              radius_at(method, -size, 0) <= 1.00001 * approx(found.real);
    }
    return holds;
  });
}

TEST_CASE("the cover proves a bound just above the peak, and none just below") {
  const detail::Scheme scheme({.sweeps = 1});
  detail::approx_decide(256, [&](detail::Decider& decider) {
    const detail::EigenvalueCurves curves(scheme, 1, decider);
    CHECK_FALSE(curves.may_reach({0, 1}, exact("0.6259215"), 10));
    CHECK(curves.may_reach({0, 1}, exact("0.6259213"), 10).value() ==
          doctest::Approx(10.68).epsilon(0.01));
    return 0;
  });
}

TEST_CASE("limits, poles and powers") {
  const WorstRadii picard = worst({.precond = "pic"});
  CHECK((picard.imaginary.text() == "inf" && picard.real_at.text() == "-inf" &&
         !picard.a_convergent));
  CHECK((worst({.precond = "exact"}).imaginary == Number() &&
         worst({.precond = "exact"}).a_convergent));
  // With one node, K(z) = z(1 − d)/(1 − zd).
  const WorstRadii pole = worst({.nodes = 1, .precond = "diag:-2"});
  CHECK((pole.imaginary.text() == "1.5" && pole.real.text() == "inf" &&
         pole.real_at.text() == "-0.5"));
  const WorstRadii cubed = worst({.nodes = 1, .precond = "diag:2", .sweeps = 3});
  CHECK((cubed.real.text() == "0.125" && cubed.imaginary_at.text() == "inf" && cubed.a_convergent));
  CHECK(worst({.quad_type = QuadType::lobatto}).evidence == Evidence::proved);
  CHECK(contains(error_of<LimitError>([] { worst({.nodes = 13}); }), "12"));
}

TEST_CASE("poles at any distance") {
  // With one node, |K(z)| rises to |1 − d|/d.
  for (const char* entry : {"1e9", "1e30"}) {
    const WorstRadii found = worst({.nodes = 1, .precond = std::string("diag:") + entry});
    CHECK((found.imaginary.text() == "1" && found.real.text() == "1" && found.a_convergent));
  }
  CHECK(worst({.nodes = 1, .precond = "diag:1e9"}).evidence == Evidence::proved);
  const WorstRadii tiny = worst({.nodes = 1, .precond = "diag:1e-30"});
  CHECK((tiny.real.text() == "1e+30" && tiny.evidence == Evidence::proved));
  // The entry at the node 0 gives an eigenvalue that tends to 1.
  const WorstRadii mixed =
      worst({.nodes = 2, .quad_type = QuadType::radau_left, .precond = "diag:0.05,1e9"});
  CHECK((mixed.imaginary.text() == "1" && !mixed.a_convergent));
  CHECK(contains(error_of<LimitError>([] { worst({.nodes = 1, .precond = "diag:1e200"}); }),
                 "1e100"));
}

TEST_CASE("the cover finds a peak on each of its charts") {
  // The poles lie at 1e-6 and 1e6, and ρ passes the bounds at sizes between them.
  const Method method{.nodes = 2, .precond = "diag:1e-6,1e6", .sweeps = 1};
  detail::approx_decide(512, [&](detail::Decider& decider) {
    const detail::EigenvalueCurves curves(detail::Scheme(method), 1, decider);
    for (const char* bound : {"0.001", "0.9", "3", "100", "5000", "300000"}) {
      const double size = curves.may_reach({0, 1}, exact(bound), 10).value();
      CHECK(radius_at(method, 0, Number::exactly(size)) == doctest::Approx(approx(bound)).scale(0));
    }
    return 0;
  });
}
