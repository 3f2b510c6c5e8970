"""The same work done by qmat, pySDC, nodepy and NumPy. Each returns a value to check it by.

A peer that is not installed raises ImportError.
"""
import itertools
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

NODE_TYPES = ["LEGENDRE", "EQUID", "CHEBY-1", "CHEBY-2", "CHEBY-3", "CHEBY-4"]
QUAD_TYPES = ["GAUSS", "RADAU-RIGHT", "RADAU-LEFT", "LOBATTO"]


def versions() -> str:
    """qmat is several times faster with a recent SciPy than with Debian's."""
    found = []
    for name in ("numpy", "scipy"):
        with suppress(ImportError):
            found.append(f"{name} {import_module(name).__version__}")
    return f"The peers use {' and '.join(found) or 'neither NumPy nor SciPy'}."


def qmat_min_sr_s(size: int, node_type: str = "LEGENDRE", quad_type: str = "RADAU-RIGHT") -> float:
    qmat = import_module("qmat")
    family = {"nNodes": size, "nodeType": node_type, "quadType": quad_type}
    qmat.genQCoeffs("Collocation", **family)
    return float(qmat.genQDeltaCoeffs("MIN-SR-S", **family).trace())


def python_min_sr_s(size: int) -> float:
    """By our own package."""
    table = import_module("sdckit").coefficients(M=size, dtype=float, threads=1, quiet=True)
    return float(table.QDelta[0].trace())


def qmat_families(most: int) -> float:
    methods = list(itertools.product(range(2, most + 1), NODE_TYPES, QUAD_TYPES))
    for method in methods:
        qmat_min_sr_s(*method)
    return len(methods)


def numpy_grid(points: int, table: dict[str, Any]) -> float:
    """The sweeps on all points at once, with an array for each node."""
    numpy = import_module("numpy")
    z = numpy.linspace(-45, 5, points) + 1j * numpy.linspace(-35, 35, points)[:, None]
    stages = numpy.ones((table["M"], *z.shape), complex)
    for q_delta in numpy.array(table["QDelta"]):
        right_side = 1 + z * numpy.tensordot(table["Q"] - q_delta, stages, 1)
        stages = right_side / (1 - z * q_delta.diagonal()[:, None, None])
    return float(abs(stages[-1])[0, points // 3])


def nodepy_method(tableau: dict[str, Any], is_exact: bool) -> Any:
    numpy = import_module("numpy")
    A, b = numpy.array(tableau["A"], float), numpy.array(tableau["b"], float)
    if is_exact:
        rational = import_module("sympy").Rational
        A, b = map(numpy.frompyfunc(lambda x: rational(x).limit_denominator(1000), 1, 1), (A, b))
    return import_module("nodepy.runge_kutta_method").RungeKuttaMethod(A, b)


def nodepy_function(tableau: dict[str, Any], is_exact: bool) -> float:
    """R(−1), from the two polynomials."""
    # SymPy would otherwise remember the first run.
    import_module("sympy.core.cache").clear_cache()
    method = nodepy_method(tableau, is_exact)
    top, bottom = method.stability_function(mode="exact" if is_exact else "float")
    return float(top(-1) / bottom(-1))


def nodepy_order(tableau: dict[str, Any]) -> float:
    return float(nodepy_method(tableau, False).order(tol=1e-13))


def pysdc_part(module: str, name: str) -> Any:
    return getattr(import_module(f"pySDC.{module}"), name)


def pysdc_error(problem_class: Any, problem: dict[str, Any], sweeper_name: str,
                sweeper: dict[str, Any], step: float, end: float) -> float:
    """Of four sweeps on four nodes, without the residuals that pySDC computes by default."""
    stages = ("IT_CHECK", "IT_DOWN", "IT_UP", "IT_FINE", "IT_COARSE")
    description = {
        "problem_class": problem_class,
        "problem_params": problem,
        "sweeper_class": pysdc_part(f"implementations.sweeper_classes.{sweeper_name}",
                                    sweeper_name),
        "sweeper_params": {"num_nodes": 4, "quad_type": "RADAU-RIGHT", "initial_guess": "copy",
                           "skip_residual_computation": stages, **sweeper},
        "level_params": {"dt": step, "nsweeps": 4, "restol": -1},
        "step_params": {"maxiter": 1},
    }
    controller = pysdc_part("implementations.controller_classes.controller_nonMPI",
                            "controller_nonMPI")(1, {"logger_level": 40}, description)
    exact = controller.MS[0].levels[0].prob.u_exact
    result, _ = controller.run(exact(0), 0, end)
    return float(import_module("numpy").linalg.norm(result - exact(end)))


def pysdc_allen_cahn(points: int) -> float:
    front = pysdc_part("implementations.problem_classes.AllenCahn_1D_FD",
                       "allencahn_front_fullyimplicit")
    problem = {"nvars": points, "eps": 0.04, "newton_tol": 1e-8, "newton_maxiter": 300}
    return pysdc_error(front, problem, "generic_implicit", {"QI": "MIN-SR-FLEX"}, 0.5, 50)


def pysdc_burgers(points: int) -> float:
    """The problem of `sdckit solve burgers`, with sparse matrices and their factors kept."""
    numpy, sparse = import_module("numpy"), import_module("scipy.sparse")
    mesh, imex_mesh = (pysdc_part("implementations.datatype_classes.mesh", name)
                       for name in ("mesh", "imex_mesh"))
    dx = 2 * numpy.pi / points
    x = dx * numpy.arange(points)
    one = sparse.identity(points, format="csr")
    right = sparse.eye(points, k=1) + sparse.eye(points, k=1 - points)
    diffusion = ((right - 2 * one + right.T) / dx ** 2).tocsr()
    flux = ((right.T - right) / (4 * dx)).tocsr()
    decay, steepening = (2 * numpy.sin(dx / 2) / dx) ** 2, numpy.sin(2 * dx) / (2 * dx)
    shape = (points, None, numpy.dtype(float))

    @cache
    def factors(alpha: float) -> Any:
        return import_module("scipy.sparse.linalg").splu((one - alpha * diffusion).tocsc())

    def filled(kind: Any, values: Any) -> Any:
        result = kind(shape)
        result[:] = values
        return result

    def slopes(_: Any, u: Any, t: float) -> Any:
        s, c, u = numpy.sin(x - t), numpy.cos(x - t), numpy.asarray(u)
        return filled(imex_mesh, [diffusion @ u, flux @ (u * u) + s * (decay + steepening * c) - c])

    burgers = type("Burgers", (pysdc_part("core.problem", "Problem"),), {
        "dtype_u": mesh, "dtype_f": imex_mesh, "eval_f": slopes,
        "solve_system": lambda _, b, alpha, u, t: filled(mesh, factors(alpha).solve(b)),
        "u_exact": lambda _, t: filled(mesh, numpy.sin(x - t))})
    return pysdc_error(burgers, {"init": shape}, "imex_1st_order", {"QI": "MIN-SR-S", "QE": "PIC"},
                       0.02, 2)
