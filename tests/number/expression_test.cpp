#include "sdckit/number/text/expression.hpp"

#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using namespace sdckit::test;

TEST_CASE("arithmetic has the usual precedence, and stays exact where it can") {
  for (const auto& [text, value] :
       std::vector<std::pair<std::string, std::string>>{{"1/4+1/2*3", "7/4"},
                                                        {"1-2-3", "-4"},
                                                        {"1/2/3", "1/6"},
                                                        {"-2^2", "-4"},
                                                        {"2/3^2", "2/9"},
                                                        {"5*10^-1", "1/2"},
                                                        {"2^(-2)", "1/4"},
                                                        {"sqrt(9/4)", "3/2"},
                                                        {"1--1", "2"},
                                                        {"( 1 + 2e-1 ) / 0x1p1", "3/5"}}) {
    CHECK(evaluate_expression(text).rational().text() == value);
  }
  const Real root = evaluate_expression("1/2-sqrt(3)/6");
  CHECK_FALSE(root.is_exact());
  CHECK(root.approx() == 0.21132486540518712);
}

TEST_CASE("the spellings of code and papers become plain text") {
  const Expression gamma{"1-1/4", Rational(3, 4)};
  const Variables variables = [&](const std::string& name) {
    return name == "γ" || name == "a 2 1" ? &gamma : nullptr;
  };
  for (const auto& [text, plain] :
       std::vector<std::pair<std::string, std::string>>{{"2√3", "2*sqrt(3)"},
                                                        {"2γ - a[2][1]", "2*(1-1/4)-(1-1/4)"},
                                                        {"np.sqrt(2.0_dp) / 2.0f", "sqrt(2.0)/2.0"},
                                                        {"Fraction(-1, 3)", "((-1)/3)"},
                                                        {"3 // 4", "3/4"},
                                                        {"2**(1/3) + 2^0.5", "cbrt(2)+sqrt(2)"},
                                                        {"1.5f-7", "1.5e-7"},
                                                        {"convert(T, ½)", "((1/2))"}}) {
    CHECK(read_expression(text, variables).text == plain);
    CHECK(read_expression(text, variables).value.approx() == evaluate_expression(plain).approx());
  }
  for (const char* text : {"1/2γ", "1 - 1/4√3 * 2", "2^2γ"})
    CHECK(contains(error_of([&] { read_expression(text, variables); }), "two readings"));
}

TEST_CASE("bad arithmetic names its cause, and large arithmetic its limit") {
  const auto error = [](const std::string& text) {
    return error_of([&] { evaluate_expression(text); });
  };
  CHECK(contains(error("1/(2-2)"), "divides by zero"));
  CHECK(contains(error("1/(sqrt(2)-sqrt(2))"), "divides by zero"));
  CHECK(contains(error("sqrt(-1)"), "negative"));
  CHECK(contains(error("2^(1/5)"), "whole number"));
  for (const char* text : {"", "1+", "(1", "1)", "0.5(3)", "1½", "sinh(1)", "exp(1)"})
    CHECK(contains(error(text), "not a finite number"));
  for (const std::string& text : Words{"(9^999)^999", "(sqrt(2)^999)^999", "2^1000", "1e999*1e999",
                                       std::string(40, '(') + "1" + std::string(40, ')')})
    CHECK_THROWS_AS(evaluate_expression(text), LimitError);
}

TEST_CASE("a quotient of whole numbers is one number, unless that would change the value") {
  const auto marked = [](const char* text) {
    return with_numbers_changed(text, [](const std::string& number) { return "<" + number + ">"; });
  };
  CHECK(marked("-1/3+2.0/5.0*0.1/2") == "-<1/3>+<2.0/5.0>*<0.1>/<2>");
  CHECK(marked("0.5/2/3-2/3^2") == "<0.5>/<2>/<3>-<2>/<3>^<2>");
  CHECK(marked("diag:1e-3,2") == "diag:<1e-3>,<2>");
}
