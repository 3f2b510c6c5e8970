"""What users of each release have must keep working. README.md says what the folders hold."""
import json
import re
from pathlib import Path

from support import BUILD, Case

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/commands.txt"))
EVIDENCE = ["proved", "numerical", "undecided"]
# Sentences, and measures of effort: only their kind is promised.
FREE = {"reason", "note", "summary", "warnings", "seconds", "screened", "tolerance"}
# These verbs compute in double precision, whose last bits depend on the processor.
INEXACT = {"contour", "grid", "solve"}


def extent(points):
    return [bound(point[axis] for point in points) for axis in (0, 1) for bound in (min, max)]


def commands(release):
    lines = (release / "commands.txt").read_text().splitlines()
    return [line.split() for line in lines if not line.startswith("#")]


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
                    new = iter(self.sdckit(old[2].split("sdckit ", 1)[1]).stdout.splitlines())
                    comment = old[0].split()[0] + " "
                    for line in old:
                        is_code = not line.lstrip().startswith(comment)
                        if is_code and not re.match(r"#(ifndef|define) SDCKIT_", line):
                            self.assertIn(line, new)

    def test_the_program_with_its_old_header_and_with_a_new_one(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.dir / "prefix")
        for release in RELEASES:
            command = (release / "tables.hpp").read_text().splitlines()[2].split("sdckit ", 1)[1]
            self.sdckit(command + " -o new_tables.hpp")
            self.call("cmake", "-S", release, "-B", release.name, "-G", "Ninja",
                      f"-DCMAKE_PREFIX_PATH={self.dir}/prefix",
                      f"-DALSO_INCLUDE={self.dir}/new_tables.hpp")
            self.call("cmake", "--build", release.name)
            for program in ("program", "program_with_both_headers"):
                self.assertEqual(self.call(f"{release.name}/{program}").stdout,
                                 (release / "program.txt").read_text())
