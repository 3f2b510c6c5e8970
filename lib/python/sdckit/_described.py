"""The method that a sweeper of pySDC runs, in our keywords."""
from typing import Any

from . import _native, _steps
from ._numbers import numpy
from ._sequence import SweepSequence
from ._verbs import FUNCTIONS

# With its own settings, every tuned sequence is stable in a sector of this angle.
PROMISED_DEGREES = 89
# So much of its explicit radius must be left, as for a table.
KEPT_RADIUS = 0.9


def sweep_numbers(sweeper: Any, part: str, nsweeps: int, count: int) -> list[int]:
    """Which matrix of its preconditioner each sweep of a step takes."""
    sweeps = range(1, count + 1)
    if hasattr(sweeper, "counts_sweeps"):
        return list(sweeps)
    if part in _steps.our_generators(sweeper):
        return [_steps.restarted(k, nsweeps) for k in sweeps]
    is_numbered = hasattr(sweeper, "buildGenerator") or (
        getattr(sweeper.params, part) == "MIN-SR-FLEX" and not hasattr(sweeper, "QE"))
    return [(k - 1) % nsweeps + 1 if is_numbered else 1 for k in sweeps]


def precond_of(sweeper: Any, part: str, numbers: list[int], nodes: dict[str, Any]) -> Any:
    """A name, which keeps the proofs exact, if one gives the sweeper's matrices; or else those."""
    matrices = numpy().array([_steps.matrix_of(sweeper, part, k)[1:, 1:] for k in numbers])
    ours = _steps.our_generators(sweeper).get(part)
    name = ours.own.precond if ours else getattr(sweeper.params, part).lower()
    flex = [f"divisors:{k}" if k <= nodes["M"] else "min-sr-s" for k in numbers]
    for candidate in (name, "+".join(flex[:1] if max(numbers) == 1 else flex)):
        try:
            named = SweepSequence(**nodes, precond=candidate, dtype="double", quiet=True)
            own = [named.matrix(k) for k in range(1, len(numbers) + 1)]
        except _native.Error:
            continue
        if numpy().allclose(own, matrices, rtol=1e-7, atol=1e-12):
            return named.table.precond
    return matrices


def method_of(sweeper: Any, nsweeps: int, sweeps: int) -> dict[str, Any]:
    """For a step of so many `sweeps` in all, `nsweeps` in each iteration."""
    rule, count = sweeper.coll, min(sweeps, _steps.MOST_SWEEPS)
    nodes = dict(M=rule.num_nodes, node_type=rule.node_type.lower(),
                 quad_type=rule.quad_type.lower())
    found: dict[str, Any] = dict(nodes, sweeps=count)
    for keyword, part in zip(("precond", "explicit"), _steps.parts_of(sweeper)):
        found[keyword] = precond_of(sweeper, part, sweep_numbers(sweeper, part, nsweeps, count),
                                    nodes)
    if sweeper.params.do_coll_update and rule.right_is_node:
        found["update"] = "quadrature"
    if sweeper.params.initial_guess == "zero":
        found["start"] = "zero"
    return found


def lost_stability(method: dict[str, Any], own: Any) -> str:
    """What `method` lacks of the stability of the tuned sequence `own`, or an empty text."""
    stability = FUNCTIONS["stability"]
    is_split = own.precond.startswith("tuned-imex") and "explicit" in method
    try:
        used = stability(**method | ({} if is_split else {"explicit": None}), quiet=True)
    except _native.LimitError:
        return "has too many sweeps for its stability to be checked"
    if used.real_interval < float("inf"):
        return "is unstable on the negative real axis"
    if used.alpha_degrees < PROMISED_DEGREES:
        return f"is stable only within {int(used.alpha_degrees)} degrees of the negative real axis"
    if is_split:
        radius = stability(M=own.M, precond=own.precond, explicit="pic").explicit_radius
        if (used.explicit_radius or 0) < KEPT_RADIUS * radius:
            return f"is unstable from |z_E| = {used.explicit_radius or 0:.2g}, not {radius:.2g}"
    return ""


def refuse_unstable_tuned(sweeper: Any, nsweeps: int, restol: float, maxiter: int) -> None:
    """Raises InputError for settings that cost a tuned sequence its stability."""
    generator = _steps.our_generators(sweeper).get("QI")
    if generator is None or not generator.is_tuned or maxiter < 1:
        return
    params, own = sweeper.params, generator.own
    sweeps = nsweeps * maxiter
    if restol > 0 and nsweeps > 1 and not hasattr(sweeper, "counts_sweeps"):
        # Each iteration starts the sequence again, so one pass must be stable.
        sweeps = nsweeps
    elif restol > 0 and sweeps > own.sweeps:
        # The step ends at the collocation solution, whatever the first sweeps do.
        return
    if params.initial_guess not in ("spread", "copy", "zero"):
        raise _native.InputError(f"QI={params.QI!r} is made for initial_guess='spread' or 'copy', "
                                 f"not {params.initial_guess!r}")
    needs = []
    numbers = sweep_numbers(sweeper, "QI", nsweeps, min(sweeps, own.sweeps + 1))
    if numbers != list(range(1, own.sweeps + 1)):
        needs.append(f"{own.sweeps} sweeps, not nsweeps={nsweeps} and maxiter={maxiter}")
    if params.initial_guess == "zero":
        needs.append("initial_guess='spread' or 'copy', not 'zero'")
    if own.precond.startswith("tuned-imex") and str(getattr(params, "QE", "PIC")).upper() != "PIC":
        needs.append(f"QE='PIC', not {params.QE!r}")
    if params.do_coll_update:
        needs.append("do_coll_update=False")
    if needs and (loss := lost_stability(method_of(sweeper, nsweeps, sweeps), own)):
        raise _native.InputError(
            f"with these settings QI={params.QI!r} {loss}; it is made for {'; '.join(needs)}")
