import os

from support import ROOT, SDCKIT, Case


class Tables(Case):
    def test_the_committed_tables_are_current(self):
        self.call(ROOT / "tools/make-tables", self.dir,
                  env={**os.environ, "SDCKIT": SDCKIT, "SDCKIT_NILPOTENT_NODES": "6"})
        self.call("diff", "--recursive", "--brief", "--exclude=README.md",
                  "--exclude=design_claims.csv", "--exclude=nilpotent_counts.csv", self.dir,
                  ROOT / "tables")
        counts = (ROOT / "tables/nilpotent_counts.csv").read_text().splitlines()
        self.assertEqual(self.read("nilpotent_counts.csv").splitlines(),
                         [row for row in counts if row.split(",")[2] not in ("7", "8")])
        self.assertEqual(len(self.read("min_sr_s.csv").splitlines()), 1 + 24 * 528 - 12)

    def test_the_designs_are_proved(self):
        claims = self.results("verify", ROOT / "tables/design_claims.csv")
        self.assertEqual({(row["verdict"], row["evidence"]) for row in claims},
                         {("holds", "proved")})

        def methods(quantity):
            return {(row["M"], row["precond"]) for row in claims
                    if row["quantity"] == quantity and row["computed"] is True}
        self.assertEqual({size for size, _ in methods("l_stable") & methods("stiff_nilpotent")},
                         set(range(2, 9)))

    def test_the_header_compiles(self):
        source = """
            #include <cstdio>
            #include <sdckit/legendre_tables.hpp>
            using namespace sdckit::tables;
            int main() { std::printf("%d", Table<12, precond::ee, QuadType::gauss>::order); }"""
        for compiler in ("g++", "clang++"):
            self.assertEqual(self.run_cpp(source, f"-I{ROOT}/tables", compiler=compiler), "24")
