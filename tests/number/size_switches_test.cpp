// Where the size of a number picks the algorithm, both sides must agree on the same input.
#include <set>

#include "sdckit/number/decider.hpp"
#include "sdckit/number/polynomial.hpp"
#include "sdckit/number/roots/roots.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using namespace sdckit::test;

TEST_CASE("matrices give the same digits in rationals and in balls") {
  const auto digits = [](const RealMatrix& a, Exactness exactness) {
    return decide_with_proof(64, [&](Decider& decider) {
      const PrecisionScope scope(working_bits(), exactness);
      const Reals polynomial = characteristic_polynomial(a);
      REQUIRE(all_exact(polynomial) == (exactness == Exactness::unbounded));
      return text(decider.round(a * a, {})) +
             text(decider.round(solve(a, a.transposed()).value(), {})) +
             text(decider.round(polynomial, {}));
    });
  };
  for_increasing_integers(4, 2, 50, [&](const std::vector<int>& seeds) {
    const int size = length(seeds) + 1;
    RealMatrix a(size, size);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) {
        a(i, j) = Rational(seeds[(i + j) % (size - 1)] + 97 * i * i, 7 + j * j + i) +
                  Rational::power(3 + i + j, -400);
      }
    }
    return digits(a, Exactness::bounded) == digits(a, Exactness::unbounded);
  });
}

TEST_CASE("roots are the same whether or not the polynomial is short enough to factorise") {
  // (z − 1/3)²·(z² + 2)·(z² − z + 1), and one more root whose length decides.
  const Reals linear{Rational(-1, 3), 1};
  const Reals common = product(product(linear, linear), product({2, 0, 1}, {1, -1, 1}));
  const auto roots = [&](long bits) {
    return approx_decide(128, [&](Decider& decider) {
      std::multiset<std::string> found;
      const Reals last{-(Rational(5) + Rational::power(2, -bits)), 1};
      for (const Complex& root : enclose_roots(product(common, last))) {
        const auto [re, im] = decider.round(root, {});
        found.insert(re.text() + " " + im.text());
      }
      return found;
    });
  };
  CHECK(roots(3000).size() == 7);
  CHECK(roots(3000) == roots(5000));
}
