// Each false inequality here is "proved" once one part of the error bound is taken away.
#include "sdckit/analysis/imex/split_proof.hpp"

#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using sdckit::test::exact;

namespace {

ComplexMatrix constant(const Real& value) {
  ComplexMatrix matrix(1, 1);
  acb_set(matrix(0, 0), complex_ball({value}));
  return matrix;
}

/// Whether |in_s·in_t| > |value| is proved.
bool is_proved(const Real& in_s, const Real& in_t, const Real& value) {
  return exceeds(constant(in_s), constant(in_t), constant(value)).answer == Positivity::Answer::yes;
}

}  // namespace

TEST_CASE("the proof of positivity counts the radius of each ball") {
  const PrecisionScope precision(128);
  const Rational value = exact("0.999");
  for (const auto& [radius, holds] : {std::pair("0.0001", true), std::pair("0.002", false)}) {
    CHECK(is_proved(1, 1, widened(value, exact(radius))) == holds);
    CHECK(is_proved(widened(1, exact(radius)), 1, value) == holds);
    CHECK(is_proved(1, widened(1, exact(radius)), value) == holds);
  }
}

TEST_CASE("the proof of positivity counts the rounding to double") {
  const PrecisionScope precision(128);
  // Both factors round up, and the value rounds down.
  const Rational factor = Rational::power(2, -55) * Rational(5) + 1;
  CHECK_FALSE(is_proved(factor, factor, Rational::power(2, -55) * Rational(11) + 1));
  CHECK(is_proved(factor, factor, exact("0.999999999999")));
}

TEST_CASE("the proof of positivity counts underflow") {
  const PrecisionScope precision(128);
  // The square of the small factor rounds up to the least double, which is twice as large.
  CHECK_FALSE(is_proved(exact("1e150"), exact("1.6e-162"), exact("1.7e-12")));
}
