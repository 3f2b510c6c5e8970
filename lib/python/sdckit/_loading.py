"""Loads the extension."""
import os

# OpenMP reads this once, when it is loaded. By default its threads spin for milliseconds at each
# barrier, which on a busy machine takes the core from the thread that they wait for.
_is_unset = not {"OMP_WAIT_POLICY", "GOMP_SPINCOUNT"} & os.environ.keys()
if _is_unset:
    os.environ["GOMP_SPINCOUNT"] = "1000"
try:
    from . import _native
finally:
    if _is_unset:
        del os.environ["GOMP_SPINCOUNT"]

__all__ = ["_native"]
