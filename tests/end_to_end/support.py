"""What the end-to-end tests share."""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SDCKIT_BUILD", ROOT / "build"))
SDCKIT = str(BUILD / "sdckit")
SANITIZED = "SDCKIT_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
# A user without root may lack these. A test that needs one is then skipped.
OPTIONAL = {"clang", "clang++", "groff", "nvcc", "pdfinfo", "pdflatex", "pdftohtml", "pdftotext"}
only_in_full_run = unittest.skipUnless(os.environ.get("SDCKIT_FULL_TESTS"),
                                       "it is slow, and left to .ci/release")


def nearest(text, bits):
    value = Fraction(text)
    scale = Fraction(1)
    while value and abs(value) * scale < 2 ** (bits - 1):
        scale *= 2
    return round(value * scale) / scale


class Case(unittest.TestCase):
    """A test that runs in a folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.dir = Path(folder.name)

    def require(self, program):
        if not shutil.which(program):
            self.skipTest(f"{program} is not on the PATH")

    def call(self, *command, status=0, **options):
        options.setdefault("cwd", self.dir)
        if command[0] in OPTIONAL:
            self.require(command[0])
        done = subprocess.run([str(word) for word in command], capture_output=True,
                              encoding="utf-8", errors="replace", **options)
        if "pictures need gnuplot" in done.stderr + done.stdout:
            self.require("gnuplot")
        self.assertEqual(done.returncode, status,
                         f"{command}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}")
        return done

    def sdckit(self, words, *more, **options):
        """`words` is split at spaces; `more` is passed as it is."""
        return self.call(SDCKIT, *words.split(), *more, **options)

    def results(self, words, *more, **options):
        document = json.loads(self.sdckit(words, *more, "--format", "json", **options).stdout)
        self.assertEqual(document["schema"], 1)
        return document["results"]

    def result(self, words, *more, **options):
        (only,) = self.results(words, *more, **options)
        return only

    def refuses(self, words, cause, *more, **options):
        done = self.sdckit(words, *more, status=2, **options)
        self.assertEqual(done.stdout, "")
        self.assertEqual(len(done.stderr.splitlines()), 1, done.stderr)
        self.assertIn(cause, done.stderr)

    def write(self, name, content):
        path = self.dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def read(self, name):
        return (self.dir / name).read_text()

    def run_cpp(self, source, *flags, compiler="g++"):
        self.write("main.cpp", source)
        self.call(compiler, "-std=c++17", *STRICT, "main.cpp", *flags, "-o", "main")
        return self.call("./main").stdout

    def run_julia(self, source, *arguments):
        """Skips the test where Julia is not installed, since Debian 12 has no package."""
        self.require("julia")
        self.write("main.jl", source)
        done = self.call("julia", "--startup-file=no", "--depwarn=error", "--compile=min",
                         "main.jl", *arguments)
        self.assertEqual(done.stderr, "")
        return done.stdout
