import os

from support import ROOT, SDCKIT, Case


class Tables(Case):
    def test_the_committed_tables_are_current(self):
        self.call(ROOT / "tools/make-tables", self.dir, env={**os.environ, "SDCKIT": SDCKIT})
        self.call("diff", "--recursive", "--brief", "--exclude=README.md", self.dir,
                  ROOT / "tables")
        self.assertEqual(len(self.read("min_sr_s.csv").splitlines()), 1 + 24 * 528 - 12)

    def test_the_header_compiles(self):
        source = """
            #include <cstdio>
            #include <sdckit/legendre_tables.hpp>
            using namespace sdckit::tables;
            int main() { std::printf("%d", Table<12, precond::ee, QuadType::gauss>::order); }"""
        for compiler in ("g++", "clang++"):
            self.assertEqual(self.run_cpp(source, f"-I{ROOT}/tables", compiler=compiler), "24")
