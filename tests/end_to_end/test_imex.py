import numpy

from support import ROOT, Case

HEAT = """
#include <Eigen/SparseLU>
#include <iostream>
#include <map>
#include <sdckit/sweep/sweeper.hpp>
#include "table.hpp"
using namespace sdckit::sweep;
using State = std::vector<double>;
struct Problem {
  Eigen::SparseLU<Eigen::SparseMatrix<double>> lu;
  void rhs(double, const State& u, State& f) { f[0] = -3 * u[0]; }
  void rhs_explicit(double, const State& u, State& f) { f[0] = -u[0] / 2; }
  SolveResult solve(double, double alpha, const State& b, State& u) {
    Eigen::SparseMatrix<double> matrix(1, 1);
    matrix.insert(0, 0) = 1 + 3 * alpha;
    lu.compute(matrix);
    u[0] = Eigen::VectorXd(lu.solve(Eigen::VectorXd::Constant(1, b[0])))[0];
    return {lu.info() == Eigen::Success, 0};
  }
};
int main() {
  using Table = sdc_tables::Table<3, sdc_tables::precond::lu>;
  Sweeper<Problem> sweeper([] { return Problem(); }, 1, Rule<double>::from_header<Table>(3));
  State u{1};
  sweeper.step(0, 1, u);
  std::cout.precision(17);
  std::cout << u[0];
}
"""


class Imex(Case):
    def test_a_header_and_a_sparse_solver_run_the_pair(self):
        method = "-M 3 -p lu --explicit ee"
        self.sdckit(f"coeffs {method} --layout padded -o table.hpp")
        eigen = self.call("pkg-config", "--cflags-only-I", "eigen3").stdout.strip()
        printed = self.run_cpp(HEAT, "-I", ROOT / "lib", "-isystem", eigen.removeprefix("-I"))
        value = self.result(f"stability {method} --at -3,0 --explicit-at -0.5,0")["value"]
        self.assertAlmostEqual(float(printed), value[0], delta=1e-15)

    def test_a_bad_explicit_part_gets_one_line(self):
        self.write("small.txt", "0 0\n1 0\n")
        self.write("diagonal.txt", "0 0 0\n1 1 0\n1 1 0\n")
        for verb in ("coeffs", "stability", "order", "spectrum", "tableau", "contour",
                     "solve burgers", "verify --claim order=3"):
            self.refuses(f"{verb} -M 3 --explicit ie", "strictly lower triangular")
            self.refuses(f"{verb} -M 3 --explicit-file diagonal.txt", "strictly lower triangular")
            self.refuses(f"{verb} -M 3 --explicit diag:0,0", "M = 3")
            self.refuses(f"{verb} -M 3 --explicit-file small.txt", "3")
        for words in ("stability --explicit-at 0,1", "stability --growth 0.1",
                      "spectrum --explicit-at 0,1", "contour --plane fast-slow", "solve burgers"):
            self.refuses(words, "IMEX")
        self.refuses("stability --explicit pic --growth 0", "growth")

    def test_the_pair_of_tableaux_is_the_method(self):
        method = "-M 2 -K 3 -p min-sr-flex --explicit ee"
        pair = self.result(f"tableau {method}")
        for name, suffix in (("implicit.txt", ""), ("explicit.txt", "_explicit")):
            self.write(name, f"A = {pair['A' + suffix]}\nb = {pair['b' + suffix]}\n")
        self.sdckit(f"tableau {method} -o pair.json")
        expected = self.result(f"stability {method}")
        for files in ("--tableau-file implicit.txt --explicit-tableau-file explicit.txt",
                      "--tableau-file pair.json"):
            self.assertEqual(self.result(f"order {files}")["order"], 3)
            found = self.result(f"stability {files}")
            for key in ("explicit_radius", "advection_limit"):
                self.assertEqual(found[key], expected[key])

    def test_a_rounded_pair_keeps_its_order(self):
        pair = self.result("tableau --rk ark436")
        for name, suffix in (("implicit.txt", ""), ("explicit.txt", "_explicit")):
            rows = [" ".join(f"{x:.6f}" for x in row)
                    for row in (*pair["A" + suffix], pair["b" + suffix])]
            self.write(name, "\n".join(["A:", *rows[:-1], "b:", rows[-1]]))
        found = self.result(
            "order --tableau-file implicit.txt --explicit-tableau-file explicit.txt")
        self.assertEqual([found["within_rounding"][key] for key in
                          ("order", "implicit_order", "explicit_order")], [4, 4, 4])

    def test_claims_have_an_explicit_column(self):
        self.write("claims.csv", "M,precond,explicit,growth,quantity,claimed\n"
                   "3,min-sr-s,pic,,explicit_radius,0.32\n"
                   "4,min-sr-flex,pic,0.01,explicit_radius,1.17\n"
                   "3,min-sr-ns,pic,,order,4\n3,min-sr-ns,,,order,4\n")
        results = self.results("verify claims.csv", status=1)
        self.assertEqual([found["verdict"] for found in results],
                         ["holds", "holds", "refuted", "holds"])

    def test_every_plane_has_curves_at_its_level_and_a_picture(self):
        for plane in ("implicit --explicit-at 0,1", "explicit --at -3,0", "fast-slow",
                      "diffusion-advection", "worst-case"):
            method = f"-M 3 --explicit pic --plane {plane}"
            found = self.result(f"contour {method} --growth 0.01 --plot plane.svg")
            self.assertIn("z", self.read("plane.svg"))
            points = max((curve["points"] for curve in found["curves"]), key=len)
            x, y = points[len(points) // 3]
            self.sdckit(f"grid {method} --size 1,1 --window {x},{x + 1},{y},{y + 1} -o value.npy")
            self.assertAlmostEqual(numpy.load(self.dir / "value.npy")[0, 0], 1.01, delta=1e-6)
