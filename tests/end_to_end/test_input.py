"""Files are read as their authors meant them, or refused with the cause."""
import csv
import math

import numpy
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

    def test_a_c_of_its_own_is_kept(self):
        self.assertIn("autonomous", self.sdckit("order --tableau-file lobatto-iiib.txt").stderr)
        self.assertEqual(self.result("tableau --tableau-file lobatto-iiib.txt")["c"], [0, 1])

    def test_two_readings_are_refused(self):
        for words, cause in {
            "verify claims-unknown-columns.csv": "columns 'num_nodes', 'QI', 'quad'",
            "verify claims-bad-start.csv": "line 2, column 4 (start): unknown start 'zeros'",
            "order --precond-file two-unnamed-columns.txt": "square, but not lower triangular",
            "order -M 2 --precond-file nearly-triangular.txt": "square, but not lower triangular",
            "order --precond-file size-line.txt": "the size of what follows",
            "order --tableau-file rows-A-c-b.txt": "could be c or b",
            "order --tableau-file c-without-b.txt": "no weights b",
            "order --tableau-file triangle-without-b.txt": "implicit or explicit",
            "order --tableau-file only-embedded-weights.txt": "no weights b",
            "order --tableau-file order-label-rows.txt": "sums to 2",
            "order --tableau-file flat-by-columns.f90": "by rows or by columns",
            "order --tableau-file flat-by-columns.R": "by rows or by columns",
            "order --tableau-file root-after-fraction.txt": "product after a division",
        }.items():
            with self.subTest(words):
                self.refuses(words, cause)
        self.assertEqual(self.result("order --tableau-file d-is-error-weights.txt")[
            "embedded_order"], 1)

    def test_what_stands_beside_a_preconditioner_is_used(self):
        gauss = [0.2113248654051871, 0.7886751345948129]
        for name in ("diagonal-with-nodes.txt", "node-and-diagonal-columns.csv"):
            for more in ("", f"--node-file {name}", "--quad-type gauss"):
                found = self.result(f"coeffs --precond-file {name} {more}")
                self.assertEqual((found["quad_type"], found["diagonal"][0]),
                                 ("gauss", [1 / 6, 0.5]))
                self.assertAlmostEqual(found["nodes"][0], gauss[0], 15)
            self.refuses(f"coeffs --precond-file {name} --quad-type lobatto", "its nodes are not")
        found = self.result("coeffs --precond-file precond-with-nodes-and-explicit.txt")
        self.assertEqual((found["nodes"], found["QDelta_explicit"][0][2]),
                         ([0.2, 0.6, 1], [0.49, 0.355, 0]))
        words = "coeffs --precond-file diagonal-with-quad-type.txt"
        self.assertEqual(self.result(words)["nodes"], [0, 0.5, 1])
        self.refuses(words + " --quad-type gauss", "--quad-type")
        self.refuses(words + " -M 4", "M = 3")
        found = self.result("order --precond-file -",
                            input="K = 3\nnode_type: equid\nupdate = 'quadrature'\nd = [0.25, 0.5]")
        self.assertEqual([found[key] for key in ("sweeps", "node_type", "update")],
                         [3, "equid", "quadrature"])
        self.assertEqual(self.sdckit("order -M 3 --precond-file padded-diagonal.txt").stderr, "")

    def test_an_end_within_rounding_is_that_end(self):
        for name, quad_type in (("first-node-nearly-0.txt", "lobatto"),
                                ("last-node-short-of-one.txt", "radau-right")):
            found = self.result(f"order --node-file {name}")
            self.assertEqual((found["quad_type"], found["update"]), (quad_type, "last-node"))
        found = self.result("order --input-digits 0 --node-file last-node-short-of-one.txt")
        self.assertEqual(found["quad_type"], "gauss")

    def test_nodes_lie_in_the_one_interval_that_they_fit(self):
        for text, ends, nodes in (("-1 0.5 1", "-1,1", [-1, 0.5, 1]), ("0 0.5 1", "2,4", [2, 3, 4]),
                                  ("interval = [0, 1]\n0 0.5 1", "-1,1", [-1, 0, 1]),
                                  ("interval = [-1, 1]\n0 0.5 1", "-1,1", [0, 0.5, 1])):
            self.assertEqual(self.result(f"coeffs -p lu --interval {ends} --node-file -",
                                         input=text)["nodes"], nodes)
        self.refuses("coeffs --interval -1,1 --node-file -", "in [0, 1] or in [-1, 1]",
                     input="0 0.5 1")

    def test_spectra_as_people_save_them(self):
        causes = {"symmetric-both-triangles.mtx": "both triangles", "numbered-header.csv": "pandas",
                  "count-line.txt": "the size of", "octave-two-variables.txt": "several variables",
                  "octave-range.txt": "double_range", "petsc-rows.txt": "ascii_matrixmarket",
                  "petsc-matlab.m": "ascii_matrixmarket", "petsc-binary.bin": "ascii_matrixmarket",
                  "sparse.npz": "scipy.io.mmwrite", "matlab.mat": "%%MatrixMarket",
                  "operator.mtx.gz": "gunzip", "slepc-table.txt": "the two columns",
                  "real-and-imaginary-rows.npy": "re + 1j*im", "em-dash.txt": "a long dash",
                  "rows-without-semicolon.m": "two real eigenvalues or one complex",
                  "word-before-first.txt": "'approx' is not a number"}
        for case in csv.DictReader((DATA / "spectra/cases.csv").read_text().splitlines()):
            words = f"convergence -M 3 -p min-sr-s --step-size {case['step_size']} {case['option']}"
            path = DATA / "spectra" / case["file"]
            with self.subTest(case["file"]):
                if case["file"] in causes:
                    self.assertEqual(case["may_be_refused"], "true")
                    self.refuses(words, causes[case["file"]], path)
                    continue
                found = self.result(words, path)
                # A polygon lies round the numerical range of a matrix.
                spare = case["option"] == "--matrix-file"
                self.assertIn(found["sweeps_needed"] - int(case["sweeps"]), (0, spare))
                self.assertTrue(math.isclose(float(found["largest_modulus"]),
                                             float(case["largest_modulus"]),
                                             rel_tol=0.02 if spare else 1e-5))

    def test_the_stiff_limit_may_need_the_most_sweeps(self):
        words = "convergence -M 3 -p lu --step-size 1 --eigenvalue-file -"
        self.assertRegex(self.sdckit(words, input="-1e-9\ninf").stdout, "sweeps_needed +3\n")

    def test_every_header_of_npy_that_numpy_loads(self):
        def npy(header, data, version=1):
            size = len(header).to_bytes(2 if version == 1 else 4, "little")
            return b"\x93NUMPY" + bytes([version, 0]) + size + header.encode() + data

        values = numpy.array([1, 2, 3])
        files = [npy(f"{{'descr': '{name}', 'fortran_order': False, 'shape': (3,)}}",
                     values.astype(name).tobytes())
                 for name in "float64 d =f8 >f4 <f2 g G |u1 >i2 <u8 complex64 l".split()]
        data = values.astype(float).tobytes()
        files += [npy('{"shape" : ( 3 , 1 ),\n "fortran_order" : True, "descr" : "<f8"}', data, 3),
                  npy("{'descr': '<f8', 'fortran_order': False, 'shape': (3L,), }", data, 2)]
        words = "convergence -M 2 -p lu --step-size 0.01 --eigenvalue-file"
        expected = self.result(words, self.write("w.txt", "1.0\n2.0\n3.0"))
        for content in files:
            self.assertEqual(list(numpy.load(self.write("w.npy", content)).ravel()), [1, 2, 3])
            self.assertEqual(self.result(words, "w.npy"), expected, content)
        self.refuses(words, "one array", self.write("w.npy", files[0] * 2))
        numpy.save(self.dir / "w.npy", numpy.diag([-1., -100]))
        self.refuses(words, "--matrix-file", "w.npy")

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
