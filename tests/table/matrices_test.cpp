#include "sdckit/matrices.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>
#include <boost/multiprecision/eigen.hpp>
#include <boost/multiprecision/mpfr.hpp>

#include "sdckit/number/rounding.hpp"
#include "support.hpp"

using namespace sdckit;
using namespace sdckit::test;
namespace mp = boost::multiprecision;

TEST_CASE_TEMPLATE("coefficients are correctly rounded to the caller's type", T, float, double,
                   long double, mp::cpp_bin_float_50, mp::mpfr_float_100, mp::mpfr_float,
                   mp::cpp_dec_float_50) {
  mp::mpfr_float::default_precision(70);
  const NumberFormat format = NumberFormat::of<T>();
  const auto typed = coefficients<T>({.nodes = 3});
  const auto wide = coefficient_table({.nodes = 3}, {.format = NumberFormat::decimal(300)});
  CHECK(detail::significant_bits(format) >= 24);
  for (int i = 0; i < 3; ++i) {
    CHECK(exact(Number::exactly(typed.Q(i, 1))) == detail::exact_value(wide.Q(i, 1), format));
    CHECK(exact(Number::exactly(typed.QDelta[0](i, i))) ==
          detail::exact_value(wide.QDelta[0](i, i), format));
  }
}

TEST_CASE("a precision chosen at run time is measured") {
  mp::mpfr_float::default_precision(70);
  CHECK(NumberFormat::of<mp::mpfr_float>().digits() ==
        mpfr_get_prec(mp::mpfr_float(1).backend().data()));
}

TEST_CASE("matrices between points act on Eigen vectors") {
  const Vector<double> nodes = coefficients<double>({.nodes = 4}).nodes;
  const Vector<double> points = Vector<double>::LinSpaced(3, -1, 2);
  const Vector<double> cubes = nodes.array().cube();
  const Vector<double> values = interpolation_matrix(nodes, points).lazyProduct(cubes);
  const Vector<double> slopes = differentiation_matrix(nodes, points).lazyProduct(cubes);
  const Vector<double> areas = integration_matrix(nodes, points, 1).lazyProduct(cubes);
  CHECK(values[2] == doctest::Approx(8).epsilon(1e-13));
  CHECK(slopes[0] == doctest::Approx(3).epsilon(1e-13));
  CHECK(areas[2] == doctest::Approx(3.75).epsilon(1e-13));
}
