"""For pySDC: sweepers that count their sweeps across iterations, and the method of a description.

The sweepers have the names of pySDC's own, from which they are derived when first asked for:
`generic_implicit`, `imex_1st_order`, `generic_implicit_MPI` and `imex_1st_order_MPI`.
"""
import inspect
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from . import _described, _native, _steps, qmat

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
    return _described.method_of(sweeper, nsweeps, nsweeps * maxiter)
