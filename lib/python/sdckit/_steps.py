"""Gives each sweep of a pySDC step the matrix that is meant for it.

pySDC numbers its sweeps anew in each iteration, and on its finest level alone; release 5.6 does so
only for MIN-SR-FLEX. So with one sweep an iteration, a sequence would never leave its first matrix.
"""
import sys
from typing import Any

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
