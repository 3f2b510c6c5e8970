"""Gives each sweep of a pySDC step the matrix that is meant for it.

pySDC numbers its sweeps anew in each iteration, and on its finest level alone; release 5.6 does so
only for MIN-SR-FLEX. So with one sweep an iteration, a sequence would never leave its first matrix.
"""
import functools
import sys
import warnings
from contextlib import ExitStack
from typing import Any

from ._verbs import SdckitWarning

MOST_SWEEPS = 512
GETTERS = {"QI": "get_Qdelta_implicit", "QE": "get_Qdelta_explicit"}


def parts_of(sweeper: Any) -> dict[str, Any]:
    """The names of its preconditioners."""
    return {part: getattr(sweeper.params, part) for part in GETTERS
            if hasattr(sweeper, part) and hasattr(sweeper.params, part)}


def our_generators(sweeper: Any) -> dict[str, Any]:
    if "_sdckit_generators" not in vars(sweeper):
        registry = getattr(sys.modules.get("qmat.qdelta"), "QDELTA_GENERATORS", {})
        rule = sweeper.coll
        sweeper._sdckit_generators = {
            part: registry[name](rule.num_nodes, rule.node_type, rule.quad_type)
            for part, name in parts_of(sweeper).items()
            if isinstance(name, str) and hasattr(registry.get(name), "sdckit_name")}
    return dict(sweeper._sdckit_generators)


def matrix_of(sweeper: Any, part: str, k: int) -> Any:
    known = vars(sweeper).setdefault("_sdckit_matrices", {})
    key = part, getattr(sweeper.params, part), sweeper.coll.num_nodes, min(k, MOST_SWEEPS)
    if key not in known:
        # That a sequence is unstable with just k sweeps is no matter, since more may follow.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SdckitWarning)
            known[key] = getattr(sweeper, GETTERS[part])(key[1], k=key[3])
    return known[key]


def next_sweep(sweeper: Any) -> int:
    """Counts from 1 in each step. pySDC gives a level a new list of values for each."""
    values, done = vars(sweeper).get("_sdckit_count", (None, 0))
    k: int = done + 1 if values is sweeper.level.u else 1
    sweeper._sdckit_count = sweeper.level.u, k
    return k


def restarted(k: int, nsweeps: int) -> int:
    """Under an unchanged sweeper, an iteration of several sweeps restarts our sequences."""
    return k if nsweeps == 1 else (k - 1) % nsweeps + 1


def doubts(sweeper: Any, nsweeps: int, restol: float, maxiter: int) -> list[str]:
    """The settings that take from a tuned sequence what it is made for."""
    generator = our_generators(sweeper).get("QI")
    if generator is None or not generator.is_tuned:
        return []
    params, own = sweeper.params, generator.own
    found = []
    if params.initial_guess not in ("spread", "copy"):
        found.append(f"initial_guess={params.initial_guess!r}; it needs 'spread' or 'copy'")
    if own.precond.startswith("tuned-imex") and str(getattr(params, "QE", "PIC")).upper() != "PIC":
        found.append(f"QE={params.QE!r}; it needs QE='PIC'")
    if params.do_coll_update:
        found.append("do_coll_update=True; it needs the value at the last node")
    restarts = nsweeps > 1 and not hasattr(sweeper, "counts_sweeps")
    if (restol <= 0 or restarts) and nsweeps * (1 if restarts else maxiter) != own.sweeps:
        found.append(f"nsweeps={nsweeps} and maxiter={maxiter}; it needs {own.sweeps} sweeps")
    return [f"QI={params.QI!r} loses its gain with {text}" for text in found]


def replace_method(changes: ExitStack, kind: Any, name: str, method: Any) -> None:
    if name in vars(kind):
        changes.callback(setattr, kind, name, vars(kind)[name])
    else:
        changes.callback(delattr, kind, name)
    method.is_sdckit = kind
    setattr(kind, name, method)


def watch_sweeps(changes: ExitStack, kind: Any) -> None:
    original = kind.update_nodes
    if getattr(original, "is_sdckit", None) is kind:
        return

    @functools.wraps(original)
    def update_nodes(self: Any, *arguments: Any, **keywords: Any) -> Any:
        # A derived class that calls this one has counted the sweep already.
        parts = varying_parts(self) if type(self) is kind else []
        if parts:
            k = restarted(next_sweep(self), self.level.params.nsweeps)
            for part in parts:
                setattr(self, part, matrix_of(self, part, k))
        return original(self, *arguments, **keywords)
    replace_method(changes, kind, "update_nodes", update_nodes)


def varying_parts(sweeper: Any) -> list[str]:
    return [part for part, generator in our_generators(sweeper).items() if generator._K_DEPENDENT]


def watch_steps(changes: ExitStack) -> None:
    """From now on, a step that starts with a preconditioner of ours is checked and counted."""
    kind = getattr(sys.modules.get("pySDC.core.step"), "Step", None)
    if kind is None or hasattr(kind.init_step, "is_sdckit"):
        return
    original = kind.init_step

    @functools.wraps(original)
    def init_step(self: Any, *arguments: Any, **keywords: Any) -> Any:
        for level in self.levels:
            sweeper = level.sweep
            if not hasattr(sweeper, "counts_sweeps") and varying_parts(sweeper):
                watch_sweeps(changes, type(sweeper))
        if not vars(self.levels[0].sweep).get("_sdckit_is_checked"):
            finest = self.levels[0]
            finest.sweep._sdckit_is_checked = True
            for doubt in doubts(finest.sweep, finest.params.nsweeps, finest.params.restol,
                                self.params.maxiter or 0):
                warnings.warn(doubt, SdckitWarning, stacklevel=2)
        return original(self, *arguments, **keywords)
    replace_method(changes, kind, "init_step", init_step)
