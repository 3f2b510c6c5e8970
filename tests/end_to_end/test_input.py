"""Files are read as their authors meant them, or refused with the cause."""
from support import ROOT, Case

DATA = ROOT / "tests/data"


class Files(Case):
    def setUp(self):
        super().setUp()
        for path in (DATA / "inputs").iterdir():
            (self.dir / path.name).symlink_to(path)

    def tableau(self, text):
        found = self.result("tableau --tableau-file -", input=text)
        return found["A"], found["b"]

    def test_forms_of_a_tableau(self):
        for names, order in (("one-stage embedded box-drawing latex title-with-number", 2),
                             ("c-declaration lobatto-iiib", 2), ("sqrt", 4), ("numpy-wrapped", 13),
                             ("blank-zeros indexed narrow-A", 3)):
            for name in names.split():
                self.assertEqual(self.result(f"order --tableau-file {name}.txt")["order"], order)
        self.assertEqual(self.result("order --tableau-file embedded.txt")["embedded_order"], 1)
        self.sdckit("verify --tableau-file embedded.txt --claim embedded_order=1")
        self.assertTrue(self.result("stability --tableau-file sqrt.txt")["a_stable"])

    def test_code_and_papers(self):
        for text in (DATA / "kutta_forms.txt").read_text().split("§\n"):
            with self.subTest(text):
                self.assertEqual(self.tableau(text),
                                 ([[0, 0, 0], [0.5, 0, 0], [-1, 2, 0]], [1 / 6, 2 / 3, 1 / 6]))

    def test_a_full_irrational_tableau_with_stages_that_do_not_count(self):
        # Implicit Euler, beside two stages with poles at (−1 ± i)/√2.
        found = self.result("stability --tableau-file -", input="1 0 0\n0 -1/sqrt(2) 1/sqrt(2)\n"
                                                                "0 -1/sqrt(2) -1/sqrt(2)\n1 0 0\n")
        self.assertEqual((found["l_stable"], found["denominator"]), (True, [1, -1]))

    def test_every_format_of_ours_reads_back(self):
        for method in ("--rk esdirk43", "--tableau-file embedded.txt"):
            expected = self.result(f"tableau {method}")
            for form in "text json csv cpp c fortran python julia latex".split():
                text = self.sdckit(f"tableau {method} --format {form}").stdout
                found = self.result("tableau --tableau-file -", input=text)
                for key in ("A", "b", "b_embedded"):
                    self.assertEqual(found.get(key), expected.get(key), (method, form))

    def test_labels_are_respected(self):
        for name in ("no-b-c-first", "no-b-c-last"):
            self.refuses(f"order --tableau-file {name}.txt", "no weights b")
        self.refuses("order --tableau-file -", "no weights b", input="A = [[0, 0], [1, 0]]")
        self.refuses("order --tableau-file -", "no weights b",
                     input="M = [[0, 0], [1, 0]]\nv = [0, 1]")
        self.assertEqual(self.tableau("b = 1/4 3/4\nA = 0 0\n2/3 0"),
                         ([[0, 0], [2 / 3, 0]], [0.25, 0.75]))
        self.refuses("coeffs --node-file -", "weights, not nodes", input="weights = [0.25, 0.75]")
        for text in ("w = [0.1, 0.9]\nnodes = [0.5, 1]", "tau_1 = 0.5\ntau_2 = 1"):
            self.assertEqual(self.result("coeffs --node-file -", input=text)["nodes"], [0.5, 1])

    def test_what_was_assumed_gets_a_note(self):
        for words, note in {"--tableau-file order-label-rows.txt": "b sums to 2",
                            "--tableau-file lobatto-iiib.txt": "autonomous",
                            "--node-file last-node-short-of-one.txt": "changes the update",
                            "-M 3 --precond-file padded-diagonal.txt": "padded"}.items():
            self.assertIn(note, self.sdckit("order " + words).stderr)
        self.assertEqual(self.result("tableau --tableau-file lobatto-iiib.txt")["c"], [0, 1])

    def test_a_refusal_names_the_cause(self):
        for text, cause in {
            "0 | 0 0\n1 | 100000000000000000001/100000000000000000000 0\n| 1/2 1/2":
                "which is 1.00000000000000000001;",
            "0 | 0 0\n1 | 1 0": "no b", "a[2,1] = 1\na[2,1] = 2\nb[1] = 1": "line 2",
            "a[2,1] = one\nb[1] = 0\nb[2] = 1": "'one'", "0 0\nsqrt(-1) 0\n0 1": "line 2",
            "0 0 0\n1\n1 1 0\n1/2 1/2": "line", "A = [[0, 0], [1, 0]]\nb = A[-2]": "'A[-2]'",
            "A = [0 0; 1 0] + 1\nb = 0 1": "cannot be applied",
        }.items():
            with self.subTest(text):
                self.refuses("order --tableau-file -", cause, input=text)
        self.refuses("order --precond-file padded-diagonal.txt", "for M = 3, or a matrix for M = 4")

    def test_nodes(self):
        self.assertEqual(self.result("coeffs --node-file text-column.csv")["nodes"], [0.2, 0.6, 1])
        radau = self.result("order -p lu -K 5 --node-file -",
                            input="(4 - sqrt(6))/10, (4 + sqrt(6))/10, 1")
        self.assertEqual((radau["node_type"], radau["order"], radau["evidence"]),
                         ("legendre", 5, "proved"))
        self.assertEqual(self.result("coeffs --node-file -", input="sqrt(2)/2 1")["nodes"],
                         [0.5 ** 0.5, 1])
        self.assertEqual(self.result("coeffs --node-file -", input="0.5 1.0000000000000002")[
            "nodes"], [0.5, 1])
