"""Correctly rounded coefficients and proved analysis for parallel spectral deferred corrections.

    >>> import sdckit
    >>> sdckit.coefficients(M=6, precond="min-sr-flex", sweeps=8).QDelta.shape
    (8, 6, 6)
    >>> sdckit.stability(M=4, precond="tuned").a_stable
    True

Each verb of the command line is a function, each of its options a keyword, and each key of its JSON
an attribute of the result.
"""
from . import _native, pysdc, qmat
from ._functions import MAKERS as _MAKERS, Function
from ._native import Error, InputError, LimitError, NoSuchMethod, SolverError
from ._results import RESULT_TYPES as _RESULT_TYPES, Result, Results
from ._verbs import FUNCTIONS as _FUNCTIONS, SdckitWarning

__version__ = _native.version
globals().update(_FUNCTIONS)
globals().update(_MAKERS)
globals().update(_RESULT_TYPES)

# Without `list`, which would hide the built-in.
__all__ = ["Error", "Function", "InputError", "LimitError", "NoSuchMethod", "Result", "Results",
           "SdckitWarning", "SolverError", "pysdc", "qmat"]
__all__ += sorted({*_FUNCTIONS, *_MAKERS, *_RESULT_TYPES} - {"list"})
