from fractions import Fraction

from support import Case, nearest

PRINT_TABLE = """
#include <cstdio>
#include "sdc_tables.hpp"
#include "sdc_tables.hpp"
using namespace sdc_tables;
using Flex = Table<3, precond::min_sr_flex>;
using Lu = Table<3, precond::lu>;
using Jumper = Table<3, precond::jumper>;
static_assert(Flex::is_diagonal && !Lu::is_diagonal && Flex::order == 5);
static_assert(Flex::diagonal(2)[2] == Real(0.5) && Jumper::diagonal(512)[2] * 1024 == 1);
static_assert(Flex::diagonal(99)[1] == Table<3, precond::min_sr_s>::diagonal(1)[1]);
static_assert(Table<2, precond::lu, QuadType::lobatto>::Q[1][0] == Real(0.5));
void print(const Matrix<3>& matrix) {
  for (const auto& row : matrix) {
    for (const Real value : row) {
      const auto high = static_cast<long double>(value);
      std::printf("%.200Lg %.200Lg\\n", high, static_cast<long double>(value - high));
    }
  }
}
int main() {
  print(Flex::Q);
  for (int k = 1; k <= 5; ++k) print(Flex::QDelta(k));
  for (int k = 1; k <= 5; ++k) print(Flex::SDelta(k));
  print(Lu::QDelta(7));
}
"""


class Header(Case):
    def test_every_type_holds_the_nearest_values_under_both_compilers(self):
        flex, lu = self.results("coeffs -M 3 -K 5 -p min-sr-flex -p lu --digits 90")
        matrices = [flex["Q"], *flex["QDelta"], *flex["SDelta"], lu["QDelta"][0]]
        for name, bits in [("float", 24), ("double", 53), ("long-double", 64), ("float128", 113)]:
            self.sdckit("coeffs -M 2..3 --quad-type radau-right,lobatto -p min-sr-flex -p min-sr-s "
                        f"-p lu -p jumper --float {name} -o sdc_tables.hpp")
            expected = [nearest(x, bits) for matrix in matrices for row in matrix for x in row]
            for compiler in ("g++", "clang++"):
                with self.subTest(f"{name} {compiler}"):
                    lines = self.run_cpp(PRINT_TABLE, compiler=compiler).splitlines()
                    self.assertEqual([sum(map(Fraction, line.split())) for line in lines], expected)

    def test_any_preconditioner_text_gives_an_identifier(self):
        self.sdckit("coeffs -M 2 -p lu+ie -p lu*2+ie -p ie*2 -p divisors:1,2+lu -o sdc_tables.hpp")
        self.assertEqual(self.read("sdc_tables.hpp").count("//   Table<"), 4)
        self.run_cpp('#include "sdc_tables.hpp"\nint main() {}')

    def test_digits_reach_boost_without_passing_through_double(self):
        self.sdckit("coeffs -M 3 -p min-sr-s -p jumper --digits 60 --namespace my::sdc -o t.hpp")
        source = """
            #include <boost/multiprecision/cpp_bin_float.hpp>
            #include <iostream>
            #include "t.hpp"
            using Wide = boost::multiprecision::cpp_bin_float_100;
            using namespace my::sdc;
            int main() {
              constexpr auto d = Table<3, precond::min_sr_s>::SDelta(4);
              std::cout.precision(60);
              std::cout << d[1][0].as<Wide>() << ' ' << static_cast<double>(d[0][0]) << ' '
                        << static_cast<Wide>(Table<3, precond::jumper>::diagonal(15)[2]);
            }"""
        first = self.result("coeffs -M 3 --digits 60")["QDelta"][0][0][0]
        for compiler in ("g++", "clang++"):
            wide, narrow, late = self.run_cpp(source, compiler=compiler).split()
            self.assertEqual((wide, float(narrow)), ("-" + first, float(first)))
            self.assertEqual(late, "0.0" + "3" * 60)

    def test_overlapping_headers_can_be_included_together(self):
        self.sdckit("coeffs -M 2..4 -o a.hpp")
        self.sdckit("coeffs -M 4..5 -K 3 -p min-sr-s -p divisors:1,4,3,2 -o b.hpp")
        self.sdckit("coeffs --float float -o c.hpp")
        self.sdckit("coeffs --interval 0,2 --namespace other -o d.hpp")
        self.sdckit("coeffs --rk rk4 --namespace other::rk -o e.hpp")
        source = "".join(f'#include "{name}.hpp"\n' for name in "abcde") + """
            #include <cstdio>
            using namespace sdc_tables;
            int main() {
              std::printf("%zu %zu %g %g %g", sizeof as_double::Table<2, precond::min_sr_s>::nodes,
                          sizeof as_float::Table<4, precond::min_sr_s>::nodes,
                          as_double::Table<5, precond::divisors_1_4_3_2>::diagonal(2)[4],
                          other::Table<4, other::precond::min_sr_s>::nodes[3],
                          other::rk::Table<4, other::rk::precond::rk4, other::rk::QuadType::none,
                                           other::rk::NodeType::none>::Q[1][0]);
            }"""
        for compiler in ("g++", "clang++"):
            self.assertEqual(self.run_cpp(source, compiler=compiler), "16 16 0.25 2 0.5")

    def test_the_bytes_depend_on_the_recorded_command_alone(self):
        self.sdckit("coeffs -M 2..9 -p min-sr-s -p min-search --threads 1 -o a.hpp")
        self.sdckit("coeffs --threads 3 -p min-sr-s -p min-search -M 2..9 -o b.hpp")
        recorded = self.read("a.hpp").splitlines()[2].removeprefix("//   sdckit ")
        self.assertEqual(self.read("a.hpp"), self.read("b.hpp"))
        self.assertEqual(self.read("a.hpp"), self.sdckit(recorded).stdout)
