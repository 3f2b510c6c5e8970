"""Generated C, Fortran, Python and Julia hold the same bits as the JSON."""
import runpy
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy

from support import STRICT, Case, nearest

KEYS = ["nodes", "weights", "Q", "S", "end_interpolation", "QDelta", "SDelta", "dtau"]
BITS = {"float": 24, "double": 53, "long-double": 64, "float128": 113}
NAME = "legendre_radau_right_m3_lu"
WORDS = "coeffs -M 3 -K 2 -p lu --explicit ee"


def flat(values):
    return list(numpy.array(values, object).flat)


class Languages(Case):
    def expected(self, words, kind, keys):
        result = self.result(f"{words} --float {kind}")
        return [nearest(x, BITS[kind]) for key in keys for x in flat(result[key])]

    def test_c(self):
        keys = KEYS + ["QDelta_explicit"]
        for kind, bits in BITS.items():
            self.sdckit(f"{WORDS} --float {kind} -o t.h")
            calls = "".join(f"PRINT(sdc_tables_{NAME}_{key});" for key in keys)
            self.write("main.c", f"""
                #include <stdio.h>
                #include "t.h"
                #include "t.h"
                typedef __typeof__(sdc_tables_{NAME}_nodes[0]) Real;
                static void print(const Real *x, size_t count) {{
                  for (; count > 0; --count, ++x) {{
                    const long double high = (long double)*x;
                    printf("%.200Lg %.200Lg\\n", high, (long double)(*x - high));
                  }}
                }}
                #define PRINT(array) print((const void *)array, sizeof array / sizeof(Real))
                int main(void) {{ {calls} return 0; }}\n""")
            for compiler in ("gcc", "clang"):
                self.call(compiler, "-std=c11", *STRICT, "main.c", "-o", "main")
                found = [sum(map(Fraction, line.split()))
                         for line in self.call("./main").stdout.splitlines()]
                self.assertEqual(found, self.expected(WORDS, kind, keys), (kind, bits, compiler))

    def fortran_values(self, name, size, sweeps):
        loops = {1: "(%s(i), i=1,n)", 2: "((%s(i,j), j=1,n), i=1,n)",
                 3: f"(((%s(i,j,k), j=1,n), i=1,n), k=1,{sweeps})"}
        ranks = {"Q": 2, "S": 2, "QDelta": 3, "SDelta": 3}
        prints = "\n".join("print '(es230.200e3)', &\n" + loops[ranks.get(key, 1)] % f"{name}_{key}"
                           for key in KEYS)
        self.write("main.f90", f"use sdc_tables\nimplicit none\ninteger :: i, j, k\n"
                               f"integer, parameter :: n = {size}\n{prints}\nend\n")
        self.call("gfortran", "-std=f2003", "-Wall", "-Werror", "t.f90", "main.f90", "-o", "main")
        return [Fraction(word) for word in self.call("./main").stdout.split()]

    def test_fortran(self):
        for kind in BITS:
            self.sdckit(f"{WORDS} --float {kind} -o t.f90")
            self.assertEqual(self.fortran_values(NAME, 3, 2), self.expected(WORDS, kind, KEYS))

    def test_large_fortran_keeps_the_limits_of_the_standard(self):
        words = "coeffs -M 24 -K 3 -p min-sr-flex"
        self.sdckit(words + " --float float128 -o t.f90")
        self.assertLessEqual(max(map(len, self.read("t.f90").splitlines())), 132)
        self.assertEqual(self.fortran_values("legendre_radau_right_m24_min_sr_flex", 24, 3),
                         self.expected(words, "float128", KEYS))

    def test_fortran_past_the_largest_constant_of_gfortran(self):
        for size in (40, 41):
            words = f"coeffs -M {size} -p min-sr-flex --float double"
            self.sdckit(words + " -o t.f90")
            result = self.result(words)
            self.assertEqual("protected" in self.read("t.f90"), size ** 3 > 65535)
            self.assertEqual(
                self.fortran_values(f"legendre_radau_right_m{size}_min_sr_flex", size, size),
                [Fraction(x) for key in KEYS for x in flat(result[key])])

    def test_python(self):
        for kind, dtype in (("float", numpy.float32), ("double", numpy.float64),
                            ("long-double", numpy.longdouble)):
            self.sdckit(f"{WORDS} --float {kind} -o t.py")
            table = runpy.run_path(self.dir / "t.py")["TABLES"][NAME]
            self.assertEqual((table.QDelta.dtype, table.QDelta.shape), (dtype, (2, 3, 3)))
            found = [Fraction(*x.as_integer_ratio())
                     for key in KEYS for x in getattr(table, key).flat]
            self.assertEqual(found, self.expected(WORDS, kind, KEYS))
        self.sdckit(WORDS + " --digits 50 -o t.py")
        self.assertEqual([Fraction(x) for x in runpy.run_path(self.dir / "t.py")[NAME].Q.flat],
                         [Fraction(x) for x in flat(self.result(WORDS + " --digits 50")["Q"])])

    def julia_values(self, table, keys):
        """The type and shape of each key, and all entries row after row."""
        lines = self.run_julia(f"""
            include("t.jl")
            exact(x) = Rational{{BigInt}}(x)
            entries(x::Number) = ["$(numerator(exact(x)))/$(denominator(exact(x)))"]
            entries(x::Complex) = entries([real(x), imag(x)])
            entries(x::Vector) = reduce(vcat, map(entries, x); init = String[])
            entries(x::Matrix) = entries(vec(permutedims(x)))
            for key in ARGS
                value = sdc_tables.{table}[Symbol(key)]
                println(typeof(value), size(value), ";", join(entries(value), " "))
            end""", *keys).splitlines()
        kinds, values = zip(*(line.split(";") for line in lines))
        return dict(zip(keys, kinds)), [Fraction(x) for x in " ".join(values).split()]

    def test_julia(self):
        for kind, real in zip(BITS, ("Float32", "Float64", "BigFloat", "BigFloat")):
            self.sdckit(f"{WORDS} --float {kind} -o t.jl")
            kinds, found = self.julia_values(NAME, KEYS)
            self.assertEqual(kinds["QDelta"], f"Vector{{Matrix{{{real}}}}}(2,)")
            self.assertEqual(found, self.expected(WORDS, kind, KEYS))
        self.sdckit(WORDS + " --digits 50 -o t.jl")
        _, values = self.julia_values(NAME, ["Q"])
        with localcontext(prec=50):
            found = [Decimal(x.numerator) / x.denominator for x in values]
        self.assertEqual(found, list(map(Decimal, flat(self.result(WORDS + " --digits 50")["Q"]))))

    def test_julia_holds_extras_tableaux_and_transfers(self):
        for words, table in ((WORDS + " --with dense,inverse,eigen,embedded", NAME),
                             ("coeffs -M 1 -p ie", "legendre_radau_right_m1_ie"),
                             ("tableau --rk rk4", "rk4"),
                             ("transfer -M 5 --to-nodes 3", "legendre_radau_right_m5_to_m3")):
            self.sdckit(words + " -o t.jl")
            arrays = {key: flat(value) for key, value in self.result(words).items()
                      if isinstance(value, list) and value and key != "warnings"}
            self.assertEqual(self.julia_values(table, arrays)[1],
                             [Fraction(x) for values in arrays.values() for x in values], words)

    def test_julia_and_latex_hold_every_digit(self):
        nodes = self.result(WORDS + " --digits 50")["nodes"]
        julia = self.sdckit(WORDS + " --digits 50 --format julia").stdout
        self.assertIn("BigFloat", julia)
        self.assertIn(f'"{nodes[0]}"', julia)
        self.assertIn(nodes[1], self.sdckit(WORDS + " --digits 50 --format latex").stdout)
        self.assertIn("1 & 1 & 0 \\\\\n\\hline\n & 0.5 & 0.5",
                      self.sdckit("tableau --rk heun --format latex").stdout)

    def test_a_tableau_in_code(self):
        self.sdckit("tableau --rk rk4 -o t.hpp")
        self.assertEqual(self.run_cpp("""
            #include <cstdio>
            #include "t.hpp"
            int main() { std::printf("%g", sdc_tables::rk4_A[2][1]); }"""), "0.5")

    def test_the_padded_layout(self):
        plain, padded = self.result(WORDS), self.result(WORDS + " --layout padded")
        self.assertEqual(padded["Q"], numpy.pad(plain["Q"], (1, 0)).tolist())
        self.assertEqual(padded["QDelta"][1], numpy.pad(plain["QDelta"][1], (1, 0)).tolist())
        explicit = numpy.array(padded["QDelta_explicit"][0])
        self.assertEqual(explicit[1:, 0].tolist(), plain["dtau_explicit"])
        self.assertEqual(explicit[1:, 1:].tolist(), plain["QDelta_explicit"][0])
