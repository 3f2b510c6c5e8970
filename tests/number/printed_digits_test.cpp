#include "sdckit/number/text/printed_digits.hpp"

#include "sdckit/number/rounding.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using namespace sdckit::test;

namespace {

/// Each to one digit.
std::string radii(const std::string& entries, std::optional<int> digits = {}) {
  const PrintedDigits printed = printed_digits(numbers(entries), digits);
  Numbers found;
  for (const Number& entry : numbers(entries))
    found.push_back(to_number(printed.radius_of(entry), NumberFormat::decimal(1)));
  return text(found);
}

}  // namespace

TEST_CASE("short decimals and the fractions of formulas are exact") {
  for (const char* entries :
       {"0 1 0.25 2/3 -200", "0.1 0.45 0.8", "0.125 0.0625 0.7500 0.001708984375",
        "-92097/339200 28561/56430 1/4-sqrt(3)/6"})
    CHECK_MESSAGE(printed_digits(numbers(entries), {}).rounded.empty(), entries);
}

TEST_CASE("an entry has the radius of its own last digit") {
  CHECK(radii("0.4167 -0.0833 0.7500 0.0020 12.3456") == "0.0001 0.0001 0 0.0001 0.0001");
  CHECK(radii("0.333333 1.23457e-05 176.543") == "1e-06 1e-10 0.001");
  CHECK(radii("0.4358665215 0.12345678901234567890123 0.225") == "1e-10 1e-23 0");
  CHECK(radii("1-0.2929") == "0.0001");
}

TEST_CASE("padding adds no digits, and binary formats have their noise") {
  CHECK(radii("3.333333332999999787e-01 2.500000000000000000e-01") == "1e-10 0");
  CHECK(radii("0.33333333330000000000") == "1e-10");
  CHECK(radii("0.3333333333333333 0.225 -34999.00006428204 5.551115123125783e-17") ==
        "9e-16 0 3e-11 9e-16");
  CHECK(radii(Number::exactly(1.0 / 3).text()) == "9e-16");
  CHECK(printed_digits(numbers("0.33333334 0.64494896"), {}).kind == "float precision");
  CHECK(printed_digits(numbers("0.3333333432674408"), {}).kind == "float precision");
}

TEST_CASE("long fractions approximate") {
  CHECK(radii("1513744654945/5168247530883 1/4") == "4e-23 0");
}

TEST_CASE("the number of digits can be given") {
  CHECK(radii("0.4167 0.25 2/3 0.03333333333333333", 3) == "0.001 0 0 0.0001");
  CHECK(radii("0.4167", 8) == "1e-08");
  CHECK(radii("985/3363", 7) == "1e-07");
  CHECK(radii("0.4167", 0) == "0");
}
