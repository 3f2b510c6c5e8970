"""A script that ignores standard error gets what it asked for, or a refusal."""
import csv
import io
import json
import sys

from support import Case

VDHS = "diag:0.32049937,0.08915379,0.18173956,0.2333628"
MIN_SR_S = "diag:0.05363588,0.18297728,0.31493338,0.38516736"


class Claims(Case):
    def verdict(self, words, status):
        return self.result("verify " + words, status=status)["verdict"]

    def test_rounding_rescues_no_bound_on_a_real_quantity(self):
        for words in ("-p diag:0.1,0.2,0.3,0.4 --claim rho_stiff<0.01",
                      "-p diag:0.1,0.2,0.3,0.4 --input-digits 1 --claim rho_stiff<0.01",
                      f"-p {MIN_SR_S} --claim rho_stiff<0.001",
                      f"-p {VDHS} --claim rho_stiff>=0.0248"):
            self.assertEqual(self.verdict(words, 1), "refuted", words)

    def test_rounding_rescues_short_entries_only_when_they_are_called_rounded(self):
        for precond, digits in (("diag:0.0536,0.183,0.315,0.385", 3),
                                ("diag:0.05364,0.18298,0.31493,0.38517", 4),
                                ("diag:0.05364,0.18297728,0.31493338,0.38516736", 4)):
            for claim in ("stiff_nilpotent=true", "rho_stiff=0.0001"):
                words = f"-p {precond} --claim {claim}"
                self.assertEqual(self.verdict(words, 1), "refuted", words)
                self.assertEqual(self.verdict(f"{words} --input-digits {digits}", 0),
                                 "within-rounding", words)
        for precond in (MIN_SR_S, "diag:0.053636,0.182977,0.314933,0.385167"):
            self.assertEqual(self.verdict(f"-p {precond} --claim stiff_nilpotent=true", 0),
                             "within-rounding")

    def test_an_exact_entry_does_not_move(self):
        # MIN-SR-S is (0.2584…, 0.6449…), so a unit of the last digit of 0.25 would reach it.
        words = "-M 2 -p diag:0.25,0.64494897 --claim stiff_nilpotent=true"
        self.assertEqual(self.verdict(words, 1), "refuted")

    def test_a_method_that_does_not_exist_is_undecided(self):
        found = self.results("verify -M 5,4,6,3 -p vdhs --claim rho_stiff<0.03", status=1)
        self.assertEqual([(row["M"], row["verdict"]) for row in found],
                         [(5, "undecided"), (4, "holds"), (6, "undecided"), (3, "holds")])
        self.assertIn("vdhs", found[0]["reason"])
        text = self.sdckit("verify -M 3..6 -p vdhs --claim rho_stiff<0.03", status=1).stdout
        self.assertIn("4 claims: holds 2, undecided 2", text)

    def test_an_option_that_a_claim_would_ignore_is_refused(self):
        for words, cause in (
                ("max_rho_imaginary<0.5 --spectrum imaginary --largest-z 1", "--spectrum"),
                ("a_convergent=true --claim rate<1 --largest-z 1", "takes no spectrum"),
                ("order=5 --tolerance 1", "--tolerance"),
                ("order=5 --claim sweeps_needed<99 --tolerance 1e-3", "takes no tolerance"),
                ("a_stable=true --growth 0.1", "--growth"),
                ("stiff_nilpotent=true -p vdhs --input-digits 2", "--input-digits")):
            self.refuses("verify --claim " + words, cause)
        self.refuses("verify -", "takes no spectrum",
                     input="quantity,claimed,largest_z\nmax_rho_imaginary,<0.5,1\n")

    def test_a_method_in_a_nested_object_is_not_dropped(self):
        self.refuses("verify -", "method",
                     input='[{"quantity": "order", "claimed": 4, "method": {"M": 5}}]')

    def test_a_rounded_table_is_that_of_the_number_type(self):
        words = "--claim rounded.rho_stiff<0.001"
        self.assertEqual(self.verdict(words, 0), "holds")
        self.assertEqual(self.verdict(words + " --float float", 1), "refuted")


class Batches(Case):
    BATCH = "-M 4,5,3 -p vdhs"

    def test_every_verb_keeps_the_place_of_what_does_not_exist(self):
        for verb in ("coeffs", "spectrum", "convergence", "stability", "order", "tableau",
                     "contour", "grid --size 2,2", "solve dahlquist --steps 4"):
            found = self.results(f"{verb} {self.BATCH}")
            self.assertEqual([row["M"] for row in found], [4, 5, 3], verb)
            self.assertLessEqual(set(found[0]), set(found[1]), verb)
            self.assertEqual((found[1]["precond"], found[1]["evidence"]), ("vdhs", "undecided"))
            self.assertIn("vdhs", found[1]["reason"], verb)
            rows = csv.DictReader(io.StringIO(
                self.sdckit(f"{verb} {self.BATCH} --format csv").stdout))
            reasons = [row.get("reason") or row["value"] for row in rows if row["M"] == "5"]
            self.assertIn(found[1]["reason"], reasons, verb)
        for verb in ("nilpotent", "transfer", "design --require a-stable"):
            found = self.results(verb + " -M 2,1,3 --quad-type lobatto")
            self.assertEqual([row["M"] for row in found], [2, 1, 3], verb)
            self.assertIsNone(found[1].get("precond"))
        self.assertRegex(self.sdckit(f"order {self.BATCH}").stdout, "No result for .*M = 5, vdhs")

    def test_places_among_several_results_for_each_method(self):
        found = self.results(f"solve dahlquist,lorenz --steps 40,80 {self.BATCH}")
        self.assertEqual([(row["problem"], row["M"], row["steps"], row["error"] is None)
                          for row in found],
                         [(problem, size, steps, size == 5) for problem in ("dahlquist", "lorenz")
                          for size in (4, 5, 3) for steps in (40, 80)])
        sizes = [row["M"] for row in self.results("convergence -M 2,1,3 --quad-type lobatto")]
        self.assertEqual(sizes, sorted(sizes, key=[2, 1, 3].index))
        self.assertEqual(sizes.count(1), 1)

    def test_code_that_would_lack_a_table_is_refused(self):
        for name in ("t.hpp", "t.h", "t.f90", "t.py", "t.jl", "t.tex"):
            self.refuses(f"coeffs -M 11..14 -p min-rho -o {name}", "M = 13")
            self.assertFalse((self.dir / name).exists())
            self.sdckit(f"coeffs -M 2 -p min-rho --quad-type all -o {name}")
            self.assertRegex(self.read(name), "Not in this file: min-rho .*radau-left")
        self.refuses(f"grid {self.BATCH} --window -1,0,0,1 -o g.npy", "M = 5")


class Tables(Case):
    def test_sweeps_is_K_in_every_language(self):
        name = "legendre_radau_right_m3_min_sr_s"
        for extension in ("hpp", "h", "f90", "py"):
            self.sdckit(f"coeffs -M 3 -o tables.{extension}")
        self.assertEqual(self.run_cpp(f"""
            #include <cstdio>
            #include "tables.hpp"
            #include "tables.h"
            using namespace sdc_tables;
            int main() {{
              std::printf("%d %d %d %zu", sweeps_of<Table<3, precond::min_sr_s>>,
                          find_table(3, "legendre", "radau-right", "min-sr-s").sweeps(),
                          sdc_tables_{name}_sweeps, std::size(sdc_tables_{name}_QDelta));
            }}"""), "3 3 3 3")
        self.write("main.f90", f"use sdc_tables\nprint *, {name}_sweeps, &\n"
                               f"size({name}_QDelta, 3)\nend\n")
        self.call("gfortran", "tables.f90", "main.f90")
        self.assertEqual(self.call("./a.out").stdout.split(), ["3", "3"])
        script = f"from tables import {name} as t; print(t.sweeps, len(t.QDelta))"
        self.assertEqual(self.call(sys.executable, "-c", script).stdout, "3 3\n")
        self.assertIn("sweeps = 3,", self.sdckit("coeffs -M 3 --format julia").stdout)

    def test_double_is_refused_where_it_lets_the_stiff_error_grow(self):
        for words in ("coeffs -M 32", "coeffs -M 32 --only diagonal", "tableau -M 24 -K 1",
                      "coeffs -M 20 -p ie --with eigen --only Q_eigenvectors"):
            self.refuses(words, " is wide enough")
            wide = self.sdckit(words, status=2).stderr.split("; ")[-1].split(" is wide")[0]
            self.assertEqual(self.sdckit(f"{words} {wide}").stderr, "")
            self.sdckit(words + " --float double")
        for words in ("-M 32 --only nodes,Q", "-M 22", "-M 24 --with eigen --only Q_eigenvalues"):
            self.sdckit("coeffs " + words)

    def test_a_tuned_sequence_that_is_unstable_is_only_analysed(self):
        for method in ("-M 5 -K 6 -p tuned-5", "-M 5 -p tuned --update quadrature"):
            for verb in ("coeffs", "tableau", "solve dahlquist"):
                self.refuses(f"{verb} {method}", "unstable")
            self.assertFalse(self.result("stability " + method)["a_stable"])
        run = self.result("solve dahlquist -M 5 -K 6 -p tuned-5 --steps 50",
                          "--residual-tolerance", "1e-5")
        self.assertTrue(run["converged"])

    def test_a_table_does_not_compile_where_its_type_is_narrower(self):
        if self.call("gcc", "-dumpmachine").stdout.split("-")[0] != "x86_64":
            self.skipTest("only x86 has flags for the width of long double")
        for name, compiler in (("t.h", "gcc"), ("t.hpp", "g++")):
            for kind in ("float128", "long-double"):
                self.sdckit(f"coeffs -M 2 --float {kind} -o {name}")
                for flags, status in (("-mlong-double-80", 0), ("-mlong-double-64", 1),
                                      ("-mlong-double-128 -U__SIZEOF_FLOAT128__", 0),
                                      ("-U__SIZEOF_FLOAT128__", int(kind == "float128"))):
                    done = self.call(compiler, "-E", *flags.split(), name, status=status)
                    self.assertEqual("#error" in done.stderr, status == 1)


class Files(Case):
    def test_an_extension_of_another_format_is_refused(self):
        for extension in "npz mat h5 xlsx gz m rs yaml".split():
            self.refuses(f"coeffs -o t.{extension}", f"no format '.{extension}'")
        self.refuses("coeffs --format json -o t.json.gz", "no format '.gz'")
        for name in ("g.npy", "g.png"):
            self.refuses(f"grid --format csv -o {name}", "contradicts --format csv")
        self.assertEqual(list(self.dir.iterdir()), [])
        self.sdckit("coeffs --format json -o t.yaml")

    def test_more_extensions_name_their_format(self):
        for extension, name in (("cc", "cpp"), ("cu", "cpp"), ("cxx", "cpp"), ("f08", "fortran")):
            self.sdckit(f"coeffs -M 2 -o t.{extension}")
            self.assertEqual(self.read(f"t.{extension}"),
                             self.sdckit(f"coeffs -M 2 --format {name}").stdout)

    def test_tsv_is_csv_with_tabs(self):
        for words in ("coeffs -M 2 -p diag:0.25,0.5", "order -M 2 -p diag:0.25,0.5", "contour -M 2",
                      "grid --size 2,2", "nilpotent -M 2"):
            self.sdckit(words + " -o t.tsv")
            self.assertEqual(list(csv.reader(io.StringIO(self.read("t.tsv")), delimiter="\t")),
                             list(csv.reader(io.StringIO(
                                 self.sdckit(words + " --format csv").stdout))))
        self.sdckit("coeffs -M 3 -p lu -o t.tsv")
        self.assertEqual(self.result("order --precond-file t.tsv")["precond"], "lu")

    def test_a_file_of_curves_holds_their_points(self):
        for name in ("c.dat", "c.txt", "c"):
            self.sdckit(f"contour -M 2 -o {name}")
            self.assertEqual(self.read(name), self.sdckit("contour -M 2 --format csv").stdout)

    def test_a_file_of_curves_marks_what_it_leaves_out(self):
        whole = self.result("contour -M 12")
        self.assertGreater(whole["omitted_islands"], 0)
        self.sdckit("contour -M 12 -o c.csv")
        for row in csv.DictReader(io.StringIO(self.read("c.csv"))):
            window = list(map(float, row["whole_window"].split()))
            self.assertEqual((int(row["omitted_islands"]), window),
                             (whole["omitted_islands"], whole["whole_window"]))

    def test_a_bare_array_needs_its_window(self):
        window = self.sdckit("grid -o g.npy", status=2).stderr.split()[-1]
        self.assertEqual(json.loads(f"[{window}]"), self.result("grid --size 2,2")["window"])
        self.sdckit(f"grid -o g.npy --window {window}")
