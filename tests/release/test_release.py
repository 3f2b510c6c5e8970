"""What users of each release have must keep working. README.md says what the folders hold."""
import json
import re
import shutil
import sys
from pathlib import Path

from support import BUILD, Case

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/commands.txt"))
EVIDENCE = ["proved", "numerical", "undecided"]
# Sentences, and measures of effort: only their kind is promised.
FREE = {"reason", "note", "summary", "warnings", "seconds", "screened", "tolerance"}
# These verbs compute in double precision, whose last bits depend on the processor.
INEXACT = {"contour", "grid", "solve"}
# Lines of generated code that a later release corrected: the old text, and the new.
CORRECTED = [(re.compile(r" stop ('sdckit: .*')$"), r" call sdckit_fail(\1)")]  # It had status 0.


def extent(points):
    return [bound(point[axis] for point in points) for axis in (0, 1) for bound in (min, max)]


def commands(release):
    lines = (release / "commands.txt").read_text().splitlines()
    return [line.split() for line in lines if not line.startswith("#")]


def command_of(generated):
    return generated.read_text().splitlines()[2].split("sdckit ", 1)[1]


class Release(Case):
    def assert_keeps(self, old, new, path, slack):
        """`new` holds all of `old`. It may have more keys, and stronger evidence."""
        key = path[-1]
        if key in FREE:
            self.assertEqual(old is None, new is None, path)
        elif key in ("evidence", "value_evidence") and old is not None:
            self.assertLessEqual(EVIDENCE.index(new), EVIDENCE.index(old), path)
        elif key == "points":
            for was, now in zip(extent(old), extent(new)):
                self.assertAlmostEqual(was, now, delta=0.01, msg=path)
        elif isinstance(old, dict):
            for name, value in old.items():
                self.assertIn(name, new, path)
                self.assert_keeps(value, new[name], [*path, name], slack)
        elif isinstance(old, list):
            self.assertEqual(len(old), len(new), path)
            for index, (was, now) in enumerate(zip(old, new)):
                self.assert_keeps(was, now, [*path, index], slack)
        elif slack and isinstance(old, float):
            self.assertAlmostEqual(old, new, delta=slack * abs(old), msg=path)
        else:
            self.assertEqual((old, isinstance(old, bool)), (new, isinstance(new, bool)), path)

    def test_commands_and_stored_files(self):
        self.assertTrue(RELEASES)
        for release in RELEASES:
            for name, status, verb, *words in commands(release):
                with self.subTest(release=release.name, command=name):
                    old = json.loads((release / "results" / f"{name}.json").read_text())
                    new = json.loads(self.sdckit(verb, *words, "--format", "json",
                                                 status=int(status), cwd=release / "files").stdout)
                    if verb == "list":
                        entries = {(row["kind"], row["name"]): row for row in new["results"]}
                        new["results"] = [entries[row["kind"], row["name"]]
                                          for row in old["results"]]
                    self.assert_keeps(old, new, [name], 1e-6 if verb in INEXACT else 0)

    def test_every_option_remains(self):
        for release in RELEASES:
            for line in (release / "options.txt").read_text().splitlines():
                verb, *options = line.split()
                offered = re.findall(r"--?[\w-]+", self.sdckit(f"{verb} --help").stdout)
                self.assertLessEqual(set(options), set(offered), verb)

    def test_generated_code_keeps_its_names_and_values(self):
        for release in RELEASES:
            for stored in release.glob("code/*"):
                with self.subTest(stored.name):
                    old = stored.read_text().splitlines()
                    new = iter(self.sdckit(command_of(stored)).stdout.splitlines())
                    comment = old[0].split()[0] + " "
                    for line in old:
                        is_code = not line.lstrip().startswith(comment)
                        if is_code and not re.match(r"#(ifndef|define) SDCKIT_", line):
                            for wrong, right in CORRECTED:
                                line = wrong.sub(right, line)
                            self.assertIn(line, new)

    def test_the_program_with_its_old_header_and_with_a_new_one(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.dir / "prefix")
        for release in RELEASES:
            self.sdckit(command_of(release / "tables.hpp") + " -o new_tables.hpp")
            self.call("cmake", "-S", release, "-B", release.name, "-G", "Ninja",
                      f"-DCMAKE_PREFIX_PATH={self.dir}/prefix",
                      f"-DALSO_INCLUDE={self.dir}/new_tables.hpp")
            self.call("cmake", "--build", release.name)
            for program in ("program", "program_with_both_headers"):
                self.assertEqual(self.call(f"{release.name}/{program}").stdout,
                                 (release / "program.txt").read_text())

    def test_the_python_program(self):
        if not (BUILD / "python").exists():
            self.skipTest("built without SDCKIT_PYTHON")
        programs = [path for release in RELEASES for path in release.glob("program.py")]
        self.assertTrue(programs)
        for program in programs:
            printed = self.call(sys.executable, "-B", program, cwd=program.parent).stdout
            self.assertEqual(printed, (program.parent / "program.py.txt").read_text())

    def run_user(self, program):
        if program.suffix == ".jl":
            return self.run_julia(program.read_text())
        shutil.copy(program, self.dir)
        if program.suffix == ".py":
            return self.call(sys.executable, "-B", program.name).stdout
        compiler = {".c": "gcc -std=c99", ".f90": "gfortran -std=f2003 tables.f90"}[program.suffix]
        self.call(*compiler.split(), "-Wall", "-Werror", program.name, "-o", "main")
        return self.call("./main").stdout

    def test_users_of_generated_code_with_that_code_made_anew(self):
        outputs = [path for release in RELEASES for path in release.glob("users/*.txt")]
        self.assertTrue(outputs)
        for output in outputs:
            program = output.with_suffix("")
            with self.subTest(program.name):
                suffix = ".h" if program.suffix == ".c" else program.suffix
                stored = program.parents[1] / "code" / f"tables{suffix}"
                self.sdckit(command_of(stored), "-o", stored.name)
                self.assertEqual(self.run_user(program), output.read_text())
