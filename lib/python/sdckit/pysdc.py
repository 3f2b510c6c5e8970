"""For pySDC: sweepers that count their sweeps across iterations, and the method of a description.

The sweepers have the names of pySDC's own, from which they are derived when first asked for:
`generic_implicit`, `imex_1st_order`, `generic_implicit_MPI` and `imex_1st_order_MPI`.
"""
import inspect
import warnings
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from . import _native, _steps, qmat
from ._results import numpy
from ._verbs import FUNCTIONS, SdckitWarning

__all__ = ["CountsSweeps", "method"]

_SWEEPERS = ["generic_implicit", "imex_1st_order", "generic_implicit_MPI", "imex_1st_order_MPI"]


class CountsSweeps:
    """Put it before a sweeper among your bases. Sweep k of a step then takes the k-th matrix of
    every preconditioner, whatever nsweeps is. So MIN-SR-FLEX and TUNED work with Adaptivity.
    """
    counts_sweeps = True

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        qmat.install()
        super().__init__(*arguments, **keywords)

    def updateVariableCoeffs(self, k: int) -> None:
        """pySDC's own count is not used."""

    def predict(self) -> Any:
        vars(self).pop("_sdckit_count", None)
        return getattr(super(), "predict")()

    def update_nodes(self) -> Any:
        k = _steps.next_sweep(self)
        for part in _steps.parts_of(self):
            setattr(self, part, _steps.matrix_of(self, part, k))
        return getattr(super(), "update_nodes")()


def __getattr__(name: str) -> Any:
    if name not in _SWEEPERS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    base = getattr(import_module(f"pySDC.implementations.sweeper_classes.{name}"), name)
    return globals().setdefault(name, type(name, (CountsSweeps, base), {
        "__module__": __name__, "__doc__": f"pySDC's {name}, with CountsSweeps."}))


def _refuse(cause: str) -> Any:
    raise _native.InputError(f"sdckit cannot describe this method: {cause}")


def _single(settings: Mapping[str, Any]) -> dict[str, Any]:
    """pySDC takes a list for a value on each level."""
    if any(isinstance(value, list) and len(value) > 1 for value in settings.values()):
        _refuse("it has several levels")
    return {key: value[0] if isinstance(value, list) else value for key, value in settings.items()}


def _sweeper_of(description: Mapping[str, Any]) -> Any:
    kind = _single({"kind": description["sweeper_class"]})["kind"]
    sweep = inspect.unwrap(next(vars(base)["update_nodes"] for base in kind.__mro__
                                if base is not CountsSweeps and "update_nodes" in vars(base)))
    package, _, module = sweep.__module__.rpartition(".")
    if not package.startswith("pySDC.") or module not in (*_SWEEPERS, "explicit"):
        _refuse(f"{sweep.__qualname__} sweeps in a way of its own")
    params = _single(description["sweeper_params"])
    # Release 5.6 gives a sweeper its level later.
    has_level = "level" in inspect.signature(import_module("pySDC.core.sweeper").Sweeper).parameters
    return kind(params, None) if has_level else kind(params)


def _sweep_numbers(sweeper: Any, part: str, nsweeps: int, count: int) -> list[int]:
    """Which matrix of its preconditioner each sweep of a step takes."""
    sweeps = range(1, count + 1)
    if hasattr(sweeper, "counts_sweeps"):
        return list(sweeps)
    if part in _steps.our_generators(sweeper):
        return [_steps.restarted(k, nsweeps) for k in sweeps]
    is_numbered = hasattr(sweeper, "buildGenerator") or (
        getattr(sweeper.params, part) == "MIN-SR-FLEX" and not hasattr(sweeper, "QE"))
    return [(k - 1) % nsweeps + 1 if is_numbered else 1 for k in sweeps]


def _precond_of(sweeper: Any, part: str, numbers: list[int], nodes: dict[str, Any]) -> Any:
    """A name, which keeps the proofs exact, if one gives the sweeper's matrices; or else those."""
    matrices = numpy().array([_steps.matrix_of(sweeper, part, k)[1:, 1:] for k in numbers])
    ours = _steps.our_generators(sweeper).get(part)
    name = ours.own.precond if ours else getattr(sweeper.params, part).lower()
    flex = [f"divisors:{k}" if k <= nodes["M"] else "min-sr-s" for k in numbers]
    for candidate in (name, "+".join(flex[:1] if max(numbers) == 1 else flex)):
        try:
            table = FUNCTIONS["coeffs"](**nodes, precond=candidate, sweeps=len(numbers),
                                        only="QDelta", quiet=True)
        except _native.Error:
            continue
        if numpy().allclose(table.QDelta, matrices, rtol=1e-7, atol=1e-12):
            return table.precond
    return matrices


def method(description: Mapping[str, Any]) -> dict[str, Any]:
    """The method that pySDC runs for a description, as keywords for stability(), order() and
    convergence(). Its `sweeps` is nsweeps times maxiter, which a restol may cut short.

    It takes one level of an implicit, IMEX or explicit sweeper, and assumes one step at a time.
    """
    level = _single(description.get("level_params", {}))
    sweeper = _sweeper_of(description)
    nsweeps, maxiter = level.get("nsweeps", 1), description.get("step_params", {}).get("maxiter")
    if not maxiter:
        _refuse("step_params has no maxiter")
    if sweeper.params.initial_guess not in ("spread", "copy", "zero"):
        _refuse(f"it starts from initial_guess={sweeper.params.initial_guess!r}")
    rule, count = sweeper.coll, min(nsweeps * maxiter, _steps.MOST_SWEEPS)
    nodes = dict(M=rule.num_nodes, node_type=rule.node_type.lower(),
                 quad_type=rule.quad_type.lower())
    found: dict[str, Any] = dict(nodes, sweeps=count)
    for keyword, part in zip(("precond", "explicit"), _steps.parts_of(sweeper)):
        found[keyword] = _precond_of(sweeper, part, _sweep_numbers(sweeper, part, nsweeps, count),
                                     nodes)
    if sweeper.params.do_coll_update and rule.right_is_node:
        found["update"] = "quadrature"
    if sweeper.params.initial_guess == "zero":
        found["start"] = "zero"
    for doubt in _steps.doubts(sweeper, nsweeps, level.get("restol", -1), maxiter):
        warnings.warn(doubt, SdckitWarning, stacklevel=2)
    return found
