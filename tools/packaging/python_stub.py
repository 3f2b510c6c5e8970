"""Usage: python_stub.py PACKAGE. Writes its __init__.pyi, with the types of each verb's results."""
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

HEAD = """from typing import Any, List, Literal, overload
from numpy.typing import NDArray
from . import qmat as qmat
from ._native import *
from ._results import Result as Result, Results as Results, as_complex as as_complex
from ._verbs import SdckitWarning as SdckitWarning
__version__: str
"""


def class_of(name: str, keys: list[Any]) -> str:
    """Preceded by the classes of its nested records."""
    nested = "".join(class_of(f"{name}_{key}", inner) for key, _, _, inner in keys if inner)
    members = "".join(f"    {key}: {kind.format(f'{name}_{key}')}\n    {meaning!r}\n"
                      for key, kind, meaning, _ in keys)
    return f"{nested}class {name}(Result):\n{members}"


def stub_of(package: Any) -> str:
    names = package.list()
    # These arguments select one method, and so one result. Any others may give a batch.
    single = "M: int = ..., nodes: int = ..., K: int = ..., sweeps: int = ..., " \
             "precond: str = ..., rk: str = ..."
    for kind in ("node-type", "quad-type"):
        choices = [entry.name for entry in names if entry.kind == kind]
        single += f", {kind.replace('-', '_')}: Literal{choices} = ..."
    text = f"{HEAD}__all__ = {package.__all__}\n"
    for verb in package._native.verbs():
        is_per_method = "M" in [key for key, *_ in verb.keys()] and verb.options()[0][0][0] == "-"
        if is_per_method:
            text += class_of(f"_{verb.name}", verb.keys())
            text += f"@overload\ndef {verb.name}(*, {single}, **options: Any) -> _{verb.name}: ..."
            text += "\n@overload\n"
        text += f"def {verb.name}(*subject: Any, **options: Any) -> Result: ...\n"
    return text + "coefficients = coeffs\n"


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    sys.path.insert(0, str(folder.parent))
    (folder / "__init__.pyi").write_text(stub_of(import_module(folder.name)))
