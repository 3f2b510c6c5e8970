#include "sdckit/claims.hpp"

#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;

namespace {

const std::string vdhs = "diag:0.32049937,0.08915379,0.18173956,0.2333628";

std::string verdict(const Method& method, const std::string& quantity, const std::string& claimed) {
  const ClaimReport report = verify({.method = method, .quantity = quantity, .claimed = claimed});
  CHECK_FALSE(report.reason.empty());
  return name(report.verdict);
}

std::string rho_verdict(const std::string& precond, const std::string& claimed) {
  return verdict({.precond = precond}, "rho_stiff", claimed);
}

}  // namespace

TEST_CASE("a value is taken to its printed digits") {
  for (const char* claimed : {"0.025", "0.02", "2.5e-2", "0.02477", "<0.03", ">=0.02"})
    CHECK_MESSAGE(rho_verdict(vdhs, claimed) == "holds", claimed);
  for (const char* claimed : {"0.0025", "0.25", "<0.001", ">0.1", "0"})
    CHECK_MESSAGE(rho_verdict(vdhs, claimed) == "refuted", claimed);
}

TEST_CASE("the paper's printed diagonals are within rounding") {
  CHECK(rho_verdict("diag:0.17534868,0.0619158,0.1381934,0.19617814", "0.42") == "within-rounding");
  CHECK(rho_verdict("diag:0.31987868,0.08887606,0.18123663,0.23273925", "0.0081") ==
        "within-rounding");
  const std::string printed = "diag:0.05363588,0.18297728,0.31493338,0.38516736";
  CHECK(rho_verdict(printed, "0.00024") == "within-rounding");
  CHECK(verdict({.precond = printed}, "stiff_nilpotent", "true") == "within-rounding");
  CHECK(rho_verdict("diag:0.05363,0.18297,0.31493,0.38616", "0.00024") == "refuted");
}

TEST_CASE("the diagonal that an excuse names does attain the claim") {
  const std::string reason =
      verify({.method = {.precond = "diag:0.31987868,0.08887606,0.18123663,0.23273925"},
              .quantity = "rho_stiff",
              .claimed = "0.0081"})
          .reason;
  REQUIRE(contains(reason, "diag:"));
  CHECK(rho_verdict(reason.substr(reason.find("diag:")), "0.0081") == "holds");
}

TEST_CASE("noise excuses a small claim about an exact zero, and no large one") {
  CHECK(rho_verdict("min-sr-s", "0") == "holds");
  CHECK(rho_verdict("min-sr-s", "0.00024") == "within-rounding");
  CHECK(rho_verdict("min-sr-s", "0.1") == "refuted");
}

TEST_CASE("claims on stability and order") {
  const Method flex{.precond = "min-sr-flex"};
  CHECK(verdict(flex, "a_stable", "true") == "refuted");
  CHECK(verdict(flex, "A-Stable", "false") == "holds");
  CHECK(verdict(flex, "alpha_degrees", ">89") == "holds");
  CHECK(verdict(flex, "order", "4") == "holds");
  CHECK(verdict(flex, "order", ">=5") == "refuted");
  CHECK(verdict({.precond = "pic"}, "r_infinity", "inf") == "holds");
  CHECK(verdict({.precond = "pic"}, "rho_stiff", "<1") == "refuted");
}

TEST_CASE("a malformed claim is an error") {
  CHECK(contains(error_of([] { verdict({}, "rho_stif", "0"); }), "rho_stiff"));
  CHECK(contains(error_of([] { verdict({}, "a_stable", "0.5"); }), "true"));
  CHECK(contains(error_of([] { verdict({}, "rho_stiff", "small"); }), "small"));
}

TEST_CASE("a claim on the place of the maximum holds wherever it is attained") {
  const std::string place = "max_imaginary_axis_at";
  for (const char* claimed : {"3", "0", ">5", "inf"})
    CHECK_MESSAGE(verdict({.rk = "trapezoidal"}, place, claimed) == "holds", claimed);
  CHECK(verdict({.rk = "trapezoidal"}, place, "<0") == "refuted");
  CHECK(verdict({.rk = "backward-euler"}, place, "3") == "refuted");
  CHECK(verdict({.rk = "backward-euler"}, place, "inf") == "refuted");
  // Poles at i and 2i.
  const Method poles{.tableau = ButcherTableau{matrix("0 1 0 0; -1 0 0 0; 0 0 0 1/2; 0 0 -1/2 0"),
                                               numbers("1/2 0 1/2 0")}};
  for (const char* claimed : {"1.00", "2.00"}) CHECK(verdict(poles, place, claimed) == "holds");
  CHECK(verdict(poles, place, "1.50") == "refuted");
}
