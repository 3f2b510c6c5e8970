#include <complex>
#include <random>

#include "sdckit/claims.hpp"
#include "sdckit/order.hpp"
#include "sdckit/region.hpp"
#include "sdckit/spectrum.hpp"
#include "sdckit/stability.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;

namespace {

using Point = std::complex<double>;

Point point_of(const ComplexNumber& z) { return {approx(z.re), approx(z.im)}; }

/// By the sweeps in double, which share no code with the limits.
double modulus(const Method& method, Point z, Point z_explicit) {
  const Window window{z.real(), z.real() + 1 + std::abs(z), z.imag(), z.imag() + 1 + std::abs(z)};
  return grid(method, {Surface::stability, window, 1, 1, {Plane::implicit_part, z_explicit}})
      .values.at(0);
}

void check_limit(const Method& method, const StepLimit& limit, const std::string& expected) {
  CHECK(limit.evidence == Evidence::proved);
  if (expected.empty()) return;
  REQUIRE(limit.value.has_value() == (expected != "none"));
  if (!limit.value) return;
  const double value = approx(limit.value.value());
  CHECK(value == doctest::Approx(std::stod(expected)).epsilon(0.005).scale(0));
  const auto& [z, z_explicit] = limit.witness.value();
  CHECK(approx(limit.stable.value()) < value);
  CHECK(std::abs(point_of(z_explicit)) < approx(limit.stable.value()) * 1.001);
  CHECK((approx(z.re) <= 0 && approx(z_explicit.re) <= 0));
  CHECK(modulus(method, point_of(z), point_of(z_explicit)) > 1.001);
}

}  // namespace

TEST_CASE("the reference values of IMEX methods") {
  for (const Row& row : read_data("imex.csv")) {
    const Method method = method_of(row);
    INFO(label(method));
    const StabilityReport report =
        stability(method, {.at = ComplexNumber{0, 10}, .explicit_at = ComplexNumber{0, 1}});
    CHECK(std::abs(point_of(report.value.value())) ==
          doctest::Approx(std::stod(row.at("abs_r_10i_1i"))).epsilon(1e-8));
    CHECK(modulus(method, -5, {0, 0.5}) ==
          doctest::Approx(std::stod(row.at("abs_r_m5_05i"))).epsilon(1e-8));
    CHECK(order(method).order == std::stoi(row.at("order")));
    check_limit(method, report.imex.value().explicit_radius, row.at("explicit_radius"));
    check_limit(method, report.imex.value().advection_limit, row.at("advection_limit"));
  }
}

TEST_CASE("the values of Ruprecht and Speck") {
  const Method method{.nodes = 2,
                      .precond = "ie",
                      .sweeps = 1,
                      .update = Update::quadrature,
                      .explicit_precond = "ee"};
  for (const auto& [slow, expected] : {std::pair(1, 1.4455918), std::pair(4, 3.7252281)}) {
    const StabilityOptions options{.at = ComplexNumber{0, 10},
                                   .explicit_at = ComplexNumber{0, slow}};
    CHECK(std::abs(std::abs(point_of(stability(method, options).value.value())) - expected) < 5e-8);
  }
}

TEST_CASE("implicit with explicit Euler has the limits that algebra gives") {
  // R = (1 + z_E)/(1 − z_I), so both are √((1 + G)² − 1).
  const Method method{.nodes = 1, .precond = "ie", .explicit_precond = "pic"};
  for (const auto& [growth, expected] :
       {std::pair("0.001", "0.04473"), std::pair("1/4", "0.75"), std::pair("8/5", "2.4")}) {
    const ImexLimits limits = stability(method, {.growth = growth}).imex.value();
    CHECK(exact(limits.explicit_radius.value.value()) == exact(expected));
    CHECK(exact(limits.advection_limit.value.value()) == exact(expected));
  }
}

TEST_CASE("no point inside the explicit radius is unstable") {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c, cert-msc51-cpp): the test is seeded.
  const auto share = [&] { return static_cast<double>(random()) * 0x1p-32; };
  for (const Method& method :
       {Method{.rk = "ars443"}, Method{.rk = "ark436"},
        Method{
            .nodes = 3, .precond = "iepar+min-sr-s", .sweeps = 4, .explicit_precond = "pic+ee"}}) {
    INFO(label(method));
    const double radius =
        approx(stability(method, {.growth = "0.1"}).imex.value().explicit_radius.stable.value());
    for (int i = 0; i < 40; ++i) {
      const Point z = std::polar(std::exp(10 * share() - 3), 1.5708 + share() * share());
      CHECK(modulus(method, z, std::polar(radius, 1.5708 + 3.1415 * share())) <= 1.1);
    }
  }
}

TEST_CASE("with one part zero, an IMEX method is its other part") {
  const ComplexNumber z{"-0.75", "1.25"};
  const auto same = [](const std::optional<ComplexNumber>& a,
                       const std::optional<ComplexNumber>& b) {
    return a.value().re == b.value().re && a.value().im == b.value().im;
  };
  for (const Method& family : all_families(3, "lu")) {
    Method both = family;
    both.explicit_precond = "ee";
    Method explicit_alone = family;
    explicit_alone.precond = "ee";
    INFO(label(both));
    const StabilityReport whole = stability(both, {.at = z});
    const StabilityReport single = stability(family, {.at = z});
    CHECK((same(whole.value, single.value) && whole.numerator == single.numerator &&
           whole.alpha_degrees == single.alpha_degrees));
    CHECK(modulus(both, 0, point_of(z)) ==
          doctest::Approx(modulus(explicit_alone, point_of(z), 0)).epsilon(1e-12));
  }
  const Method both{.precond = "lu", .explicit_precond = "ee"};
  CHECK(same(stability(both, {.explicit_at = z}).value,
             stability({.precond = "ee"}, {.at = z}).value));
  CHECK(spectrum(both, {.at = z}).at.value().radius ==
        spectrum({.precond = "lu"}, {.at = z}).at.value().radius);
  CHECK(spectrum(both, {.at = ComplexNumber{0, 0}, .explicit_at = z}).at.value().norm ==
        spectrum({.precond = "ee"}, {.at = z}).at.value().norm);
}

TEST_CASE("the error matrix tends to its stiff limit for any z_E") {
  const Method method{.nodes = 3, .precond = "iepar", .explicit_precond = "ee"};
  const SpectrumReport report =
      spectrum(method, {.at = ComplexNumber{"-1e12", 0}, .explicit_at = ComplexNumber{-1, 2}});
  CHECK(agrees(report.at.value().radius, report.product.stiff.value().radius, 9));
  CHECK(agrees(report.at.value().norm, report.norm_stiff.value(), 9));
}

TEST_CASE("the orders of the pairs, and of a coupling that loses one") {
  const auto orders = [](const Method& method) {
    const OrderReport report = order(method);
    return std::array{report.order, report.implicit_order.value(), report.explicit_order.value()};
  };
  CHECK(orders({.rk = "ars222"}) == std::array{2, 2, 2});
  CHECK(orders({.rk = "ars443"}) == std::array{3, 3, 3});
  CHECK(orders({.rk = "ark324"}) == std::array{3, 3, 3});
  CHECK(orders({.rk = "ark436"}) == std::array{4, 4, 4});
  // The trapezoidal rule with the explicit midpoint rule.
  CHECK(orders({.tableau = ButcherTableau{matrix("0 0; 1/2 1/2"), numbers("1/2 1/2")},
                .explicit_tableau = ButcherTableau{matrix("0 0; 1/2 0"), numbers("0 1")}}) ==
        std::array{1, 2, 2});
}

TEST_CASE("the entries that the order conditions give are the published ones") {
  const TableauReport pair = butcher_tableau({.rk = "ark324"}, NumberFormat::decimal(40));
  CHECK(agrees(pair.tableau.A(1, 1), "1767732205903/4055673282236", 23));
  CHECK(agrees(pair.tableau.b[1], "-4482444167858/7529755066697", 23));
  CHECK(agrees(pair.explicit_tableau.value().A(3, 0), "6485989280629/16251701735622", 23));
  CHECK(agrees(pair.explicit_tableau.value().A(3, 1), "-4246266847089/9704473918619", 23));
  const NumberMatrix A =
      butcher_tableau({.rk = "ark436"}, NumberFormat::decimal(40)).explicit_tableau.value().A;
  CHECK(agrees(A(3, 1), "-2731218467317/15368042101831", 22));
  CHECK(agrees(A(5, 1), "73281519250/8382639484533", 22));
}

TEST_CASE("each plane is a slice of R, and the worst case ends at the explicit radius") {
  const Method method{.nodes = 3, .explicit_precond = "pic"};
  const auto at = [&](const PlaneChoice& plane, double x, double y) {
    return grid(method, {Surface::stability, Window{x, x + 1, y, y + 1}, 1, 1, plane}).values.at(0);
  };
  CHECK(at({Plane::explicit_part, {-3, 1}}, -0.5, 2) == modulus(method, {-3, 1}, {-0.5, 2}));
  CHECK(at({Plane::fast_slow}, -1, 7) == modulus(method, {0, 7}, {0, -1}));
  CHECK(at({Plane::diffusion_advection}, -7, 1) == modulus(method, -7, {0, 1}));
  const Point edge = point_of(stability(method).imex.value().explicit_radius.witness.value()[1]);
  CHECK(at({Plane::worst_case}, edge.real(), edge.imag()) == doctest::Approx(1.001).epsilon(1e-6));
}

TEST_CASE("claims on the limits go by their digits and their growth") {
  const auto verdict = [](const char* quantity, const char* claimed, const char* growth) {
    return verify({"",
                   {.nodes = 1, .precond = "ie", .explicit_precond = "pic"},
                   quantity,
                   claimed,
                   growth})
        .verdict;
  };
  CHECK(verdict("explicit_radius", "0.045", "0.001") == Verdict::holds);
  CHECK(verdict("explicit_radius", "0.044733", "0.001") == Verdict::holds);
  CHECK(verdict("explicit_radius", "0.044731", "0.001") == Verdict::refuted);
  CHECK(verdict("advection_limit", ">=0.1", "0.001") == Verdict::refuted);
  CHECK(verdict("advection_limit", ">=0.1", "0.01") == Verdict::holds);
  CHECK(verdict("explicit_order", "1", "0.001") == Verdict::holds);
}

TEST_CASE("the digits of a limit are proved only when both ends of its enclosure have them") {
  // R = (1 + z_E)/(1 − z_I), so both limits are √((1 + G)² − 1). That is the tie 3.9375 for 3.0625.
  const Method method{.nodes = 1, .precond = "ie", .explicit_precond = "pic"};
  const std::vector<std::tuple<Number, std::string, bool>> cases{
      {"3.062499999999999", "3.937", true},
      {"3.06249999", "3.937", true},
      {"3.06250001", "3.938", true},
      {"3.0625", "3.938", false}};
  for (const auto& [growth, value, is_proved] : cases) {
    const ImexLimits limits = stability(method, {.growth = growth}).imex.value();
    for (const StepLimit& limit : {limits.explicit_radius, limits.advection_limit}) {
      CHECK(limit.value.value().text() == value);
      CHECK((limit.evidence == Evidence::proved) == is_proved);
      if (!is_proved) continue;
      const ComplexNumber z = limit.witness.value()[1];
      const Rational above = exact(value) + exact("0.0005");
      CHECK(exact(z.re) * exact(z.re) + exact(z.im) * exact(z.im) <= above * above);
      CHECK(exact(limit.stable.value()) == exact(value) - exact("0.0005"));
    }
  }
}
