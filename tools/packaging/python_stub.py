"""Usage: python_stub.py PACKAGE. Writes its __init__.pyi, with the types of each verb's results."""
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

HEAD = """from typing import List, overload
from . import pysdc as pysdc, qmat as qmat
from ._functions import Function as Function
from ._native import *
from ._results import Result as Result, Results as Results
from ._types import *
from ._verbs import SdckitWarning as SdckitWarning
__version__: str
"""
# Without this keyword, these verbs give several results.
NEEDED_FOR_ONE = {"convergence": "precond", "solve": "steps", "verify": "claim"}


def class_of(name: str, keys: list[Any], keywords: Any) -> str:
    """Preceded by the classes of its nested records."""
    nested = "".join(class_of(f"_{name}_{key}", inner, keywords)
                     for key, _, _, inner in keys if inner)
    members = "".join(
        f"    {key}: {kind.format(f'_{name}_{key}')}\n    {keywords.meaning_of(meaning)!r}\n"
        for key, kind, meaning, _ in keys)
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
        name = package._verbs.function_name(verb)
        function = getattr(package, name)
        result = name.title() + "Result"
        text += class_of(result, verb.keys(), function.keywords)
        if "M" in function.keywords.names:
            text += f"@overload\n{definition(name, function, result, is_batch=False)}@overload\n"
        text += definition(name, function, f"Results[{result}]", is_batch=True)
    for name, function in package._functions.MAKERS.items():
        text += definition(name, function, "Function", is_batch=True)
    return text


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    sys.path.insert(0, str(folder.parent))
    (folder / "__init__.pyi").write_text(stub_of(import_module(folder.name)))
