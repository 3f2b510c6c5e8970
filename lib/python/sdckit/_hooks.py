"""Changes the classes of an imported pySDC, so that its steps are checked and counted."""
import functools
import sys
from contextlib import ExitStack
from typing import Any

from ._described import refuse_unstable_tuned
from ._steps import matrix_of, next_sweep, our_generators, restarted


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
        finest = self.levels[0]
        if not vars(finest.sweep).get("_sdckit_is_checked"):
            refuse_unstable_tuned(finest.sweep, finest.params.nsweeps, finest.params.restol,
                                  self.params.maxiter or 0)
            finest.sweep._sdckit_is_checked = True
        return original(self, *arguments, **keywords)
    replace_method(changes, kind, "init_step", init_step)
