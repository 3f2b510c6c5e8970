"""Compiled programs pick a table from their command line, and ask it for any sweep."""
import runpy
from fractions import Fraction

import numpy

from support import ROOT, STRICT, Case

TABLES = ("coeffs -M 3..4 --quad-type all -p min-sr-flex -p ie -p jumper "
          "-p tuned-4 -p tuned-3 --explicit pic+ee --layout padded --quiet")
SWEEPS = 7
# M, node type, quadrature type and preconditioner, as qmat spells them; and K.
CHOICES = ["3 LEGENDRE RADAU-RIGHT MIN_SR_FLEX 0", "4 legendre Lobatto BE 0",
           "4 LEGENDRE RADAU_RIGHT FB 0", "4 LEGENDRE RADAU-RIGHT TUNED 3",
           "4 LEGENDRE RADAU-RIGHT tuned 0"]
ABSENT = ["5 LEGENDRE RADAU-RIGHT IE 0", "3 EQUID GAUSS IE 0", "3 LEGENDRE LOBATTO MIN-SR 0",
          "4 LEGENDRE RADAU-RIGHT TUNED 6", "3 LEGENDRE LOBATTO IEPAR 0"]

C = """
#include <stdio.h>
#include <stdlib.h>
#include "a.h"
#include "b.h"
#include "a.h"
int main(int argc, char** argv) {
  const sdc_tables_table* t =
      sdc_tables_find_table(atoi(argv[1]), argv[2], argv[3], argv[4], atoi(argv[argc - 1]));
  double matrix[25];
  if (!t) return puts("not in this file") < 0;
  for (int k = 1; k <= 14; ++k) {
    if (!(k <= 7 ? sdc_tables_QDelta_for_sweep(t, k, matrix)
                 : sdc_tables_QDelta_explicit_for_sweep(t, k - 7, matrix))) return 1;
    for (int i = 0; i < t->size * t->size; ++i) printf("%.17g ", matrix[i]);
  }
  return 0;
}
"""
CPP = """
#include <cstdio>
#include "a.hpp"
#include "b.hpp"
#include "a.hpp"
int main(int, char** argv) try {
  const auto t =
      sdc_tables::find_table(std::stoi(argv[1]), argv[2], argv[3], argv[4], std::stoi(argv[5]));
  for (int k = 1; k <= 14; ++k) {
    for (const auto& row : k <= 7 ? t.QDelta(k) : t.QDelta_explicit(k - 7)) {
      for (const double value : row) std::printf("%.17g ", value);
    }
  }
} catch (const std::out_of_range& error) {
  std::puts(error.what());
}
"""
FORTRAN = """
use sdc_tables
implicit none
type(sdckit_table) :: t
character(20) :: words(5)
integer :: k, M
do k = 1, 5
  call get_command_argument(k, words(k))
end do
read (words(1), *) M
read (words(5), *) k
t = sdckit_find_table(M, words(2), words(3), words(4), k)
if (.not. t%found) print *, 'not in this file'
do k = 1, merge(7, 0, t%found)
  print '(es26.17e3)', transpose(sdckit_QDelta_for_sweep(t, k))
end do
do k = 1, merge(7, 0, t%found)
  print '(es26.17e3)', transpose(sdckit_QDelta_explicit_for_sweep(t, k))
end do
end
"""
JULIA = """
include("t.jl")
using .sdc_tables: find_table, QDelta_for_sweep, QDelta_explicit_for_sweep
for choice in ARGS
    M, node_type, quad_type, name, K = split(choice)
    try
        t = find_table(parse(Int, M), node_type, quad_type, name, parse(Int, K))
        matrices = [of(t, k) for of in (QDelta_for_sweep, QDelta_explicit_for_sweep) for k in 1:7]
        println(join(reduce(hcat, permutedims.(matrices)), " "))
    catch error
        error isa ArgumentError ? println(error.msg) : rethrow()
    end
end
"""


class Lookup(Case):
    def check(self, run):
        for choice in CHOICES:
            size, _, quad_type, name, sweeps = choice.split()
            words = f"coeffs -M {size} --quad-type {quad_type} --explicit pic+ee --layout padded"
            own = []
            if name.lower() == "tuned":
                own = self.result(f"{words} -p tuned-{int(sweeps) or size}")["QDelta"]
                name = "min-sr-s"
            table = self.result(f"{words} -p {name} -K {SWEEPS}")
            table["QDelta"][:len(own)] = own
            # The jumpers divide at run time, which may cost one more rounding.
            numpy.testing.assert_allclose(
                list(map(float, run(choice.split()).split())),
                numpy.ravel([table["QDelta"], table["QDelta_explicit"]]),
                rtol=3e-16 if name == "FB" else 0, err_msg=choice)
        for choice in ABSENT:
            self.assertIn("not in this file", run(choice.split()))

    def check_program(self):
        self.check(lambda words: self.call("./main", *words).stdout)

    def write_two_files(self, extension):
        self.sdckit(TABLES.replace("3..4", "2..3"), "-o", "a" + extension)
        self.sdckit(TABLES.replace("-p min-sr-flex", ""), "-o", "b" + extension)

    def test_c(self):
        self.write_two_files(".h")
        self.write("main.c", C)
        for compiler in (["gcc", "-std=c99"], ["clang", "-std=c11"], ["g++", "-x", "c++"]):
            self.call(*compiler, *STRICT, "main.c", "-o", "main")
            self.check_program()

    def test_cpp(self):
        self.write_two_files(".hpp")
        self.write("main.cpp", CPP)
        for compiler in ("g++", "clang++"):
            self.call(compiler, "-std=c++17", *STRICT, "-Wshadow", "main.cpp", "-o", "main")
            self.check_program()

    def test_fortran(self):
        self.sdckit(TABLES, "-o", "t.f90")
        self.write("main.f90", FORTRAN)
        self.call("gfortran", "-std=f2003", "-Wall", "-Werror", "-fcheck=all", "t.f90", "main.f90",
                  "-o", "main")
        self.check_program()

    def test_python(self):
        self.sdckit(TABLES, "-o", "t.py")
        module = runpy.run_path(self.dir / "t.py")

        def run(words):
            try:
                table = module["find_table"](int(words[0]), *words[1:4], int(words[4]))
            except KeyError as error:
                return str(error)
            return " ".join(str(x) for key in ("QDelta", "QDelta_explicit") for k in range(SWEEPS)
                            for x in module[key + "_for_sweep"](table, k + 1).flat)
        self.check(run)

    def test_julia(self):
        self.sdckit(TABLES, "-o", "t.jl")
        lines = dict(zip(CHOICES + ABSENT, self.run_julia(JULIA, *CHOICES, *ABSENT).splitlines()))
        self.check(lambda words: lines[" ".join(words)])

    def check_late_sweep_of_a_wide_jumper(self, extension, entry_of_sweep_7):
        true = Fraction(self.result("coeffs -M 3 -K 7 -p jumper --digits 130")["QDelta"][6][1][1])
        for number, digits in (("--digits 120", 119), ("--float float128", 33)):
            self.sdckit(f"coeffs -M 3 -K 2 -p jumper {number} -o t{extension}")
            self.assertLess(abs(Fraction(entry_of_sweep_7()) / true - 1), 10.0 ** -digits)

    def test_python_divides_with_all_digits(self):
        def entry():
            module = runpy.run_path(self.dir / "t.py")
            return module["QDelta_for_sweep"](*module["TABLES"].values(), 7)[1, 1]
        self.check_late_sweep_of_a_wide_jumper(".py", entry)

    def test_julia_divides_with_all_digits(self):
        self.check_late_sweep_of_a_wide_jumper(".jl", lambda: self.run_julia(
            'm = include("t.jl")\n'
            "print(m.QDelta_for_sweep(m.legendre_radau_right_m3_jumper, 7)[2, 2])"))

    def test_a_julia_module_cannot_hide_what_its_code_calls(self):
        for name in ("matrix", "find_table", "length", "in", "module"):
            self.refuses("coeffs --format julia --namespace " + name, "Julia module")
        self.sdckit("coeffs -o t.jl --namespace table")
        self.assertEqual(self.run_julia('include("t.jl"); print(table.find_table('
                                        '4, "legendre", "radau-right", "min-sr-s").M)'), "4")

    def test_the_json_holds_the_later_sweeps(self):
        short, long = self.results("coeffs -M 3 -K 2,4 -p min-sr-flex")
        self.assertEqual(short["QDelta"] + short["QDelta_later"], long["QDelta"])
        self.assertEqual((long["QDelta_later"], long["later_divisor_step"]), ([], 0))
        jumper = self.result("coeffs -M 3 -K 2 -p flex-jumper")
        keys = ("numerators", "divisor_step", "divisor_offset")
        self.assertEqual([jumper["later_" + key] for key in keys], [jumper["nodes"], 2, -2])

    def test_a_file_without_later_sweeps_says_so(self):
        self.sdckit("coeffs -M 3 -p min-sr-flex --only QDelta -o t.py")
        module = runpy.run_path(self.dir / "t.py")
        with self.assertRaisesRegex(KeyError, "not in this file"):
            module["QDelta_for_sweep"](*module["TABLES"].values(), 4)

    def test_other_number_types_compile(self):
        for number in ("--digits 30", "--float float128", "--float float"):
            self.sdckit(f"coeffs -p jumper {number} --with eigen -o t.h")
            self.write("main.c", '#include "t.h"\nint main(void) { sdc_tables_real m[16]; return '
                       '!sdc_tables_QDelta_for_sweep(sdc_tables_find_table(4, "legendre", '
                       '"radau-right", "fb", 0), 2, m); }\n')
            self.call("gcc", "-std=c99", *STRICT, "main.c", "-o", "main")
            self.call("./main")
            self.sdckit(f"coeffs -p jumper {number} --with eigen -o t.hpp")
            self.assertEqual(self.run_cpp(
                '#include <cstdio>\n#include "t.hpp"\nint main() { std::printf("%g", double('
                'sdc_tables::find_table(4, "legendre", "radau-right", "fb").QDelta(8)[3][3])); }'),
                "0.0625")

    def test_the_sweeper_takes_a_view_of_the_shipped_tables_or_of_a_pair(self):
        self.sdckit("coeffs --rk ars222 -o pair.hpp")
        printed = self.run_cpp("""
            #include <cstdio>
            #include <sdckit/legendre_tables.hpp>
            #include <sdckit/sweep/sweeper.hpp>
            #include "pair.hpp"
            using namespace sdckit::sweep;
            using State = std::vector<double>;
            struct Decay {
              void rhs(double, const State& u, State& f) { f[0] = -3 * u[0]; }
              SolveResult solve(double, double alpha, const State& b, State& u) {
                u[0] = b[0] / (1 + 3 * alpha);
                return {true, 0};
              }
            };
            struct Split : Decay {
              void rhs_explicit(double, const State& u, State& f) { f[0] = -u[0]; }
            };
            template <class Problem>
            void step(const Rule<double>& rule) {
              State u{1};
              Sweeper<Problem>({}, 1, rule).step(0, 1, u);
              std::printf("%.17g ", u[0]);
            }
            int main() {
              for (const char* name : {"TUNED", "tuned-imex"})
                step<Decay>(Rule<double>::from_view(
                    sdckit::tables::find_table(3, "LEGENDRE", "RADAU-RIGHT", name, 4), 4));
              step<Split>(Rule<double>::from_view(
                  sdc_tables::find_table(3, "none", "none", "ARS222"), 1));
            }""", f"-I{ROOT}/tables", f"-I{ROOT}/lib")
        expected = [self.result(f"stability {method} --at -3,0")["value"][0] for method in
                    ("-M 3 -p tuned-4", "-M 3 -p tuned-imex-4", "--rk ars222 --explicit-at -1,0")]
        numpy.testing.assert_allclose(list(map(float, printed.split())), expected, rtol=1e-13)
