"""Correctly rounded coefficients and proved analysis for parallel spectral deferred corrections.

    >>> import sdckit
    >>> sdckit.coefficients(M=6, precond="min-sr-flex", sweeps=8).QDelta.shape
    (8, 6, 6)
    >>> sdckit.stability(M=4, precond="tuned").a_stable
    True

Each verb of the command line is a function, each of its options a keyword, and each key of its JSON
an attribute of the result.
"""
from . import _native, qmat
from ._native import Error, InputError, LimitError, NoSuchMethod, SolverError
from ._results import Result, Results, as_complex
from ._verbs import SdckitWarning, verb as _verb

__version__ = _native.version

coefficients = coeffs = _verb("coeffs", "coefficients")
spectrum = _verb("spectrum")
verify = _verb("verify")
stability = _verb("stability")
contour = _verb("contour")
grid = _verb("grid")
order = _verb("order")
tableau = _verb("tableau")
transfer = _verb("transfer")
solve = _verb("solve")
design = _verb("design")
reproduce = _verb("reproduce")
list = _verb("list")

# Without `list`, which would hide the built-in.
__all__ = ["Error", "InputError", "LimitError", "NoSuchMethod", "Result", "Results",
           "SdckitWarning", "SolverError", "as_complex", "coefficients", "coeffs", "contour",
           "design", "grid", "order", "qmat", "reproduce", "solve", "spectrum", "stability",
           "tableau", "transfer", "verify"]
