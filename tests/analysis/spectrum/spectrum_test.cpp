#include "sdckit/spectrum.hpp"

#include "sdckit/claims.hpp"
#include "sdckit/order.hpp"
#include "sdckit/stability.hpp"
#include "sdckit/table.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;

namespace {

MatrixSpectrum stiff(const Method& method, const NumberFormat& format = {}) {
  const SpectrumReport report = spectrum(method, {.format = format});
  CHECK(report.evidence == Evidence::proved);
  return report.product.stiff.value();
}

std::string rho(const std::string& precond, int digits) {
  return stiff({.precond = precond}, NumberFormat::decimal(digits)).radius.text();
}

bool is_proved(const Method& method, const std::string& quantity, const std::string& claimed) {
  const ClaimReport report = verify({.method = method, .quantity = quantity, .claimed = claimed});
  return report.verdict == Verdict::holds && report.evidence == Evidence::proved;
}

}  // namespace

TEST_CASE("the radii of the errata") {
  CHECK(rho("diag:0.32049937,0.08915379,0.18173956,0.2333628", 4) == "0.02477");
  CHECK(rho("min", 4) == "0.4182");
  CHECK(rho("diag:0.17534868,0.0619158,0.1381934,0.19617814", 4) == "0.4376");
  CHECK(rho("min3", 4) == "0.008097");
  CHECK(rho("diag:0.31987868,0.08887606,0.18123663,0.23273925", 3) == "0.00941");
  CHECK(rho("min-sr-s", 4) == "0");
  CHECK(rho("diag:0.05363588,0.18297728,0.31493338,0.38516736", 4) == "0.01287");
}

TEST_CASE("what rounding to double does to MIN-SR-S") {
  for (const char* row : {"4 5.7e-5 2.6e-16", "8 0.012 4.45e-13", "12 0.072 7.0e-11",
                          "16 0.15 4.2e-7", "20 0.28 1.6e-3", "24 0.42 3.7", "32 0.72 4.3e7"}) {
    INFO(std::string(row));
    const Numbers cells = numbers(row);
    const Method method{.nodes = std::stoi(cells[0].text())};
    CHECK(is_proved(method, "rounded.rho_stiff", cells[1].text()));
    CHECK(is_proved(method, "rounded.stiff_power_norm", cells[2].text()));
  }
  const RoundedSpectrum rounded = spectrum({.nodes = 8}).rounded.value();
  REQUIRE(rounded.power_norms.size() == 8);
  CHECK(rounded.power_norms.back() == rounded.stiff_power_norm);
  for (const Number& norm : rounded.power_norms)
    CHECK(approx(norm) <= approx(rounded.max_power_norm));
  CHECK(rounded.power_norms[rounded.max_power - 1] == rounded.max_power_norm);
  const auto wide = spectrum({.nodes = 8}, {.format = NumberFormat::decimal(60)}).rounded.value();
  CHECK(approx(wide.stiff_power_norm) < 1e-50);
}

TEST_CASE("both theorems are proved for all families up to 16 nodes") {
  for (int size = 1; size <= 16; ++size) {
    for (Method method : all_families(size, "min-sr-ns")) {
      INFO(label(method));
      CHECK(is_proved(method, "nonstiff_nilpotent", "true"));
      method.precond = "min-sr-flex";
      CHECK(is_proved(method, "stiff_index", "1"));
      method.sweeps = size - 1;
      if (size > 1) CHECK(is_proved(method, "stiff_nilpotent", "false"));
    }
  }
}

TEST_CASE("both theorems hold on any nodes") {
  for_increasing_integers(7, 1, 1001, [](const std::vector<int>& thousandths) {
    Method method{.precond = "min-sr-ns"};
    for (const int t : thousandths) method.custom_nodes.emplace_back(std::to_string(t) + "/1000");
    const bool nonstiff = is_proved(method, "nonstiff_nilpotent", "true");
    method.precond = "min-sr-flex";
    return nonstiff && is_proved(method, "rho_stiff", "0");
  });
}

TEST_CASE("MIN-SR-S and LU are proved nilpotent, with their index") {
  for (const char* precond : {"min-sr-s", "lu"}) {
    for (const Method& method : all_families(5, precond)) {
      INFO(label(method));
      const bool starts_at_zero =
          method.quad_type == QuadType::lobatto || method.quad_type == QuadType::radau_left;
      CHECK(stiff(method).nilpotency_index == (starts_at_zero ? 4 : 5));
    }
  }
  CHECK(stiff({.nodes = 5, .sweeps = 2}).nilpotency_index == 3);
}

TEST_CASE("a change in the 30th digit is proved not nilpotent") {
  Numbers diagonal =
      coefficient_table({}, {.format = NumberFormat::decimal(80)}).QDelta[0].diagonal();
  diagonal[2] = (exact(diagonal[2]) + Rational::power(10, -30)).text();
  const MatrixSpectrum found = stiff({.custom_precond = {NumberMatrix::from_diagonal(diagonal)}});
  CHECK_FALSE(found.nilpotent);
  CHECK(approx(found.radius) > 1e-9);
  CHECK(approx(found.radius) < 1e-6);
}

TEST_CASE("known eigenvalues") {
  // K_S of diag(τ)/c has the eigenvalues 1 − c/j.
  const MatrixSpectrum scaled = stiff({.precond = "divisors:6"});
  Numbers real_parts;
  for (const ComplexNumber& z : scaled.eigenvalues) real_parts.push_back(z.re);
  CHECK(text(real_parts) == "-5 -2 -1 -0.5");
  CHECK(stiff({.nodes = 3, .quad_type = QuadType::lobatto, .precond = "ie"}).radius.text() ==
        "0.5");
}

TEST_CASE("explicit sweeps have no stiff limit") {
  for (const char* precond : {"ee", "pic", "soe", "divisors:1,2,3,4+pic"}) {
    const SpectrumReport report = spectrum({.precond = precond, .sweeps = 5});
    CHECK_FALSE(report.product.stiff);
    CHECK_FALSE(report.rounded);
    CHECK(approx(report.product.nonstiff.radius) > 0);
  }
}

TEST_CASE("a chain is nilpotent only where consecutive sweeps cancel") {
  const auto nilpotent = [](const std::string& precond, int sweeps) {
    return stiff({.nodes = 3, .precond = precond, .sweeps = sweeps}).nilpotent;
  };
  CHECK(nilpotent("diag:0.1,0.2,0.3+divisors:3,5,1,2+lu2", 6));
  CHECK(nilpotent("iepar+min-sr-s*2+MIN_SR_S+ie", 5));
  CHECK_FALSE(nilpotent("divisors:3+diag:1,2,3+divisors:1+diag:1,2,3+divisors:2", 5));
  CHECK_FALSE(nilpotent("min-sr-s+min-sr-s+ie", 3));
  CHECK(spectrum({.precond = "min-sr-flex", .sweeps = 9}).sweeps.size() == 5);
}

TEST_CASE("what cannot be chained is refused") {
  CHECK(contains(error_of([] { spectrum({.precond = "lu+exact"}); }), "'exact' cannot be part"));
  CHECK(contains(error_of([] { spectrum({.precond = "jumper+lu"}); }), "never ends"));
  CHECK(contains(error_of<LimitError>([] { spectrum({.precond = "min-sr-flex*200"}); }), "512"));
  CHECK(describe({.precond = "DIVISORS:1e+0,2 + LU*1"}).precond == "divisors:1e+0,2+lu");
}

TEST_CASE("another solution of the determinant system lies near VDHS") {
  const Method method{.precond = "nilpotent:0.32,0.089,0.18,0.23"};
  CHECK(stiff(method).nilpotency_index == 4);
  CHECK(agrees(coefficient_table(method).QDelta[0](0, 0), "0.32049937", 2));
  CHECK(contains(error_of<SolverError>([] { spectrum({.precond = "nilpotent:5,5,5,5"}); }),
                 "within 10%"));
}

TEST_CASE("K(z) at a point") {
  // For one node and diag(τ)/2, K(z) = z/(2 − z).
  const Method method{.nodes = 1, .precond = "divisors:2"};
  const IterationAtPoint at = spectrum(method, {.at = ComplexNumber{-1, 4}}).at.value();
  CHECK(approx(at.radius) == doctest::Approx(std::sqrt(17.0) / 5).epsilon(1e-15));
  CHECK(at.norm == at.radius);
  CHECK(contains(error_of([&] { spectrum(method, {.at = ComplexNumber{2, 0}}); }), "pole"));
}

TEST_CASE("a radius at 40 digits rounds to the one at 20") {
  for (const std::string& name : registry_names()) {
    INFO(name);
    const auto radius = [&](int digits) {
      return spectrum({.precond = name}, {.format = NumberFormat::decimal(digits)})
          .product.nonstiff.radius;
    };
    CHECK(agrees(radius(20), radius(40), 19));
  }
}

TEST_CASE("the zero eigenvalue of K_NS is proved where K_S is singular") {
  for (const char* precond : {"min-sr-s", "lu", "iepar+min-sr-s"}) {
    for (const QuadType type : quad_types()) {
      const Method method{.quad_type = type, .precond = precond};
      INFO(label(method));
      const SpectrumReport report = spectrum(method);
      CHECK(report.value_evidence == Evidence::proved);
      const auto zeros = std::ranges::count_if(
          report.sweeps.back().nonstiff.eigenvalues,
          [](const ComplexNumber& z) { return z.re == Number() && z.im == Number(); });
      CHECK(zeros == (type == QuadType::lobatto || type == QuadType::radau_left ? 2 : 1));
    }
  }
}

TEST_CASE("min-search beats Speck's radius, and nothing about it is marked as proved") {
  for (const char* precond : {"min-search", "iepar+min-search"}) {
    const Method method{.nodes = 3, .precond = precond, .sweeps = 2};
    const SpectrumReport radii = spectrum(method, {.worst = true});
    const StabilityReport stable = stability(method);
    for (const Evidence evidence :
         {radii.evidence, radii.value_evidence, radii.worst.value().evidence, stable.evidence,
          stable.value_evidence, order(method).evidence, butcher_tableau(method).evidence,
          coefficient_table(method).evidence, verify({"", method, "rho_stiff", "<1"}).evidence})
      CHECK(evidence == Evidence::numerical);
    CHECK(contains(coefficient_table(method).warnings.at(0), "stalled"));
  }
  CHECK(approx(spectrum({.precond = "min-search"}).product.stiff.value().radius) <= 0.42);
}
