#include "sdckit/number/roots/roots.hpp"

#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;

TEST_CASE("the boxes hold the roots of every polynomial within the balls") {
  const PrecisionScope precision(128);
  // x³ − c for |c| ≤ 10⁻⁹ has roots at any distance up to 10⁻³, and x − c any in its ball.
  const Real small = widened(0, test::exact("1e-9"));
  for (const auto& [polynomial, reach] :
       {std::pair<Reals, Rational>({small - 1, 3, -3, 1}, test::exact("1e-3")),
        {{small - 1, 1}, test::exact("0.99e-9")}}) {
    for (const Complex& box : enclose_roots(polynomial)) {
      for (const Rational& root : {reach + 1, Rational(1) - reach})
        CHECK_FALSE((box.re - root).sign());
    }
  }
}

TEST_CASE("boxes that touch become one, since either may hold both roots") {
  const PrecisionScope precision(128);
  // (x − 1)(x − 1.0001), with a constant that can move the roots past each other.
  const Complexes boxes = enclose_roots(
      Reals{widened(test::exact("1.0001"), test::exact("3e-9")), test::exact("-2.0001"), 1});
  CHECK(boxes[0].re.midpoint() == boxes[1].re.midpoint());
}
