#include "sdckit/number/rounding.hpp"

#include <cmath>
#include <cstdlib>

#include "sdckit/number/decider.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using namespace sdckit::test;

namespace {

std::string rounded(const char* value, int digits) {
  return to_number(parse_rational(value), NumberFormat::decimal(digits)).text();
}

}  // namespace

TEST_CASE("decimal rounding goes to nearest, ties to even") {
  CHECK(rounded("2/3", 5) == "0.66667");
  CHECK(rounded("0.125", 2) == "0.12");
  CHECK(rounded("0.375", 2) == "0.38");
  CHECK(rounded("-0.125", 2) == "-0.12");
  CHECK(rounded("0.9996", 3) == "1");
  CHECK(rounded("0.9994", 3) == "0.999");
  CHECK(rounded("1/2", 50) == "0.5");
  // Zeros in place of lost digits would pass for digits.
  CHECK(rounded("1234", 2) == "1.2e+03");
  CHECK(rounded("1200", 4) == "1200");
  CHECK(rounded("123456789", 3) == "1.23e+08");
  CHECK(rounded("1.5e-7", 9) == "1.5e-07");
}

TEST_CASE("binary rounding agrees with the C library, subnormals included") {
  for_increasing_integers(12, -330, 300, [](const std::vector<int>& exponents) {
    return std::ranges::all_of(exponents, [](int exponent) {
      const std::string wide = "1.2345678901234567890123e" + std::to_string(exponent);
      const std::string narrow = "3.3333333e" + std::to_string(exponent / 7 - 5);
      return Number(wide).as<double>() == std::strtod(wide.c_str(), nullptr) &&
             Number(wide).as<long double>() == std::strtold(wide.c_str(), nullptr) &&
             Number(narrow).as<float>() == std::strtof(narrow.c_str(), nullptr);
    });
  });
  CHECK(Number("2.4703282292062328e-324").as<double>() == 0x1p-1074);
  CHECK(Number("2.4703282292062327e-324").as<double>() == 0);
  CHECK(Number("9007199254740993").as<double>() == 0x1p53);
}

TEST_CASE("a value that overflows its type is an error") {
  CHECK(contains(
      error_of<LimitError>([] { to_number(parse_rational("1e39"), NumberFormat::of<float>()); }),
      "overflows float"));
}

TEST_CASE("text is read exactly, and bad text is refused") {
  CHECK(parse_rational("0.1") == Rational(1, 10));
  CHECK(parse_rational("-5/12") == Rational(-5, 12));
  CHECK(parse_rational("1.0D-3") == Rational(1, 1000));
  CHECK(parse_rational("+.5") == Rational(1, 2));
  CHECK(exact(Number::exactly(-0.1)) == Rational::from_double(-0.1));
  CHECK(last_digit_unit("0.0250") == Rational(1, 10000));
  for (const char* bad :
       {"", "nan", "inf", "1/0", "1e", "1.2.3", "--1", "1 2", "0x", ".", "1/2/3"}) {
    CHECK(contains(error_of([&] { parse_rational(bad); }), "not a finite number"));
  }
  CHECK_THROWS_AS(parse_rational("1e999999999"), LimitError);
  CHECK_THROWS_AS(parse_rational(std::string(40'000, '1')), LimitError);
}

TEST_CASE("a value just off a tie raises the precision and stays proved") {
  const Number above = decide_with_proof(64, [](Decider& decider) {
    const Real eighth = sqrt(Real(2)) * sqrt(Real(2)) / 16;
    return decider.round(eighth + Rational::power(10, -60), NumberFormat::decimal(2));
  });
  CHECK(above.text() == "0.13");
}

TEST_CASE("a tie or zero that balls cannot prove is settled at the cap, as numerical") {
  const auto settle = [](long offset) {
    const auto attempt = [&](Decider& decider) {
      const Real value = (sqrt(Real(2)) * sqrt(Real(2)) - offset) / 16;
      return decider.round(value, NumberFormat::decimal(2)).text();
    };
    CHECK_THROWS_AS(decide_with_proof(64, attempt), SolverError);
    Evidence evidence = Evidence::proved;
    const std::string digits = decide(64, evidence, attempt);
    return digits + " " + std::string(name(evidence));
  };
  CHECK(settle(0) == "0.12 numerical");
  CHECK(settle(2) == "0 numerical");
}

TEST_CASE("a ball that never tightens is an error") {
  CHECK_THROWS_AS(
      approx_decide(
          64, [](Decider& decider) { return decider.sign(1 / (sqrt(Real(2)) - sqrt(Real(2)))); }),
      SolverError);
}
