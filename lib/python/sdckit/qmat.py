"""Puts sdckit under an installed qmat, and so under pySDC.

qmat's classes are changed in place, so it does not matter who has imported them already. A
generator that was not made from a collocation method starting at 0 keeps qmat's own code.
"""
import functools
import re
import sys
from collections.abc import Callable
from contextlib import ExitStack
from importlib import import_module
from typing import Any, NamedTuple, Optional

from . import _native
from ._results import Result
from ._verbs import FUNCTIONS

__all__ = ["install", "uninstall"]

# qmat's classes and our names. Those that it derives from one of these follow by themselves.
PRECONDITIONERS = {
    "MIN_SR_NS": "min-sr-ns", "MIN_SR_S": "min-sr-s", "MIN_SR_FLEX": "min-sr-flex",
    "Jumper": "jumper", "FlexJumper": "flex-jumper", "DNODES": "divisors:{0.divider}",
    "LU": "lu", "LDU": "ldu", "BE": "ie", "FE": "ee", "TRAP": "trap", "SOE": "soe"}
# qmat's tests make every listed generator for four nodes. So those are listed, and any other K is
# registered when it is first asked for.
LISTED = ["TUNED", *(f"TUNED-{k}" for k in range(1, 8)),
          "TUNED-IMEX", *(f"TUNED-IMEX-{k}" for k in range(3, 6))]

_coefficients = FUNCTIONS["coeffs"]
_changes: Optional[ExitStack] = None


class Family(NamedTuple):
    M: int
    node_type: str
    quad_type: str
    interval: tuple[float, float] = (0, 1)


# By the bytes of the nodes and of Q, which are all that most generators are given.
_families: dict[bytes, Family] = {}


@functools.lru_cache(maxsize=1024)
def _table(family: Family, precond: str, sweeps: int, keys: str) -> Result:
    # The exact values of the doubles, so that the end nodes are the ends.
    ends = [float(end).hex() for end in family.interval]
    return _coefficients(M=family.M, node_type=family.node_type, quad_type=family.quad_type,
                         interval=ends, precond=precond, sweeps=sweeps, only=keys)


def _q_delta(family: Family, precond: str, k: int) -> Any:
    return _table(family, precond, k, "QDelta").QDelta[-1].copy()


def _family_of(generator: Any) -> Optional[Family]:
    if getattr(generator, "tLeft", 0) != 0:
        return None
    given = getattr(generator, "coll", generator)
    values = given.nodes if hasattr(given, "nodes") else given.Q
    return _families.get(values.tobytes())


def _replace(changes: ExitStack, owner: Any, name: str, value: Any) -> None:
    changes.callback(setattr, owner, name, vars(owner)[name])
    setattr(owner, name, value)


def _replace_collocation(changes: ExitStack) -> None:
    collocation = import_module("qmat.qcoeff.collocation").Collocation
    original = collocation.__init__

    @functools.wraps(original)
    def initialise(self: Any, *arguments: Any, **keywords: Any) -> None:
        original(self, *arguments, **keywords)
        family = Family(self.nodes.size, self.nodeType, self.quadType, (self.tLeft, self.tRight))
        try:
            table = _table(family, "pic", 1, "nodes,weights,Q,S,end_interpolation")
        except _native.InputError:
            return  # Such as a single node at 0.
        self._nodes, self._weights = table.nodes.copy(), table.weights.copy()
        self._Q = table.Q.copy()
        self.approx = type(self.approx)(self._nodes)
        self._sdckit_table = table
        if self.tLeft == 0:
            _families[self._nodes.tobytes()] = _families[self._Q.tobytes()] = family

    def from_table(key: str, fallback: property) -> property:
        def get(self: Any) -> Any:
            # qmat interpolates to 1, wherever the interval ends.
            if not hasattr(self, "_sdckit_table") or (key != "S" and self.tRight != 1):
                return fallback.__get__(self)
            return self._sdckit_table[key].copy()
        return property(get, doc=fallback.__doc__)

    _replace(changes, collocation, "__init__", initialise)
    _replace(changes, collocation, "S", from_table("S", collocation.S))
    _replace(changes, collocation, "hCoeffs", from_table("end_interpolation", collocation.hCoeffs))


def _computed_by_us(original: Callable[..., Any], precond: str, varies: bool) -> Callable[..., Any]:
    @functools.wraps(original)
    def compute(self: Any, k: Optional[int] = None) -> Any:
        family = _family_of(self)
        sweep = k if varies and k is not None else 1
        if family is None or not 1 <= sweep <= 512:
            return original(self, k)
        return _q_delta(family, precond.format(self), sweep)
    return compute


def _tuned_class(name: str) -> Any:
    def initialise(self: Any, nNodes: int, nodeType: str, quadType: str, **kwargs: Any) -> None:
        self.family = Family(nNodes, nodeType, quadType)
        self.precond = name if name[-1].isdigit() else f"{name}-{nNodes}"
        compute(self)  # A size that is lacking fails here.

    def compute(self: Any, k: Optional[int] = 1) -> Any:
        sweep = 1 if k is None else min(k, 64)
        # A table of fewer sweeps than its own would warn that it is unstable.
        count = max(sweep, int(self.precond.rpartition("-")[2]))
        return _table(self.family, self.precond, count, "QDelta").QDelta[sweep - 1].copy()

    qdelta = import_module("qmat.qdelta")
    return type(name.replace("-", "_"), (qdelta.QDeltaGenerator,), {
        "__doc__": f"sdckit's {name.lower()}", "__module__": __name__, "__init__": initialise,
        "aliases": [name] if "-" in name else [], "computeQDelta": compute,
        "size": property(lambda self: self.family.M),
        "extractParams": staticmethod(qdelta.QDELTA_GENERATORS["MIN_SR_S"].extractParams)})


def _pysdc_aliases() -> dict[type, set[str]]:
    """pySDC makes this table when its sweeper is imported, and looks each generator up in it."""
    aliases: dict[type, set[str]] = getattr(sys.modules.get("pySDC.core.sweeper"),
                                            "QDELTA_GENERATORS_ALIASES", {})
    return aliases


class _Registry(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        if not isinstance(name, str) or not re.fullmatch(r"TUNED(-IMEX)?(-[1-9][0-9]*)?", name):
            raise KeyError(name)
        generator = import_module("qmat.qdelta").register(_tuned_class(name))
        _pysdc_aliases()[generator] = {generator.__name__, name}
        return generator


def _swap_registry(old: dict[str, Any], new: dict[str, Any]) -> None:
    for module in list(sys.modules.values()):
        if getattr(module, "__dict__", {}).get("QDELTA_GENERATORS") is old:
            setattr(module, "QDELTA_GENERATORS", new)


def _register_tuned(changes: ExitStack) -> None:
    original = import_module("qmat.qdelta").QDELTA_GENERATORS
    registry = _Registry(original)

    def restore() -> None:
        original.clear()
        for name, generator in registry.items():
            if generator.__module__ == __name__:
                _pysdc_aliases().pop(generator, None)
            else:
                original[name] = generator
        _swap_registry(registry, original)

    _swap_registry(original, registry)
    changes.callback(restore)
    for name in LISTED:
        registry[name]
    original.update(registry)


def install() -> None:
    """Makes qmat take its collocation matrices and preconditioners from sdckit.

    It also registers TUNED-K and TUNED-IMEX-K for each K, and TUNED and TUNED-IMEX for K = M.
    A second call does nothing.
    """
    global _changes
    if _changes is not None:
        return
    with ExitStack() as changes:
        _replace_collocation(changes)
        for name, precond in PRECONDITIONERS.items():
            generator = import_module("qmat.qdelta").QDELTA_GENERATORS.get(name)
            if generator is not None:
                _replace(changes, generator, "computeQDelta",
                         _computed_by_us(generator.computeQDelta, precond, generator._K_DEPENDENT))
        _register_tuned(changes)
        _changes = changes.pop_all()


def uninstall() -> None:
    """Undoes install(). Objects made meanwhile keep the matrices that they have."""
    global _changes
    if _changes is not None:
        _changes.close()
    _changes = None
    _families.clear()
