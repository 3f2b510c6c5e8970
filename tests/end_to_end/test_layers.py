import re
from collections import Counter

from support import ROOT, Case

LIBRARY = ROOT / "lib/sdckit"
LAYERS = ["support", "number", "collocation", "precondition", "analysis", "analysis/spectrum",
          "analysis/stability", "analysis/order", "analysis/region", "analysis/claims", "design",
          "sweep", "experiment", "input", "output", "output/code", "output/plot"]


def folders_included_by(path):
    return set(re.findall(r'#include ["<]sdckit/([\w/]+)/', path.read_text()))


class Layers(Case):
    def test_a_folder_includes_only_from_those_before_it(self):
        files = list(LIBRARY.glob("*/**/*.?pp"))
        self.assertEqual({path.parent for path in files}, {LIBRARY / layer for layer in LAYERS})
        for path in files:
            layer = path.parent.relative_to(LIBRARY).as_posix()
            allowed = LAYERS[:LAYERS.index(layer) + 1]
            self.assertLessEqual(folders_included_by(path), set(allowed), path)
            if layer == "sweep":
                self.assertNotRegex(path.read_text(), r'#include ["<]sdckit/(?!sweep/)')

    def test_public_headers_hold_no_internals(self):
        for path in LIBRARY.glob("*.hpp"):
            self.assertLessEqual(folders_included_by(path), {"sweep"}, path)
            self.assertNotRegex(path.read_text(), r"flint|arb\.h|fmt/|detail")

    def test_no_two_headers_define_a_type_of_one_name(self):
        """The linker would silently mix their inline members."""
        names = Counter(name for path in LIBRARY.glob("*/**/*.hpp") if path.parent.name != "sweep"
                        for name in re.findall(r"^(?:struct|class|enum class) (\w+)[^;\n]*{",
                                               path.read_text(), re.MULTILINE))
        self.assertIn("Scheme", names)
        self.assertEqual([name for name, count in names.items() if count > 1], [])

    def test_no_source_takes_format_from_the_core_of_fmt(self):
        """From fmt 12 on, that header lacks fmt::format."""
        for folder in ("lib", "tools"):
            for path in (ROOT / folder).glob("**/*.?pp"):
                self.assertNotIn("<fmt/core.h>", path.read_text(), path)
