"""Messages give advice that can be followed, and nothing happens in silence."""
import os
import re
import resource
import shlex
import signal
import subprocess
import time

from support import SANITIZED, SDCKIT, Case


class Messages(Case):
    def message(self, words, status=0):
        return self.sdckit(words, status=status).stderr

    def test_every_command_in_a_message_runs(self):
        self.write("FILE", "0.25 0.5 1\n")
        commands = []
        for options in ("-M 2", "-M 10 -K 1", "-M 11", "-M 12", "-M 2 -K 16", "-M 4 -K 17",
                        "-M 10 -K 13", "-M 3 --quad-type lobatto", "--node-file FILE",
                        "-M 2 --node-type equid --quad-type gauss"):
            for precond in ("tuned", "tuned-imex"):
                text = self.message(f"stability -p {precond} {options}", 2)
                found = re.findall("sdckit (design .*)", text)
                self.assertTrue(found or "take min-sr-s or lu" in text, text)
                commands += found
        self.assertEqual(len(commands), 13)
        for command in commands:
            # The request is checked before the output is, so a search need not start.
            if "-M 10" in command:
                self.refuses(command + " --time-limit 0", "the time limit must be positive")
                continue
            done = subprocess.run([SDCKIT, *command.split(), "--time-limit", "0.1"], cwd=self.dir,
                                  capture_output=True, text=True)
            self.assertIn(done.returncode, (0, 1), done.stderr)
            self.assertIn("screened", done.stdout)
        for words in ("", "solve"):
            (command,) = re.findall("'sdckit (.*?)'", self.message(words, 2))
            self.sdckit(command)

    def test_every_option_in_a_message_cures_it(self):
        for words, status, pattern, cured in (
                ("coeffs -M 22", 0, "; (--.*) is wide enough", "coeffs -M 22"),
                ("coeffs -M 24", 2, "; (--.*) is wide enough", "coeffs -M 24"),
                ("coeffs -M 40", 2, "; (--.*) is wide enough", "coeffs -M 40"),
                ("contour -M 9", 0, r"; (--window \S+) shows", "contour -M 9"),
                ("coeffs --digits 40 -o t.f90", 2, "use (--.*)", "coeffs -o t.f90"),
                ("coeffs -p lu,ie", 2, "as in '(.*)'", "coeffs"),
                ("coeffs -M 2-4", 2, "write '(.*)'", "coeffs -M"),
                ("coeffs -p lu+tuned", 2, "as in (.*)", "coeffs -p"),
                ("order --quad-type gauss --update last-node", 2, r"use (\w+)",
                 "order --quad-type gauss --update")):
            (advice,) = re.findall(pattern, self.message(words, status))
            self.assertEqual(self.sdckit(cured, *shlex.split(advice)).stderr, "", words)

    def test_whole_numbers_and_number_types_as_people_write_them(self):
        found = self.result("solve heat -M 2 --grid-points 1e2 --steps 2.5E+1")
        self.assertEqual((found["steps"], found["error"]),
                         (25, self.result("solve heat -M 2 --grid-points 100 --steps 25")["error"]))
        for text in ("2.55e1", "1e-1", "e1", ".e1", "1e", "1e99"):
            self.refuses("solve heat --steps " + text, "must be a whole number")
        self.refuses("solve heat --grid-points 1e8", "exceeds the limit of 10000000")
        for alias, name in (("float32", "float"), ("Float64", "double")):
            self.assertEqual(self.result("coeffs --float " + alias),
                             self.result("coeffs --float " + name))
        self.refuses("coeffs --float float16", "choose from float (float32), double (float64)")

    def test_an_option_without_effect_gets_a_note(self):
        for key, idle, effective in (
                ("--residual-tolerance 1e-3", "solve lorenz --steps 50 --rk rk4",
                 "solve lorenz --steps 50 --compare rk4"),
                ("--against cost", "solve heat --steps 4", "solve heat --steps 4 --plot a.svg"),
                ("--newton-tolerance 1e-9", "solve heat --steps 4", "solve kaps --steps 4"),
                ("--input-digits 5", "order -M 2", "order -M 2 -p diag:0.258418,0.644949"),
                ("--warm-start power-law", "coeffs -p lu", "coeffs -p min-sr-flex"),
                ("--solver proved", "coeffs -p lu", "coeffs"),
                ("--namespace mine", "coeffs -o t.py", "coeffs -o t.h"),
                ("--update quadrature", "spectrum", "order"),
                ("--nodes 3", "list", "order")):
            self.assertRegex(self.message(f"{idle} {key}"),
                             f"^sdckit: note: {key.split()[0]} has no effect")
            self.assertEqual(self.message(f"{effective} {key}"), "")

    def test_the_answer_no_is_never_silent(self):
        self.assertRegex(self.message("solve lorenz -p min-sr-ns -K 1..5 -o f.pdf", 1),
                         r"\d+ of 45 runs failed; the first is lorenz in 2 steps")
        self.assertIn("1 of 2 claims",
                      self.message("verify --claim order=4 --claim order=5 -o v.csv", 1))

    def test_a_tuned_sequence_with_another_k(self):
        for verb in ("order", "verify --claim order>=1"):
            text = self.message(verb + " -M 5 -K 6 -p tuned-5")
            self.assertRegex(text, "^sdckit: warning: tuned-5 is made for K = 5.*unstable[^\n]*\n$")
        self.assertEqual(self.message("coeffs -M 5 -p tuned-5 -o t.json"), "")
        self.assertIn("tuned-5 is made for K = 5", self.message("order --precond-file t.json -K 4"))

    def test_one_map_for_one_name(self):
        for precond, sweeps in (("tuned-5", "1..7"), ("tuned", "3..5")):
            lines = self.sdckit(f"stability -M 5 -p {precond} -K {sweeps}").stdout.splitlines()
            self.assertEqual(lines[0], f"legendre radau-right, {precond}, last-node")
            self.assertEqual((len(lines), len(lines[2].split())), (5, len(lines[1].split()) + 1))

    def test_a_request_past_a_limit_is_refused_before_any_work(self):
        def with_little_time():
            resource.setrlimit(resource.RLIMIT_CPU, (3, 3))
        for words, cause in (("coeffs -M 256 --with eigen", "exceeds the limit of 48"),
                             ("coeffs -M 256 --namespace size -o t.f90", "Fortran module"),
                             ("solve lorenz,kapz --steps 100000000", "did you mean 'kaps'")):
            self.refuses(words, cause, preexec_fn=with_little_time)

    def test_a_picture_and_data_in_one_file(self):
        (self.dir / "folder").mkdir()
        (self.dir / "link.svg").symlink_to("a.svg")
        for name in ("./a.svg", "folder/../a.svg", self.dir / "a.svg", "link.svg"):
            self.refuses("stability --format csv -o a.svg --plot", "name the same file", name)
        done = self.call("bash", "-c", f"{SDCKIT} stability --plot b.svg > b.svg", status=2)
        self.assertIn("standard output", done.stderr)

    def test_a_signal_leaves_no_temporary_file(self):
        self.write("big.csv", "old")
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            with subprocess.Popen([SDCKIT, *"grid -M 1 --size 3000,3000 -o big.csv".split()],
                                  cwd=self.dir,
                                  preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as run:
                while run.poll() is None and not self.is_writing():
                    time.sleep(0.002)
                run.send_signal(number)
            self.assertEqual((run.returncode, os.listdir(self.dir)), (-number, ["big.csv"]))
            self.assertEqual(self.read("big.csv"), "old")

    def is_writing(self):
        try:
            return any(path.stat().st_size for path in self.dir.glob(".sdckit-*"))
        except FileNotFoundError:
            return False

    def test_lack_of_memory_inside_the_arithmetic(self):
        if SANITIZED:
            self.skipTest("the sanitizers need a large address space")
        self.refuses("coeffs -M 256 -p lu --digits 5000 -o t.json", "sdckit: error: out of memory",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (120_000_000,) * 2))
        self.assertEqual(os.listdir(self.dir), [])
