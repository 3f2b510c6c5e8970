import csv
import io
import os
import pty
import resource
import subprocess
from fractions import Fraction

import numpy as np

from support import SDCKIT, Case


class Coeffs(Case):
    def test_json_has_the_keys_and_shapes_of_the_contract(self):
        result = self.result("coeffs -M 3 -p MIN_SR_FLEX")
        self.assertEqual([result[key] for key in ("node_type", "quad_type", "M", "precond")],
                         ["legendre", "radau-right", 3, "min-sr-flex"])
        shapes = {"nodes": (3,), "weights": (3,), "end_interpolation": (3,), "dtau": (3,),
                  "Q": (3, 3), "S": (3, 3), "QDelta": (3, 3, 3), "SDelta": (3, 3, 3)}
        for key, shape in shapes.items():
            self.assertEqual(np.shape(result[key]), shape)
        self.assertEqual((result["sweeps"], result["collocation_order"]), (3, 5))
        self.assertEqual(np.shape(self.result("coeffs -M 3")["QDelta"]), (1, 3, 3))

    def test_numbers_read_back_to_the_same_bits(self):
        def node(option):
            return self.result("coeffs -M 2 " + option)["nodes"][0]
        self.assertEqual(node(""), 1 / 3)
        self.assertEqual(node("--float float"), float(np.float32(1) / np.float32(3)))
        self.assertEqual(np.longdouble(node("--float long-double")), np.longdouble(1) / 3)
        self.assertLess(abs(Fraction(node("--float float128")) - Fraction(1, 3)), 2.0 ** -115)
        self.assertEqual(node("--digits 60"), "0." + "3" * 60)

    def test_csv_holds_the_values_of_the_json(self):
        rows = list(csv.DictReader(io.StringIO(
            self.sdckit("coeffs -p divisors:1,2 --format csv").stdout)))
        q_delta = np.full((4, 4, 4), np.nan)
        for row in (row for row in rows if row["quantity"] == "QDelta"):
            self.assertEqual(row["precond"], "divisors:1,2")
            q_delta[tuple(int(row[key]) - 1 for key in ("sweep", "row", "column"))] = row["value"]
        self.assertEqual(q_delta.tolist(), self.result("coeffs -p divisors:1,2")["QDelta"])

    def test_a_batch_names_what_cannot_exist(self):
        done = self.sdckit("coeffs -M 1..2,5 --quad-type all --node-type equid,CHEBY_1 -p ie -p ee")
        self.assertEqual(done.stdout.count("(double)"), 2 * 2 * (12 - 2))
        self.assertEqual(done.stdout.count("No result for"), 2 * 2 * 2)
        self.assertIn("lobatto nodes need M >= 2", done.stderr)
        self.assertEqual(self.sdckit("coeffs -M 1,2 --quad-type lobatto --quiet").stderr, "")

    def test_bad_requests_leave_the_output_as_it_was(self):
        self.write("kept.hpp", "kept")
        for words, cause in [
                ("-M 0", "at least 1"), ("-M 1000000000", "limit of 256"),
                ("-M 1 --quad-type lobatto", "M >= 2"), ("-M 7 -p vdhs", "M = 3, 4"),
                ("--namespace 9lives", "not an identifier"), ("--namespace class", "identifier"),
                ("--namespace a::", "not an identifier"), ("-M 5..3", "empty"),
                ("-M 4.5", "whole number"), ("-K 513", "limit of 512"),
                ("--digits 10001", "limit of 10000"), ("--digits 5 --float float", "combined"),
                ("--quad-type lobato", "did you mean 'lobatto'"), ("--interval 1", "2 numbers"),
                ("--nodez 3", "did you mean '--nodes'"), ("-M 2 -M 3", "more than once"),
                ("-M 200..256 --digits 10000", "limit of 2 GB"),
                ("--interval 0,1e39 --float float", "overflows float")]:
            with self.subTest(words):
                self.refuses(f"coeffs {words} -o kept.hpp", cause)
        self.refuses("coefs", "did you mean 'coeffs'")
        self.assertEqual(os.listdir(self.dir), ["kept.hpp"])
        self.assertEqual(self.read("kept.hpp"), "kept")

    def test_an_unwritable_output_and_a_full_disk(self):
        self.refuses("coeffs -o missing/table.hpp", "No such file or directory")
        self.refuses("coeffs -o .", "Is a directory")
        self.refuses("coeffs -o /dev/full", "No space left on device")
        self.write("kept.hpp", "kept")
        self.refuses("coeffs -M 2..9 -o kept.hpp", "cannot write 'kept.hpp'",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)))
        self.assertEqual(os.listdir(self.dir), ["kept.hpp"])
        self.assertEqual(self.read("kept.hpp"), "kept")
        done = self.call("sh", "-c", f"'{SDCKIT}' coeffs >/dev/full", status=2)
        self.assertIn("standard output", done.stderr)

    def test_replacing_a_file_keeps_its_link_and_mode(self):
        self.write("real.json", "old").chmod(0o640)
        (self.dir / "link.json").symlink_to("real.json")
        self.sdckit("coeffs -o link.json")
        self.assertTrue((self.dir / "link.json").is_symlink())
        self.assertEqual((self.dir / "real.json").stat().st_mode & 0o777, 0o640)
        self.assertIn('"schema"', self.read("real.json"))

    def test_long_work_shows_progress_on_a_terminal(self):
        screen, terminal = pty.openpty()
        with subprocess.Popen([SDCKIT, "coeffs", "-M", "256"], stderr=terminal,
                              stdout=subprocess.DEVNULL) as process:
            os.close(terminal)
            shown = os.read(screen, 999).decode()
            # On a busy machine, the first second may pass before the solver starts.
            while shown.endswith("K = 1"):
                shown = os.read(screen, 999).decode()
            process.kill()
        os.close(screen)
        self.assertRegex(shown, r"\[0/1, \d+ s\] MIN-SR-S")

    def test_list_names_what_the_options_take(self):
        entries = self.results("list")
        kinds = [entry["kind"] for entry in entries]
        self.assertEqual(kinds.count("node-type") * kinds.count("quad-type"), 24)
        for entry in (entry for entry in entries if entry["kind"] == "precond"):
            for alias in entry["aliases"]:
                self.assertEqual(self.result("coeffs -p " + alias.upper())["precond"],
                                 entry["name"])
