#include "sdckit/analysis/spectrum/zero_free.hpp"

#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;

namespace {

/// ((s − a) + i(t − b))·(s − 1 − gap)^power. The second factor has no zero, but can be tiny.
ComplexMatrix with_zero_at(const Rational& a, const Rational& b, const Rational& gap, int power) {
  std::vector<Rational> factor{1};
  for (int round = 0; round < power; ++round) {
    factor.emplace_back(0);
    for (int j = round + 1; j >= 0; --j)
      factor[j] = (j > 0 ? factor[j - 1] : Rational(0)) - (gap + 1) * factor[j];
  }
  factor.emplace_back(0);
  ComplexMatrix polynomial(power + 2, 2);
  for (int j = 0; j < power + 2; ++j) {
    const Rational shifted = (j > 0 ? factor[j - 1] : Rational(0)) - a * factor[j];
    acb_set(polynomial(j, 0), complex_ball({shifted, -b * factor[j]}));
    acb_set(polynomial(j, 1), complex_ball({0, factor[j]}));
  }
  return polynomial;
}

}  // namespace

TEST_CASE("a zero on the square is never excluded, and one just outside is") {
  const PrecisionScope precision(512);
  test::for_increasing_integers(3, -97, 98, [](const std::vector<int>& drawn) {
    const Rational a(drawn.back(), 97);
    const Rational b(drawn.front(), 97);
    // At s = 1 the factor is down to 1e-50 of its largest value, which doubles cannot resolve.
    const int power = 8 * length(drawn);
    const Rational gap(1, 64);
    const std::optional<double> found = possible_zero(with_zero_at(a, b, gap, power), 60, false);
    return found && std::abs(*found - drawn.back() / 97.0) < 1e-9 &&
           possible_zero(with_zero_at(a, 1, gap, power), 60, false) &&
           !possible_zero(with_zero_at(a, test::exact("1.00000000000000000001"), gap, power), 60,
                          false);
  });
}
