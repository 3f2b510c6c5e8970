"""What a person at a terminal sees."""
import fcntl
import os
import pty
import re
import struct
import subprocess
import termios
from collections import Counter

from support import SDCKIT, Case

COMMANDS = ["--help", "coeffs --help", "list", "stability -M 5", "stability -M 2..4 -K 1..9",
            "stability -p lu -p ie --explicit pic -M 2", "coeffs -M 7 -p lu --digits 25",
            "spectrum -M 2..4 -p lu -p min-sr-s", "order -M 2..3", "contour -M 2", "tableau -M 2",
            "solve lorenz --steps 20,40", "transfer -M 3 --to-nodes 2"]


def on_terminal(words, width):
    reader, writer = pty.openpty()
    fcntl.ioctl(writer, termios.TIOCSWINSZ, struct.pack("4H", 24, width, 0, 0))
    environment = {name: value for name, value in os.environ.items() if name != "COLUMNS"}
    with subprocess.Popen([SDCKIT, *words.split()], stdout=writer, stderr=subprocess.DEVNULL,
                          env=environment), open(reader, "rb", buffering=0) as screen:
        os.close(writer)
        text = b""
        try:
            while more := screen.read(65536):
                text += more
        except OSError:
            pass  # So Linux says that the other end has closed.
    return text.decode().replace("\r\n", "\n")


class Terminal(Case):
    def test_text_fits_and_loses_no_word(self):
        for words in COMMANDS:
            whole = self.sdckit(words).stdout
            for width in (60, 80):
                shown = on_terminal(words, width)
                self.assertLessEqual(max(map(len, shown.splitlines())), width, words)
                if not words.startswith("solve"):
                    self.assertFalse(Counter(whole.split()) - Counter(shown.split()), words)

    def test_data_and_pipes_stay_whole(self):
        words = "coeffs -M 9 --format json"
        self.assertEqual(on_terminal(words, 40), self.sdckit(words).stdout)
        piped = self.sdckit("stability", env={**os.environ, "COLUMNS": "40"}).stdout
        self.assertGreater(max(map(len, piped.splitlines())), 200)
        self.assertEqual(on_terminal("stability", 400), piped)

    def test_the_answer_comes_first(self):
        for words, answer in (("", r"L-stable \(proved\)$"),
                              ("-p lu", r"not A-stable, but A\(alpha\)-stable to 89\.\d+ degrees"),
                              ("--rk rk4", "not A-stable, and stable in no sector"),
                              ("-M 2 -p lu --explicit ee", r"explicit radius [\d.]+ \(proved\)")):
            self.assertRegex(self.sdckit("stability " + words).stdout.splitlines()[0], "^" + answer)
        verdicts = Counter(each["verdict"] for each in self.results("verify --paper", status=1))
        lines = on_terminal("verify --paper", 80).splitlines()
        self.assertLessEqual(max(map(len, lines)), 80)
        self.assertRegex(lines[0], f"^{verdicts.total()} claims: .*refuted {verdicts['refuted']}")
        self.assertEqual(sum(line.startswith("refuted (") for line in lines), verdicts["refuted"])

    def test_a_repeated_pole_is_written_once(self):
        poles = self.sdckit("stability").stdout.split("poles\n")[1]
        self.assertEqual(re.findall(r"\((\d) times\)", poles), list("3334"))
        self.assertEqual(len(poles.splitlines()), 4)

    def test_help_is_grouped(self):
        text = self.sdckit("help coeffs").stdout
        self.assertEqual(text, self.sdckit("coeffs --help").stdout)
        self.assertEqual(re.findall("^(.*):$", text, re.M), [
            "Options of coeffs", "The method", "Your own numbers", "Output", "Example"])
        self.refuses("help coefs", "did you mean 'coeffs'")

    def test_hints(self):
        for words, hint in (("-M 2-8", "write '2..8'"), ("-K 1,3:5", "write '3..5'"),
                            ("-p min-sr-s,lu", "'-p min-sr-s -p lu'"),
                            ("-p lu,divisors:1,2", "'-p lu -p divisors:1,2'"),
                            ("--rk rk4,heun", "'--rk rk4 --rk heun'")):
            self.refuses("order " + words, hint)

    def test_far_more_threads_than_cores(self):
        for words in ("coeffs -M 2..40 --float double --quiet", "grid --size 30,300",
                      "contour -M 6"):
            self.assertEqual(self.sdckit(words, "--threads", 1000).stdout,
                             self.sdckit(words, "--threads", 1).stdout)
