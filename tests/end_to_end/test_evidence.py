"""What is not proved says so, in every verb and every format."""
import runpy

from support import STRICT, Case

# One entry of this explicit matrix is zero, and balls cannot show it.
PAIR = "coeffs --quad-type gauss -M 5 -p lu --explicit soe"
NAME = "legendre_gauss_m5_lu"
CASES = ((PAIR, "numerical"), (PAIR.replace("soe", "ee"), "proved"))


class Evidence(Case):
    def test_a_pair_is_as_weak_as_its_weaker_table(self):
        self.assertEqual(self.result("coeffs --quad-type gauss -M 5 -p soe")["evidence"],
                         "numerical")
        for words, evidence in CASES:
            self.assertEqual(self.result(words)["evidence"], evidence)
            self.assertEqual(self.result(words + " --only QDelta_explicit")["evidence"], evidence)

    def test_every_format_has_the_mark(self):
        for form in ("text", "csv", "cpp", "c", "fortran", "python", "julia", "latex"):
            for only in {"", "" if form == "cpp" else " --only nodes"}:
                text = self.sdckit(f"{PAIR}{only} --format {form}").stdout
                self.assertIn("numerical", text, form)
        self.assertIn("(not proved)", self.sdckit(PAIR + " --format latex").stdout)
        self.assertIn("numerical", self.sdckit("tableau --quad-type gauss -M 5 -K 1 -p soe "
                                               "--format c").stdout)

    def test_programs_can_read_the_mark(self):
        for words, evidence in CASES:
            for name in ("t.hpp", "t.h", "t.f90", "t.py"):
                self.sdckit(f"{words} -o {name}")
            self.assertEqual(runpy.run_path(self.dir / "t.py")[NAME].evidence, evidence)
            self.assertEqual(self.run_cpp("""
                #include <cstdio>
                #include "t.hpp"
                using namespace sdc_tables;
                int main() { std::puts(evidence_of<Table<5, precond::lu, QuadType::gauss>>); }
                """).strip(), evidence)
            self.write("main.c", '#include <stdio.h>\n#include "t.h"\n'
                                 f"int main(void) {{ puts(sdc_tables_{NAME}_evidence); }}\n")
            self.write("main.f90", f"use sdc_tables\nprint *, {NAME}_evidence\nend\n")
            for build in (["gcc", *STRICT, "main.c"], ["gfortran", "t.f90", "main.f90"]):
                self.call(*build, "-o", "main")
                self.assertEqual(self.call("./main").stdout.strip(), evidence)

    def test_verify_counts_what_rounding_its_value_assumed(self):
        # The entry is 1/4, but a ball: at one digit it is a tie.
        words = "verify -M 2 --quad-type gauss -p qpar --claim diagonal_1>0 --digits "
        self.assertEqual([self.result(words + digits)["evidence"] for digits in "12"],
                         ["numerical", "proved"])

    def test_a_design_has_the_evidence_of_its_values(self):
        design = self.result("design -M 2 --require l-stable")
        stability = self.result("stability -M 2 -p " + design["precond"])
        self.assertEqual(design["value_evidence"], stability["value_evidence"])
        miss = self.result("design -M 2 --require order=9 --time-limit 0.2", status=1)
        self.assertIn(miss["nearest_miss"]["value_evidence"], ("proved", "numerical"))

    def test_floating_point_results_are_numerical(self):
        for words in ("contour --rk rk4", "grid --size 2,2", "solve dahlquist --steps 10"):
            self.assertEqual(self.result(words)["evidence"], "numerical")
