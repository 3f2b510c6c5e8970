"""Whatever sdckit prints of a method, `verify` accepts, and the readers take back."""
import csv
import io

from support import Case

FORMATS = ["--float float", "--float double", "--float long-double", "--float float128",
           "--digits 1", "--digits 2", "--digits 30"]
METHODS = ["-M 3 -p tuned-imex -K 3", "-M 2 -p min-sr-ns -K 3 --quad-type gauss", "--rk esdirk43",
           "-M 3 -p pic -K 2", "-M 2 -p ie --explicit ee -K 2", "-M 4 -p min-sr-flex -K 3",
           "-M 3 -p diag:0.104,0.333,0.481 -K 2", "-M 1 -p diag:1e-25 -K 2",
           "-M 1 -p diag:0.999999 -K 8"]


class OwnNumbers(Case):
    def rows(self, words, **options):
        printed = self.sdckit(words, "--format", "csv", **options).stdout
        return list(csv.DictReader(io.StringIO(printed)))

    def test_every_quantity_in_every_format(self):
        known = {row["name"] for row in self.results("list") if row["kind"] == "quantity"}
        seen = set()
        for method in METHODS:
            for number_format in FORMATS:
                words = f"{method} {number_format}"
                verbs = ["stability", "order"]
                # Its eigenvalues overflow float, which is an error.
                if "1e-25" not in method:
                    verbs.append("spectrum --worst" if "-M" in method else "spectrum")
                # For any other preconditioner, its -K would end the count.
                if "tuned" in method and number_format == "--float double":
                    verbs.append("convergence")
                printed = {key: text for verb in verbs for key, text in self.rows(
                    f"{verb} {words}")[0].items() if text and key in known}
                if "diag:" in method:
                    (row,) = self.rows(f"verify {words} --claim diagonal_1>0")
                    printed["diagonal_1"] = row["computed"]
                if "gauss" in method:
                    (row,) = self.rows("nilpotent -M 2 --quad-type gauss --counts-only")
                    printed |= {key: text for key, text in row.items() if key in known}
                seen |= set(printed)
                claims = "".join(f"{key},{text}\n" for key, text in printed.items())
                with self.subTest(words):
                    for row in self.rows("verify - " + words, input="quantity,claimed\n" + claims):
                        self.assertTrue(row["verdict"] == "holds" or "flows float" in row["reason"],
                                        row)
        self.assertEqual(known - seen, {"embedded_order"})

    def test_the_last_digit_of_a_double_and_no_more(self):
        words = "verify -M 3 -p tuned-imex --claim rho_stiff="
        for value in ("1.0118623485189064", f"{1.0118623485189064:.18e}"):
            self.assertEqual(self.result(words + value)["verdict"], "holds")
        for value in ("1.0118623485189066", "1.011862348518907", "1.01186236", "1.011863"):
            self.assertEqual(self.result(words + value, status=1)["verdict"], "refuted")

    def test_an_imex_table_keeps_its_explicit_part(self):
        self.write("own.txt", "0 0 0\n1/2 0 0\n1/4 1/2 0\n")
        for explicit in ("--explicit pic", "--explicit pic+ee", "--explicit-file own.txt"):
            method = "-M 3 -K 3 -p diag:1/8,1/4,1/2 " + explicit
            expected = self.result("order " + method)
            for options in ("-o t.json", "-o t.csv", "--layout padded -o t.json"):
                self.sdckit(f"coeffs {method} {options}")
                found = self.result("order --precond-file " + options.split()[-1])
                for key in ("explicit", "order", "explicit_order", "error_norm"):
                    self.assertEqual(found[key], expected[key], (explicit, options))
        self.assertEqual(self.result("order --precond-file t.json --explicit ee")["explicit"], "ee")
        self.assertIn("that of the file is not used",
                      self.sdckit("solve heat --steps 4 --precond-file t.json").stderr)
        self.sdckit(f"coeffs {method} --only QDelta -o t.json")
        self.refuses("order --precond-file t.json", "give --explicit-file too")
        self.sdckit("coeffs -M 2 --explicit ee -o t.json")
        edited = self.write("t.json", self.read("t.json").replace("0.6666666666666666", "0.5"))
        self.assertEqual(self.result("order --precond-file", edited)["explicit"], "custom")
