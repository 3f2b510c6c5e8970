"""The same work done by qmat, pySDC and NumPy. Each function returns a value to check it by.

A peer that is not installed raises ImportError.
"""
import itertools
from importlib import import_module
from typing import Any

NODE_TYPES = ["LEGENDRE", "EQUID", "CHEBY-1", "CHEBY-2", "CHEBY-3", "CHEBY-4"]
QUAD_TYPES = ["GAUSS", "RADAU-RIGHT", "RADAU-LEFT", "LOBATTO"]


def qmat_min_sr_s(size: int, node_type: str = "LEGENDRE", quad_type: str = "RADAU-RIGHT") -> float:
    qmat = import_module("qmat")
    family = {"nNodes": size, "nodeType": node_type, "quadType": quad_type}
    qmat.genQCoeffs("Collocation", **family)
    return float(qmat.genQDeltaCoeffs("MIN-SR-S", **family).trace())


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


def pysdc_allen_cahn(points: int) -> float:
    def part(module: str, name: str) -> Any:
        return getattr(import_module(f"pySDC.implementations.{module}"), name)

    stages = ("IT_CHECK", "IT_DOWN", "IT_UP", "IT_FINE", "IT_COARSE")
    description = {
        "problem_class": part("problem_classes.AllenCahn_1D_FD", "allencahn_front_fullyimplicit"),
        "problem_params": {"nvars": points, "eps": 0.04, "newton_tol": 1e-8, "newton_maxiter": 300},
        "sweeper_class": part("sweeper_classes.generic_implicit", "generic_implicit"),
        "sweeper_params": {"num_nodes": 4, "quad_type": "RADAU-RIGHT", "QI": "MIN-SR-FLEX",
                           "initial_guess": "copy", "skip_residual_computation": stages},
        "level_params": {"dt": 0.5, "nsweeps": 4, "restol": -1},
        "step_params": {"maxiter": 1},
    }
    controller = part("controller_classes.controller_nonMPI", "controller_nonMPI")(
        1, {"logger_level": 40}, description)
    problem = controller.MS[0].levels[0].prob
    result, _ = controller.run(problem.u_exact(0), 0, 50)
    return float(import_module("numpy").linalg.norm(result - problem.u_exact(50)))
