#include "sdckit/number/complex_roots.hpp"

#include <algorithm>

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
