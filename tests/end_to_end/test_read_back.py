"""What sdckit wrote stands, when it is read back, for the method that it was written for."""
import json
import re

from support import Case

FORMATS = "json csv txt hpp h f90 py jl tex".split()


class OwnFiles(Case):
    def test_they_carry_their_method(self):
        for name in ("t.json", "t.csv"):
            for layout in ("plain", "padded"):
                words = "--quad-type lobatto --node-type equid -M 3 -K 2 -p min-sr-flex"
                self.sdckit(f"coeffs {words} --layout {layout} -o {name}")
                found = self.result(f"stability --precond-file {name}")
                self.assertEqual(found, self.result("stability " + words))
            for option in ("-M 4", "--quad-type gauss", "--node-type all"):
                self.refuses(f"order --precond-file {name} {option}", option.split()[0])
            self.refuses(f"order --precond-file {name} --node-file -", "--node-file",
                         input="0 0.4 1")

    def test_a_constant_preconditioner_serves_every_K(self):
        self.sdckit("coeffs --quad-type gauss -o t.json")
        found = self.result("spectrum --precond-file t.json")
        self.assertEqual((found["quad_type"], found["stiff_index"]), ("gauss", 4))
        self.assertEqual(self.result("order --precond-file t.json")["sweeps"], 4)
        self.assertEqual(self.result("order --precond-file t.json -K 6")["sweeps"], 6)
        self.sdckit("coeffs -K 1 -o t.json")
        self.assertEqual(self.result("order --precond-file t.json")["sweeps"], 1)

    def test_a_users_nodes_and_other_intervals(self):
        self.sdckit("coeffs --node-file - -p lu -o t.json", input="0.2 0.6 1")
        self.assertEqual(self.result("coeffs --precond-file t.json")["nodes"], [0.2, 0.6, 1])
        for name in ("t.json", "t.csv"):
            self.sdckit(f"coeffs --interval 0,0.5 -o {name}")
            for option in ("--node-file", "--precond-file"):
                self.refuses(f"order {option} {name}", "--interval")

    def test_a_design_carries_its_method(self):
        for name in ("d.json", "d.csv", "d.txt"):
            self.sdckit(f"design -M 3 -K 2 --node-type equid --require l-stable -o {name}")
            found = self.result(f"stability --precond-file {name}")
            self.assertEqual([found[key] for key in ("node_type", "M", "sweeps", "l_stable")],
                             ["equid", 3, 2, True])
            self.refuses(f"stability --precond-file {name} -K 3", "-K")

    def test_a_design_keeps_its_start(self):
        for name in ("d.json", "d.csv", "d.txt"):
            self.sdckit("design -M 3 --minimize sweeps --start zero --spectrum real --largest-z 3 "
                        f"--starts 2 -o {name}")
            found = self.result(f"order --precond-file {name}")
            self.assertEqual((found["start"], found["order"]), ("zero", 2))
            self.refuses(f"order --precond-file {name} --start copy", "a start from zero")
        self.assertEqual(self.result("solve dahlquist --steps 8 --precond-file d.json")["start"],
                         "zero")
        self.refuses("solve dahlquist --precond-file d.json --start evaluate", "from zero")


class NamedTables(Case):
    def test_every_format_gives_the_sweeps_past_its_own(self):
        by_name = self.result("convergence -M 3 -p min-sr-flex --spectrum real")
        self.assertEqual(by_name["sweeps_needed"], 13)
        for extension in FORMATS:
            self.sdckit(f"coeffs -M 3 -p min-sr-flex -o t.{extension}")
            found = self.result(f"convergence --spectrum real --precond-file t.{extension}")
            self.assertEqual(found, by_name, extension)

    def test_every_number_type_gives_the_verdicts_of_the_method(self):
        for method in ("-M 4", "-M 3 -p lu --explicit ee", "-M 4 -p tuned -K 5"):
            by_name = self.result("stability " + method)
            for numbers in ("", "--float float", "--float float128", "--digits 2", "--digits 50"):
                for name in ("t.json", "t.csv"):
                    self.sdckit(f"coeffs {method} {numbers} -o {name}")
                    self.assertEqual(self.result("stability --precond-file", name), by_name,
                                     (method, numbers, name))

    def test_a_table_that_pandas_or_a_spreadsheet_saved_again(self):
        method = "-M 3 --quad-type gauss -p min-sr-flex"
        header, *rows = self.sdckit(f"coeffs {method} --format csv").stdout.splitlines()
        with_points = [re.sub(r"(?<=,)(\d)(?=,)", r"\1.0", row) for row in rows]
        text = "\n".join([header.replace("_", " ").title(), *with_points])
        self.assertEqual(self.result("order --precond-file -", input=text),
                         self.result("order " + method))

    def test_input_digits_give_the_digits(self):
        self.sdckit("coeffs -M 4 -o t.json")
        self.assertTrue(self.result("stability --precond-file t.json")["l_stable"])
        found = self.result("stability --precond-file t.json --input-digits 0")
        self.assertEqual((found["precond"], found["l_stable"]), ("custom", False))

    def test_a_changed_entry_makes_it_the_users_own(self):
        for key, factor in (("QDelta", 1 + 1e-12), ("QDelta", 1.1), ("QDelta_later", 1 + 1e-12)):
            table = json.loads(self.sdckit("coeffs -M 3 -p min-sr-flex --format json").stdout)
            table["results"][0][key][0][1][1] *= factor
            found = self.result("coeffs --precond-file - -K 4", input=json.dumps(table))
            self.assertEqual(found["precond"], "custom")
            self.assertEqual(found["QDelta"],
                             table["results"][0]["QDelta"] + table["results"][0]["QDelta_later"])

    def test_digits_never_repeat_a_sweep_that_the_method_does_not(self):
        digits = "--input-digits 0 --precond-file"
        for name in ("t.json", "t.h", "t.f90", "t.py", "t.jl", "t.hpp"):
            self.sdckit(f"coeffs -M 3 -p min-sr-flex -o {name}")
            found = self.result(f"convergence --spectrum real {digits} {name}")
            self.assertEqual((found["precond"], found["sweeps_needed"]), ("custom", 13), name)
        for words, name in (("-p min-sr-flex", "t.csv"), ("-p jumper", "t.json")):
            self.sdckit(f"coeffs -M 3 {words} -o {name}")
            self.assertEqual(self.result(f"order {digits} {name}")["sweeps"], 3)
            self.refuses(f"order {digits} {name} -K 4", "-K")
            self.refuses(f"convergence {digits} {name}", "need the later ones")
            self.refuses(f"verify --claim sweeps_needed=13 {digits} {name}", "need the later ones")

    def test_a_tableau_has_the_stability_of_its_method(self):
        for method in ("-M 3", "--rk esdirk43", "-M 3 -K 4 --start zero -p lu --explicit ee"):
            for name in ("t.json", "t.csv", "t.txt"):
                self.sdckit(f"tableau {method} -o {name}")
                self.assertEqual(self.result("stability --tableau-file", name),
                                 self.result("stability " + method), (method, name))
        table = json.loads(self.sdckit("tableau --rk esdirk43 --format json").stdout)
        table["results"][0]["b"][0] += 1e-9
        self.assertEqual(self.result("stability --tableau-file -", input=json.dumps(table))["rk"],
                         "custom")
