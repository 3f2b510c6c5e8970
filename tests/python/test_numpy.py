"""Arrays in and out: functions of z, operators, and results that are passed on."""
import copy
import inspect
import json
import pickle
import sys
import unittest
from importlib.util import find_spec

import numpy

import sdckit
from support import Case


class Functions(Case):
    def test_values_are_those_of_the_proved_verbs(self):
        points = numpy.array([[0, -1.5, 2.5j], [-30 + 40j, 0.25 - 3j, -1e25]])
        for method in (dict(precond="tuned"), dict(rk="esdirk43"), dict(M=8, K=12, precond="lu"),
                       dict(M=3, quad_type="gauss", start="zero"), dict(M=2, precond="exact")):
            expected = [[sdckit.as_complex(sdckit.stability(**method, at=z).value) for z in row]
                        for row in points]
            R = sdckit.stability_function(**method)
            numpy.testing.assert_allclose(R(points), expected, rtol=1e-13, err_msg=str(method))
            numpy.testing.assert_allclose(R(points.T), numpy.transpose(expected), rtol=1e-13)
        self.assertEqual(R(-numpy.inf), 0)
        self.assertFalse(numpy.isfinite(sdckit.stability_function(rk="backward-euler")(1)))

    def test_imex_broadcasts(self):
        method = dict(M=3, explicit="ee")
        fast, slow = numpy.array([[-3], [4j]]), [0.5j, -0.25, 0]
        expected = [[sdckit.as_complex(sdckit.stability(**method, at=z, explicit_at=w).value)
                     for w in slow] for z in fast[:, 0]]
        R = sdckit.stability_function(**method)
        numpy.testing.assert_allclose(R(fast, slow), expected, rtol=1e-13)
        self.assertAlmostEqual(R(-3), R(-3, 0), 14)
        self.assertRaisesRegex(sdckit.InputError, "IMEX", sdckit.stability_function(), 1, 1)

    def test_many_points_none_and_a_copy(self):
        grid = sdckit.grid(size=(300, 200), window=(-9, 3, -5, 6))
        R = pickle.loads(pickle.dumps(sdckit.stability_function()))
        numpy.testing.assert_allclose(abs(R(grid.re + 1j * grid.im[:, None])), grid.values, 1e-12)
        self.assertEqual(R(numpy.empty((0, 3))).shape, (0, 3))
        self.assertIsInstance(R(1), complex)
        self.assertRaisesRegex(sdckit.InputError, "batch", sdckit.stability_function, M=[2, 3])

    def test_the_iteration_matrix_and_its_radius(self):
        table = sdckit.coefficients(M=3, precond="lu")
        z = numpy.linspace(-5, 1j, 600)
        expected = numpy.linalg.solve(numpy.eye(3) - z[:, None, None] * table.QDelta[0],
                                      z[:, None, None] * (table.Q - table.QDelta[0]))
        numpy.testing.assert_allclose(sdckit.iteration_matrix(M=3, precond="lu")(z), expected,
                                      atol=1e-15)
        self.assertAlmostEqual(sdckit.rho_function(precond="min-sr-flex")(-1 + 2j),
                               sdckit.spectrum(precond="min-sr-flex", at=-1 + 2j).rho_at, 13)


class Arguments(Case):
    def test_an_operator_or_its_eigenvalues(self):
        A = numpy.array([[-1, 2], [-2, -1]])
        options = dict(M=3, precond="lu", step_size=0.5)
        found = sdckit.convergence(**options, eigenvalues=numpy.linalg.eigvals(A))
        self.assertEqual(found.evidence, "proved")
        self.assertAlmostEqual(abs(found.worst_z + 0.5), 1)
        matrices = [A, A.tolist(), A.view(numpy.matrix)]
        if find_spec("scipy"):
            matrices.append(__import__("scipy.sparse").sparse.csr_matrix(A))
        for matrix in matrices:
            self.assertEqual(sdckit.convergence(**options, matrix=matrix).sweeps_needed,
                             found.sweeps_needed)
        self.assertRaisesRegex(sdckit.InputError, "^eigenvalues: entry 2 is NaN",
                               sdckit.convergence, **options, eigenvalues=[-1, numpy.nan])
        self.assertRaisesRegex(sdckit.InputError, "^matrix needs step_size", sdckit.convergence,
                               matrix=A)

    def test_a_result_is_passed_for_its_content(self):
        self.assertEqual(sdckit.order(tableau=sdckit.tableau(rk="rk4")).order, 4)
        self.assertEqual(sdckit.order(tableau=sdckit.tableau(rk="ars222")).explicit_order, 2)
        waves = dict(spectrum="imaginary", largest_z=2)
        found = sdckit.design(M=2, minimize="sweeps", **waves)
        self.assertEqual(sdckit.convergence(precond=found, **waves).sweeps_needed,
                         found.sweeps_needed)
        self.assertEqual(sdckit.coeffs(M=2, precond=["lu", found, [0.1, 0.2]]).precond,
                         ["lu", found.precond, "diag:0.1,0.2"])
        table = sdckit.coefficients(M=3, precond="lu")
        self.assertEqual(sdckit.coefficients(precond=table).QDelta.tolist(), table.QDelta.tolist())
        self.assertEqual(sdckit.coefficients(nodes=table).M, 3)

    def test_keywords_that_leave_no_doubt(self):
        almost = numpy.array([[0.3, 1e-17], [0.1, 0.5]])
        with self.assertWarnsRegex(sdckit.SdckitWarning, "diagonals of 2 sweeps; QDelta="):
            sdckit.coeffs(M=2, precond=almost)
        self.assertRaisesRegex(sdckit.InputError, r"\[0, 1\] is 1e-17", sdckit.coeffs, M=2,
                               QDelta=almost)
        lower = numpy.tril(almost)
        self.assertEqual(sdckit.coeffs(M=2, diagonals=lower).diagonal.tolist(), lower.tolist())
        for options in (dict(QDelta=lower), dict(precond=lower.view(numpy.matrix))):
            self.assertEqual(sdckit.coeffs(M=2, **options).QDelta.tolist(), [lower.tolist()])
        self.assertRaisesRegex(sdckit.InputError, "^precond: row 1: ", sdckit.coeffs, M=2,
                               precond=[[1, 2], [1, 2, 3]])

    def test_two_points_are_not_taken_for_one_in_silence(self):
        with self.assertWarnsRegex(sdckit.SdckitWarning, "stability_function"):
            sdckit.stability(at=numpy.array([-1.0, -2.0]))
        for points in ([-1, -2, -3], numpy.array([1j, 2j])):
            self.assertRaisesRegex(TypeError, "stability_function", sdckit.stability, at=points)

    def test_help_speaks_python(self):
        for name in sdckit.__all__:
            function = getattr(sdckit, name)
            if inspect.isfunction(function) and name != "as_complex":
                self.assertNotRegex(function.__doc__, r"Repeatable|\s--?[a-zA-Z]|standard input")
        parameters = inspect.signature(sdckit.convergence).parameters
        self.assertIn("int", parameters["M"].annotation)
        self.assertIn("matrix", parameters)
        self.assertIn("sweeps_needed: ", sdckit.ConvergenceResult.__doc__)

    @unittest.skipUnless(find_spec("mypy"), "mypy is not installed")
    def test_mypy_knows_the_keywords(self):
        self.write("user.py", "import sdckit\n"
                   "sdckit.stability(precnd='lu')\n"
                   "sdckit.order(M=2.5)\n"
                   "first: sdckit.OrderResult = sdckit.order(precond=['lu', 'ie'])[0]\n"
                   "z: complex = sdckit.convergence(precond='lu', tolerance=1e-9).worst_z\n"
                   "sdckit.stability_function(M=3, diagonals=[0.1, 0.2, 0.3])(1j)\n"
                   "sdckit.solve('lorenz', steps=range(9, 11), end_time='1/2').plot()\n")
        found = self.call(sys.executable, "-m", "mypy", "user.py", status=1).stdout
        self.assertEqual({line.split(":")[1] for line in found.splitlines() if "error:" in line},
                         {"2", "3"}, found)


class Results(Case):
    def test_to_dict_is_the_json(self):
        for words, options in (("", {}), ("--digits 30", dict(digits=30)),
                               ("--float float", dict(dtype="float32"))):
            for verb in ("coeffs", "stability", "spectrum", "nilpotent"):
                found = getattr(sdckit, verb)(M=2, **options).to_dict()
                self.assertEqual(json.loads(json.dumps(found, allow_nan=False)),
                                 self.result(f"{verb} -M 2 {words}"))
        self.assertEqual(sdckit.order(M=[2, 3]).to_dict()["order"], [2, 3])

    def test_as_complex_takes_every_result(self):
        self.assertEqual(sdckit.as_complex(sdckit.stability(rk="rk4").poles).shape, (0,))
        poles = sdckit.stability(rk="backward-euler", digits=30).poles
        self.assertEqual(sdckit.as_complex(poles), 1)
        self.assertIsNone(sdckit.as_complex(sdckit.stability().witness))
        batch = sdckit.stability(M=[1, 2], K=1, precond="lu")
        self.assertEqual(list(map(len, sdckit.as_complex(batch.poles))), [1, 2])
        self.assertEqual(sdckit.as_complex(1 + 2j), 1 + 2j)

    def test_a_notebook_gets_a_table_in_which_text_stays_text(self):
        self.write("claims.csv", "name,quantity,claimed\n<b>,order,4\n&,order,>=3\n")
        found = sdckit.verify(self.dir / "claims.csv")
        for html in (found._repr_html_(), found[0]._repr_html_()):
            self.assertIn("<td>&lt;b&gt;</td>", html)

    def test_copies_and_members_of_a_batch_still_plot(self):
        import matplotlib
        matplotlib.use("agg")

        def lines(result):
            figure = result.plot()
            self.addCleanup(matplotlib.pyplot.close, figure)
            return [str(line.get_xydata().tolist()) for axes in figure.axes for line in axes.lines]
        batch = sdckit.stability(M=2, precond=["lu", "ie"])
        alone = lines(sdckit.stability(M=2, precond="ie"))
        for result in (batch[1], copy.copy(batch)[1], pickle.loads(pickle.dumps(batch[1]))):
            self.assertEqual(lines(result), alone)
        self.assertEqual(lines(copy.deepcopy(batch)), lines(batch))
        for batch in (sdckit.contour(K=[1, 2]), sdckit.convergence(M=2), sdckit.nilpotent(M=[2, 3]),
                      sdckit.solve("lorenz", steps=[20, 40], compare="rk4")):
            self.assertTrue(lines(batch[0]) and lines(batch[-1]))
        nodes = self.write("nodes.txt", "0.3 1")
        copied = copy.copy(sdckit.stability(node_file=nodes))
        nodes.write_text("0.4 1")
        self.assertRaisesRegex(sdckit.InputError, "has changed", copied.plot)


class Endings(Case):
    def test_the_interpreter_exits_while_a_daemon_thread_is_in_a_call(self):
        for work in ("sdckit.coefficients(M=100)", "sdckit.order()",
                     "sdckit.rho_function()([1j] * 999)"):
            script = ("import sdckit, threading, time\n"
                      f"def work():\n while True: {work}\n"
                      "threading.Thread(target=work, daemon=True).start(); time.sleep(0.3)")
            self.assertEqual(self.call(sys.executable, "-c", script).stderr, "")

    def test_an_interrupted_call_leaves_the_file_as_it_was(self):
        self.write("big.csv", "old")
        self.call(sys.executable, "-c", """if True:
            import contextlib, glob, os, sdckit, signal, threading, time
            signal.signal(signal.SIGINT, signal.default_int_handler)
            def is_writing():
                return any(os.path.getsize(name) for name in glob.glob(".sdckit*"))
            def interrupt():
                while True:
                    with contextlib.suppress(FileNotFoundError):
                        if is_writing():
                            break
                    time.sleep(0.002)
                os.kill(os.getpid(), signal.SIGINT)
            threading.Thread(target=interrupt).start()
            try:
                sdckit.grid(size=(2500, 2500), output="big.csv")
            except KeyboardInterrupt:
                while glob.glob(".sdckit*"):
                    time.sleep(0.05)""")
        self.assertEqual([path.stat().st_size for path in self.dir.iterdir()], [3])
