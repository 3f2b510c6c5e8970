"""Results within rounding are those of the method that was meant, and excuse no real defect."""
import numpy

from support import ROOT, Case

INPUTS = ROOT / "tests/data/inputs"
PRINTERS = {"double": repr, "savetxt": "{:.18e}".format, "ten digits": "{:.10f}".format,
            "float": lambda x: str(numpy.float32(x)), "six digits": "{:.6g}".format}
VDHS = "diag:0.32049937,0.08915379,0.18173956,0.2333628"


class Rounding(Case):
    def meant(self, words, *more, **options):
        return self.result(words, *more, **options)["within_rounding"]

    def printed(self, method, printer=repr):
        tableau = self.result("tableau " + method)
        rows = [*tableau["A"], tableau["b"]]
        return "".join(" ".join(printer(float(x)) for x in row) + "\n" for row in rows)

    def verdict(self, words, *more, status=0, **options):
        return self.result("verify " + words, *more, status=status, **options)["verdict"]

    def test_orders(self):
        for name, given, meant in (("large-weights-double", 3, 3), ("padded-decimals", 3, 3),
                                   ("near-rational", 1, 2), ("near-rational-c", 1, 2),
                                   ("short-decimals", 1, 3)):
            found = self.result("order --tableau-file", INPUTS / f"{name}.txt")
            self.assertEqual((found["order"], found["within_rounding"]["order"]), (given, meant))
        for name in ("radau-nodes", "last-node-short-of-one"):
            found = self.result("order -p lu -K 5 --node-file", INPUTS / f"{name}.txt")
            self.assertEqual((found["order"], found["within_rounding"]["order"]), (3, 5))

    def test_stability(self):
        found = self.result("stability --tableau-file", INPUTS / "sdirk2-double.txt")
        self.assertEqual((found["a_stable"], found["evidence"]), (False, "proved"))
        self.assertEqual([found["within_rounding"][key] for key in ("l_stable", "evidence")],
                         [True, "numerical"])
        heun = self.meant("stability --tableau-file", INPUTS / "heun3-double.txt")
        self.assertAlmostEqual(heun["imaginary_interval"], 3 ** 0.5, delta=1e-14)
        ours = self.printed("--rk esdirk43")
        self.assertTrue(self.meant("stability --tableau-file -", input=ours)["l_stable"])

    def test_a_printed_tableau_is_the_method_that_it_came_from(self):
        for method in ("--rk esdirk43", "-p min-sr-flex", "-M 3 -p lu", "-M 3 -p min-sr-s",
                       "-M 3 -p pic", "-M 3 --quad-type gauss -p exact -K 1",
                       "-M 4 --quad-type lobatto -p exact -K 1"):
            for verb in ("order", "stability"):
                exact = self.result(f"{verb} {method}")
                for name, printer in PRINTERS.items():
                    meant = self.meant(verb + " --tableau-file -",
                                       input=self.printed(method, printer))
                    keys = set(meant) & set(exact) - {"evidence", "failed_condition", "residual"}
                    for key in keys:
                        with self.subTest(method=method, printer=name, key=key):
                            self.assertAlmostEqual(meant[key], exact[key], delta=2e-3 * (
                                abs(exact[key]) if isinstance(exact[key], float) else 0))

    def test_a_boundary_that_touches_the_axis(self):
        # R is the Chebyshev polynomial T₃(1 + z/9), which reaches ±1 twice before −18.
        text = "0 0 0\n0.0370370370370 0 0\n0 0.148148148149 0\n0 0 1\n"
        found = self.result("stability --tableau-file -", input=text)
        self.assertLess(found["real_interval"], 14)
        self.assertAlmostEqual(found["within_rounding"]["real_interval"], 18, delta=1e-8)

    def test_a_typo_stays_a_failure_and_is_named(self):
        text = self.printed("--rk esdirk43").replace("0.5281092167691145", "0.5281092177691145")
        for found in (self.result("order --tableau-file -", input=text),
                      self.meant("order --tableau-file -", input=text)):
            self.assertEqual((found["order"], found["failed_condition"]), (1, "sum(b * c) = 1/2"))
            self.assertAlmostEqual(found["residual"], 5.018e-10, delta=1e-12)
        self.assertEqual(self.result("order --rk rk4")["failed_condition"], "sum(b * c^4) = 1/5")
        text = "0 0 0\n1/3 0 0\n1/3 1/3 0\n1/4 0 3/4\n"
        self.assertEqual(self.result("order --tableau-file -", input=text)["failed_condition"],
                         "sum(b * A(c)) = 1/6")

    def test_too_few_digits_give_a_lower_bound(self):
        meant = self.meant("order --input-digits 4 --tableau-file",
                           INPUTS / "large-weights-double.txt")
        self.assertTrue(meant["order_is_lower_bound"])

    def test_spectra(self):
        printed = "diag:0.05363588,0.18297728,0.31493338,0.38516736"
        self.assertEqual(self.meant("spectrum -p " + printed)["stiff_index"], 4)
        self.assertFalse(self.meant("spectrum -p " + printed.replace("493", "593"))[
            "stiff_nilpotent"])
        for method in ("-p lu", "-p min-sr-flex", "-p min-sr-ns", "-M 3 --quad-type lobatto"):
            table = self.sdckit(f"coeffs {method} --digits 9 --format json").stdout
            meant = self.meant("spectrum --precond-file - --input-digits 9", input=table)
            exact = self.result("spectrum " + method)
            for key in ("stiff_index", "nonstiff_index"):
                self.assertEqual(meant[key], exact[key], method)

    def test_exact_input_has_none(self):
        for verb in ("order", "stability", "spectrum"):
            for words in ("", "--rk esdirk43", "-p vdhs", "-M 2 -p diag:0.25,2/3",
                          f"-p {VDHS} --input-digits 0", f"--tableau-file {INPUTS}/sqrt.txt"):
                self.assertIsNone(self.meant(f"{verb} {words}"))

    def test_the_digits_can_be_given_and_are_reported(self):
        words = f"order --tableau-file {INPUTS}/short-decimals.txt"
        self.assertEqual(self.meant(words)["assumed"], "the tableau is rounded to 4 digits")
        meant = self.meant(words + " --input-digits 8")
        self.assertEqual((meant["order"], meant["input_digits"]), (1, 8))

    def test_text_shows_it_first_where_it_differs(self):
        text = self.sdckit("stability --tableau-file", INPUTS / "sdirk2-double.txt").stdout
        self.assertRegex(text, r"(?s)rounded to double.*a_stable +true.*As given.*a_stable +false")
        text = self.sdckit("order -p lu -K 4..5 --node-file", INPUTS / "radau-nodes.txt").stdout
        self.assertRegex(text, r"(?s)Within rounding.*\n5 +5 .*As given.*\n5 +3 ")
        text = self.sdckit("stability --tableau-file", INPUTS / "short-decimals.txt").stdout
        self.assertRegex(text, "within_rounding +the same")

    def test_verify(self):
        sdirk = f"--tableau-file {INPUTS}/sdirk2-double.txt --claim "
        for words in (sdirk + "l_stable=true",
                      f"--tableau-file {INPUTS}/heun3-double.txt --claim imaginary_interval=1.732",
                      f"--tableau-file {INPUTS}/short-decimals.txt --input-digits 4 "
                      "--claim order=3",
                      f"--node-file {INPUTS}/radau-nodes.txt -p lu -K 5 --claim order=5"):
            self.assertEqual(self.verdict(words), "within-rounding", words)
        for words in (sdirk + "order=3", sdirk + "r_infinity=0.5", sdirk + "real_interval<9",
                      sdirk + "alpha_degrees>=90",
                      f"--tableau-file {INPUTS}/short-decimals.txt --claim order=3",
                      f"--tableau-file {INPUTS}/heun3-double.txt --claim imaginary_interval=1.8"):
            self.assertEqual(self.verdict(words, status=1), "refuted", words)
        self.assertEqual(self.verdict("--tableau-file - --claim a_stable=true", status=1,
                                      input=self.printed("-p min-sr-flex")), "refuted")
        self.assertIn("digits as given, but not",
                      self.result(f"verify {sdirk}a_stable=false")["reason"])
