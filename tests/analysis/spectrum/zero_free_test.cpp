#include "sdckit/analysis/spectrum/zero_free.hpp"

#include <random>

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

/// For a polynomial in s alone, or with `slope` times t added.
bool is_excluded(const std::vector<std::complex<double>>& in_s, std::complex<double> slope,
                 double error) {
  Patch patch{std::vector<std::complex<double>>(2 * in_s.size()), 2, error, {}};
  for (std::size_t j = 0; j < in_s.size(); ++j) patch.coefficients[2 * j] = in_s[j];
  patch.coefficients[1] = slope;
  long budget = 10'000;
  return has_no_zero(patch, budget);
}

/// A whole number of 40 bits, so that a few of them add up without rounding.
double whole(std::mt19937_64& random) { return static_cast<double>(random() >> 24); }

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

// Each of the zeros below is "excluded" once one part of the error bound is taken away.

TEST_CASE("a zero in a corner survives the rounding of the last test") {
  std::mt19937_64 random(1);
  for (int run = 0; run < 100; ++run) {
    const std::complex<double> in_s{whole(random), whole(random)};
    const std::complex<double> in_t{whole(random), -whole(random)};
    CHECK_FALSE(is_excluded({-in_s - in_t, in_s}, in_t, 1e-100));
    CHECK(is_excluded({-1.000001 * (in_s + in_t), in_s}, in_t, 1e-100));
  }
}

TEST_CASE("a double zero survives the rounding of the halvings") {
  std::mt19937_64 random(2);
  for (int run = 0; run < 100; ++run) {
    // (3s − 1)² times a polynomial that is positive.
    const double a = whole(random) + 0x1p42;
    const double b = whole(random);
    std::vector<std::complex<double>> p{a, b - 6 * a, 9 * a - 6 * b, 9 * b};
    CHECK_FALSE(is_excluded(p, 0, 1e-100));
    p[0] += 1000;
    CHECK(is_excluded(p, 0, 1e-100));
  }
}

TEST_CASE("a zero survives the error of a patch, and the dropping of its highest powers") {
  // a − 1.1·s^400 is least at the ends, and its halves have many small coefficients.
  std::vector<std::complex<double>> p(401);
  p[400] = -1.1;
  for (const auto& [least, is_free] : {std::pair(0.995, false), std::pair(1.1, true)}) {
    p[0] = 1.1 + least;
    CHECK(is_excluded(p, 0, 1) == is_free);
  }
}

TEST_CASE("a zero survives the radii of the balls, and the dropping of their highest powers") {
  const PrecisionScope precision(128);
  for (const auto& [constant, is_free] :
       {std::pair<Real, bool>(test::exact("2.098"), false),
        {test::exact("2.2"), true},
        {widened(test::exact("2.2"), test::exact("0.2")), false}}) {
    ComplexMatrix polynomial(401, 2);
    acb_set(polynomial(0, 0), complex_ball({constant}));
    acb_one(polynomial(0, 1));
    acb_set(polynomial(400, 0), complex_ball({test::exact("-1.1")}));
    CHECK(possible_zero(polynomial, 0, false).has_value() != is_free);
  }
}
