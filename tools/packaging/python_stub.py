"""Usage: python_stub.py PACKAGE. Writes its __init__.pyi, with the types of each verb's results."""
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

HEAD = """from typing import List, overload
from . import pysdc as pysdc, qmat as qmat
from ._functions import Function as Function
from ._native import *
from ._results import Result as Result, Results as Results, as_complex as as_complex
from ._types import *
from ._verbs import SdckitWarning as SdckitWarning
__version__: str
"""
# Without this keyword, these verbs give several results.
NEEDED_FOR_ONE = {"convergence": "precond", "solve": "steps", "verify": "claim"}


def class_of(name: str, keys: list[Any], complex_keys: set[str]) -> str:
    """Preceded by the classes of its nested records."""
    nested = "".join(class_of(f"_{name}_{key}", inner, complex_keys)
                     for key, _, _, inner in keys if inner)
    members = "".join(
        f"    {key}: {'complex' if key in complex_keys else kind.format(f'_{name}_{key}')}\n"
        f"    {meaning!r}\n" for key, kind, meaning, _ in keys)
    return f"{nested}class {name}(Result):\n{members or '    ...'}\n"


def definition(name: str, function: Any, result: str, is_batch: bool) -> str:
    keywords = function.keywords

    def parameter(key: str) -> str:
        if not is_batch and key == NEEDED_FOR_ONE.get(name):
            return f"{key}: {keywords.type_of(key, False).removesuffix(' | None')}"
        return f"{key}: {keywords.type_of(key, is_batch)} = ..."
    parameters = [*map(parameter, keywords.positional), "*",
                  *(parameter(key) for key in keywords.names if key not in keywords.positional)]
    return f"def {name}({', '.join(parameters)}) -> {result}:\n    {function.__doc__!r}\n"


def stub_of(package: Any) -> str:
    text = f"{HEAD}__all__ = {package.__all__}\n"
    for verb in package._native.verbs():
        function = getattr(package, verb.name)
        result = function.__name__.title() + "Result"
        text += class_of(result, verb.keys(), package._results.COMPLEX_KEYS)
        if "M" in function.keywords.names:
            text += f"@overload\n{definition(verb.name, function, result, False)}@overload\n"
        text += definition(verb.name, function, f"Results[{result}]", True)
    for name, function in package._functions.MAKERS.items():
        text += definition(name, function, "Function", True)
    return text + "coefficients = coeffs\n"


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    sys.path.insert(0, str(folder.parent))
    (folder / "__init__.pyi").write_text(stub_of(import_module(folder.name)))
