"""The keys, files and exit statuses that scripts rely on."""
import csv
import io
import os
import re
import shlex
import subprocess
from xml.etree import ElementTree

import numpy

from support import SDCKIT, Case

METHOD = {"node_type", "quad_type", "M", "precond", "sweeps"}
VDHS = "diag:0.32049937,0.08915379,0.18173956,0.2333628"


class Verbs(Case):
    def test_the_help_explains_every_key_of_a_result(self):
        def keys_of(record, prefix=""):
            for key, value in record.items():
                yield prefix + key
                for inner in value if isinstance(value, list) else [value]:
                    if isinstance(inner, dict):
                        yield from keys_of(inner, f"{prefix}{key}.")

        method = "-M 2 -p diag:0.25841838,0.64494897 --explicit ee"
        for words in (f"spectrum {method} --at -1,0", f"stability {method} --at -1,0",
                      f"order {method}", f"tableau {method}", f"contour {method}",
                      f"coeffs {method} -p lu --with dense,inverse,embedded",
                      f"verify {method} --claim order>=1", "solve lorenz --steps 50", "list"):
            rows = self.sdckit(f"help {words.split()[0]} keys").stdout.splitlines()
            explained = {row.split()[0] for row in rows if len(row.split()) > 1}
            self.assertLessEqual(set(keys_of(self.results(words)[0])), explained, words)

    def test_the_example_in_each_help_runs(self):
        verbs = re.findall(r"^  (\w+)  ", self.sdckit("--help").stdout, re.MULTILINE)
        self.assertEqual(len(verbs), 15)
        for verb in set(verbs) - {"reproduce"}:
            example = shlex.split(self.sdckit(f"{verb} --help").stdout.split("Example:")[1])
            self.assertEqual(example[:2], ["sdckit", verb])
            self.call(SDCKIT, *example[1:])

    def test_results_have_their_keys(self):
        for words, keys in {
            "spectrum": "rho_stiff rho_nonstiff stiff_nilpotent nonstiff_nilpotent evidence "
                        "rounded",
            "verify --claim order=4": "name claimed computed verdict",
            "stability --at -1,0": "a_stable l_stable evidence witness alpha_degrees r_infinity "
                                   "max_imaginary_axis numerator denominator value",
            "contour": "curves",
            "order": "order linear_order stage_order error_norm evidence",
            "tableau": "A b c",
            "solve lorenz --steps 10": "steps error newton rhs cost seconds converged",
            "design": "QDelta order a_stable l_stable stiff_nilpotent",
        }.items():
            self.assertLessEqual(METHOD | set(keys.split()), set(self.result(words)), words)

    def test_values_that_are_no_doubles(self):
        explicit = self.result("stability -p pic")
        self.assertEqual((explicit["r_infinity"], explicit["a_stable"]), ("inf", False))
        self.assertIsNone(self.result("spectrum -p ee")["rho_stiff"])
        self.assertEqual(self.result("spectrum -p divisors:7/2 --digits 30")["rho_stiff"], "2.5")

    def test_verify_answers_with_its_status(self):
        self.sdckit(f"verify -p {VDHS} --claim rho_stiff=0.025")
        self.sdckit(f"verify -p {VDHS} --claim rho_stiff=0.0025", status=1)
        self.refuses("verify -", "line 2, column 2", input="quantity,claimed\norder,many\n")

    def test_the_claims_of_the_paper(self):
        verdicts = {row["name"]: row["verdict"] for row in self.results("verify --paper", status=1)}
        self.assertEqual({name for name in verdicts if verdicts[name] == "refuted"},
                         {"Table 1 caption: VDHS", "Stability: MIN-SR-S K=5",
                          *(f"Stability: MIN-SR-FLEX K={k}" for k in (3, 4, 5))})
        self.assertEqual({name for name in verdicts if verdicts[name] == "within-rounding"},
                         {"Appendix: printed MIN", "Appendix: printed MIN3",
                          "Appendix: printed MIN-SR-S", "Appendix: exact MIN-SR-S"})
        self.assertNotIn("undecided", verdicts.values())

    def test_a_map_of_verdicts(self):
        self.assertRegex(self.sdckit("stability -M 3..4 -K 1..4 -p min-sr-flex").stdout,
                         r"M=4 +L +L +89\.99 +89\.99\n")

    def test_grid_as_npy_and_csv(self):
        words = "grid --rk forward-euler --window -3,1,0,2 --size 5,3"
        self.sdckit(words + " -o r.npy")
        expected = abs(1 + numpy.linspace(-3, 1, 5) + 1j * numpy.arange(3)[:, None])
        numpy.testing.assert_allclose(numpy.load(self.dir / "r.npy"), expected, 1e-15)
        rows = csv.DictReader(io.StringIO(self.sdckit(words).stdout))
        numpy.testing.assert_allclose([float(row["value"]) for row in rows], expected.flat, 1e-15)

    def test_a_failed_solve_is_no_number(self):
        run = self.result("solve prothero-robinson -p min-sr-ns --steps 20", status=1)
        self.assertEqual((run["converged"], run["error"]), (False, None))

    def test_our_own_files_read_back(self):
        for name in ("t.json", "t.csv"):
            self.sdckit(f"coeffs -M 3 -p lu --digits 40 -o {name}")
            self.assertEqual(
                self.result(f"coeffs --node-file {name} --precond-file {name}")["QDelta"],
                self.result("coeffs -M 3 -p lu")["QDelta"])
            self.sdckit(f"tableau --rk esdirk43 -o {name}")
            self.assertEqual(self.result(f"order --tableau-file {name}")["order"], 4)

    def test_min_sr_s_on_a_users_nodes(self):
        spectrum = self.result("spectrum --node-file -", input="0.1\n0.45\n0.8\n1\n")
        self.assertEqual((spectrum["stiff_index"], spectrum["evidence"]), (4, "proved"))

    def test_a_design_feeds_the_other_verbs(self):
        words = "design -M 3 --require l-stable,stiff-nilpotent,order=4"
        found = self.result(words)["precond"]
        self.assertTrue(self.result(f"stability -M 3 -p {found}")["l_stable"])
        for name in ("d.json", "d.csv", "d.txt"):
            self.sdckit(f"{words} -o {name}")
            self.assertTrue(self.result(f"stability -M 3 --precond-file {name}")["l_stable"])
        self.sdckit(words + " --format claims -o claims.csv")
        self.assertEqual([row["verdict"] for row in self.results("verify claims.csv")],
                         ["holds"] * 4)

    def test_a_design_that_finds_nothing(self):
        result = self.result("design -M 2 --require order=9 --time-limit 0.2", status=1)
        self.assertIsNone(result["precond"])
        self.assertEqual(result["nearest_miss"]["unmet"], ["order=9"])
        self.refuses("design --require l-stabel", "l-stable")
        self.refuses("design --require order", "needs a value")


class Pictures(Case):
    def test_each_verb_draws_each_format(self):
        for words in ("contour -p lu -p min-sr-s -K 1..2", "contour --of order-star --rk rk4",
                      "spectrum -M 2..5", "solve lorenz --steps 10,20"):
            for name, start in (("p.svg", b"<?xml"), ("p.png", b"\x89PNG"), ("p.pdf", b"%PDF")):
                self.sdckit(f"{words} --plot {name}")
                self.assertTrue((self.dir / name).read_bytes().startswith(start), words)

    def test_without_gnuplot_the_data_are_still_written(self):
        done = self.sdckit("contour --rk rk4 -o c.csv --plot p.svg", status=2,
                           env={**os.environ, "PATH": str(self.dir)})
        self.assertIn("install gnuplot", done.stderr)
        self.assertEqual(os.listdir(self.dir), ["c.csv"])

    def test_the_extension_of_a_picture_gives_the_picture(self):
        for words in ("contour --rk rk4", "spectrum", "solve lorenz --steps 10,20"):
            self.assertEqual(self.sdckit(words + " -o p.PNG --plot p.svg").stdout, "")
            self.assertTrue((self.dir / "p.PNG").read_bytes().startswith(b"\x89PNG"), words)
            ElementTree.parse(self.dir / "p.svg")
        self.refuses("order -o q.png", "asks for a picture")
        self.assertFalse((self.dir / "q.png").exists())

    def test_a_name_that_promises_nothing_gets_the_default_format(self):
        (self.dir / "a.b").mkdir()
        for words in ("t.dat", "t", "a.b/t", "t.2", "t.m --format csv"):
            self.assertEqual(self.sdckit(f"coeffs -o {words}").stderr, "")

    def test_files_are_written_whatever_happens_to_the_other_outputs(self):
        # The batch skips a method with a note on standard error.
        for words in ("contour -M 1..2 --quad-type lobatto", "spectrum", "solve lorenz --steps 10"):
            reader, closed_pipe = os.pipe()
            os.close(reader)
            with open(closed_pipe, "w") as pipe, open("/dev/full", "w") as full:
                for streams in ({"stdout": pipe, "stderr": pipe}, {"stdout": full, "stderr": full},
                                {"preexec_fn": lambda: os.closerange(0, 3)}):
                    done = subprocess.run([SDCKIT, *words.split(), "--plot", "p.svg"],
                                          cwd=self.dir, **streams)
                    self.assertNotEqual(done.returncode, 0)
                    ElementTree.parse(self.dir / "p.svg")
                    (self.dir / "p.svg").unlink()

    def test_reproduce(self):
        self.sdckit("reproduce -o paper --figure-width 12cm")
        page = self.read("paper/index.html")
        pictures = re.findall(r'src="([^"]+)"', page)
        self.assertEqual(len(pictures), 16)
        for name in pictures:
            picture = ElementTree.parse(self.dir / "paper" / name).getroot()
            self.assertEqual(picture.get("width"), "120mm")
            self.assertIn(name.replace(".svg", ".csv"), page)
            self.assertGreater(len(self.read("paper/" + name[:-3] + "csv").splitlines()), 10)
        self.assertIn("refuted", page)
        self.assertIn("within-rounding", self.read("paper/verdicts.csv"))
