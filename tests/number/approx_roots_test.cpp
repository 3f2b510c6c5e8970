#include <algorithm>

#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/roots/roots.hpp"
#include "support.hpp"

using namespace sdckit::detail;

TEST_CASE("roots are found to the last bit where the coefficients cancel all digits") {
  const PrecisionScope precision(1200);
  // Wilkinson's polynomial, then with a root that double cannot tell from another, or a double one.
  for (const Rational& gap : {Rational(1, 2), Rational::power(2, -70), Rational(0)}) {
    std::vector<Rational> known{Rational(7) + gap};
    for (int k = 1; k <= 60; ++k) known.emplace_back(k);
    std::sort(known.begin(), known.end());
    Reals polynomial{1};
    for (const Rational& root : known) polynomial = product(polynomial, {-Real(root), 1});
    auto roots = approx_roots(polynomial);
    REQUIRE(roots.size() == known.size());
    std::ranges::sort(roots, {}, [](std::complex<double> z) { return z.real(); });
    for (std::size_t k = 0; k < known.size(); ++k)
      CHECK(std::abs(roots[k] / Real(known[k]).approx() - 1.0) < 3e-16);
  }
}
