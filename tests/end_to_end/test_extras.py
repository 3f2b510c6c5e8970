"""coeffs --with, and transfer, each by what it is for."""
import runpy

import numpy
from numpy.polynomial.polynomial import polyval
from numpy.testing import assert_allclose

from support import STRICT, Case

ALL = "--with dense,inverse,eigen,embedded"
FAMILIES = "-M 2..6 --node-type legendre,equid,cheby-2 --quad-type all"


def arrays(result):
    return {key: numpy.array(value) for key, value in result.items()}


def as_complex(pairs):
    return pairs[..., 0] + 1j * pairs[..., 1]


class Extras(Case):
    def tables(self, words):
        return map(arrays, self.results(words))

    def test_dense_output_reproduces_polynomials(self):
        for table in self.tables(f"coeffs {FAMILIES} --with dense"):
            nodes, size = table["nodes"], table["M"]
            slopes = polyval(0.3, table["dense"].T) @ (size * nodes ** (size - 1))
            self.assertAlmostEqual(slopes, 0.3 ** size, delta=1e-12)
            degree = size - (nodes[0] == 0)
            values = (numpy.concatenate([[0], nodes]) + 1) ** degree
            self.assertAlmostEqual(polyval(0.3, table["dense_stages"].T) @ values, 1.3 ** degree,
                                   delta=1e-9)
            assert_allclose(table["extrapolation"] @ values, (nodes + 2) ** degree, rtol=1e-8)

    def test_dense_output_and_the_estimate_show_their_orders(self):
        (table,) = self.tables("coeffs -M 3 --with dense,embedded")

        def errors(h):
            stages = numpy.linalg.solve(numpy.eye(3) - h * table["Q"], numpy.ones(3))
            dense = 1 + h * polyval(0.3, table["dense"].T) @ stages
            estimate = h * (table["weights"] - table["weights_embedded"]) @ stages
            return numpy.array([dense - numpy.exp(0.3 * h), estimate])
        assert_allclose(numpy.log2(errors(0.02) / errors(0.01)), [4, table["embedded_order"] + 1],
                        atol=0.03)

    def test_a_step_through_the_decomposition_is_a_plain_step(self):
        z = -2.5 + 1j
        for table in self.tables(f"coeffs {FAMILIES} -p lu -p min-sr-flex {ALL}"):
            skip = int(table["nodes"][0] == 0)
            Q = table["Q"][skip:, skip:]
            side = numpy.arange(1, len(Q) + 1)
            for key, matrix in (("Q", Q), ("QDelta", table["QDelta"][-1][skip:, skip:])):
                sweep = ... if key == "Q" else -1
                values, V, inverse = (as_complex(table[f"{key}_eigen{part}"])[sweep]
                                      for part in ("values", "vectors", "vectors_inverse"))
                assert_allclose(V @ (inverse @ side / (1 - z * values)),
                                numpy.linalg.solve(numpy.eye(len(Q)) - z * matrix, side), atol=1e-9)
                assert_allclose(numpy.linalg.norm(V, axis=0), 1)
                assert_allclose(numpy.linalg.cond(V), table[key + "_condition"].flat[-1], rtol=1e-9)
                for column in V.T:
                    self.assertEqual(numpy.angle(column[column != 0][-1]), 0)
            T, back = table["Q_real_basis"], table["Q_real_basis_inverse"]
            assert_allclose(T @ table["Q_real_blocks"] @ back, Q, atol=1e-12)
            assert_allclose(T @ table["Q_inverse_real_blocks"] @ back, table["Q_inverse"],
                            atol=1e-9)
            assert_allclose(table["weights_Q_inverse"] @ Q, table["weights"][skip:], atol=1e-13)

    def test_known_values_and_warnings(self):
        (three,) = self.tables("coeffs -M 3 --with eigen")
        assert_allclose(1 / as_complex(three["Q_eigenvalues"]),
                        [3.63783425, 2.68108287 - 3.0504302j, 2.68108287 + 3.0504302j], atol=1e-8)
        four, eight = self.results("coeffs -M 4,8 -p lu --with eigen --float float")
        assert_allclose([four["Q_condition"], *four["QDelta_condition"], eight["Q_condition"],
                         *eight["QDelta_condition"]], [28, 446, 4190, 7e5], rtol=0.02)
        self.assertEqual((len(four["warnings"]), len(eight["warnings"])), (0, 2))
        self.assertEqual(four["evidence"], "proved")
        self.refuses("coeffs -p ie --node-type equid --with eigen", "defective")
        self.refuses("coeffs --rk rk4 --with inverse", "no inverse")
        self.refuses("coeffs --with dens", "dense")

    def test_the_interval_scales_them_as_Q(self):
        unit, wide = (arrays(self.result(f"coeffs {ALL} --interval {ends}"))
                      for ends in ("0,1", "1,3"))
        for key, factor in (("dense", 2), ("Q_inverse", 0.5), ("Q_eigenvalues", 2),
                            ("Q_eigenvectors", 1), ("weights_embedded", 2)):
            self.assertEqual(wide[key].tolist(), (factor * unit[key]).tolist())

    def test_every_language_holds_every_key(self):
        words = f"coeffs -M 3 -K 2 -p lu+min-sr-flex {ALL}"
        result = self.result(words)
        keys = list(result)[list(result).index("dense"):-1]
        for name in ("t.py", "t.h", "t.hpp", "t.f90", "t.csv", "t.tex", "t.jl"):
            self.sdckit(words, "-o", name)
        (table,) = runpy.run_path(self.dir / "t.py")["TABLES"].values()
        for key in keys:
            expected = numpy.array(result[key])
            if "eigen" in key:
                expected = expected[..., 0] + 1j * expected[..., 1]
            self.assertEqual(numpy.array(getattr(table, key)).tolist(), expected.tolist())
        last = [numpy.array(result[key]).flat[-1] for key in keys]
        find = 'find_table(3, "legendre", "radau-right", "lu+min-sr-flex", 0)'
        prints = "".join(f'std::printf("%.17g ", t.at("{key}").back());' for key in keys)
        printed = self.run_cpp('#include <cstdio>\n#include "t.hpp"\n'
                               f"int main() {{ const auto t = sdc_tables::{find}; {prints} }}")
        self.assertEqual(list(map(float, printed.split())), last)
        prints = "".join(
            f'printf("%.17g ", sdc_tables_array(t, "{key}")[{numpy.size(result[key]) - 1}]);'
            for key in keys)
        self.write("main.c", '#include <stdio.h>\n#include "t.h"\nint main(void) {'
                   f"const sdc_tables_table* t = sdc_tables_{find}; {prints} return 0; }}\n")
        self.call("gcc", "-std=c99", *STRICT, "main.c", "-o", "main")
        self.assertEqual(list(map(float, self.call("./main").stdout.split())), last)
        self.write("main.f90", f"use sdc_tables\ntype(sdckit_table) :: t\nt = sdckit_{find}\n"
                   "print '(es26.17e3)', t%QDelta_eigenvectors_inverse(:, 3, 1, 1), &\n"
                   "  t%Q_condition, t%Q_eigenvectors(:, 1, 2), t%dense(1, 2)\nend\n")
        self.call("gfortran", "-std=f2003", "-Wall", "-Werror", "t.f90", "main.f90", "-o", "main")
        self.assertEqual(list(map(float, self.call("./main").stdout.split())),
                         [*result["QDelta_eigenvectors_inverse"][0][2][0], result["Q_condition"],
                          *result["Q_eigenvectors"][0][1], result["dense"][0][1]])
        self.assertIn(f"Q_eigenvectors.im,,1,2,{result['Q_eigenvectors'][0][1][1]}",
                      self.read("t.csv"))
        for name in ("t.tex", "t.jl"):
            self.assertIn(str(result["Q_eigenvalues"][1][1]), self.read(name))

    def test_transfer_is_exact_on_polynomials(self):
        self.write("nodes.txt", "0.1 0.5 0.75")
        for other in ("--to-nodes 3", "--to-nodes 4 --to-node-type cheby-2 --to-quad-type gauss",
                      "--to-node-file nodes.txt"):
            for table in self.tables(f"transfer -M 5 --quad-type all {other} "
                                     "--with differentiation,integration"):
                x, y = table["nodes"], table["to_nodes"]
                for key, image in (("forward", y ** 4), ("differentiation", 4 * y ** 3),
                                   ("integration", y ** 5 / 5)):
                    assert_allclose(table[key] @ x ** 4, image, atol=1e-13)
                for key, image in (("backward", x ** 2), ("differentiation_backward", 2 * x),
                                   ("integration_backward", x ** 3 / 3)):
                    assert_allclose(table[key] @ y ** 2, image, atol=1e-13)

    def test_transfer_proves_the_zeros_at_shared_nodes(self):
        same = self.result("transfer -M 6 --quad-type lobatto --derivative 1")
        self.assertEqual((same["forward"], same["differentiation"][2][2], same["evidence"]),
                         (numpy.eye(6).tolist(), 0, "proved"))
        self.sdckit("transfer -M 5 --to-nodes 3 -o t.py")
        self.assertEqual(runpy.run_path(self.dir / "t.py")["legendre_radau_right_m5_to_m3"]
                         .forward.shape, (3, 5))
        self.refuses("transfer -p lu", "nodes alone")
        self.refuses("transfer --to-nodes 1 --to-quad-type lobatto", "other nodes")
