"""Keyword arguments as the parameters of a request. Numbers travel as text, so no digit is lost."""
import difflib
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple, Union

Arrays = dict[str, list[list[str]]]
Given = tuple[str, list[str], Union[None, str, Arrays]]

RENAMED = {"--nodes": "M", "--with": "extras", "--float": "dtype"}
ALIASES = {"K": "sweeps", "with_": "extras", "float": "dtype"}
# These take arrays in place of the option on the right, whose file has them under that key.
IN_MEMORY = {"nodes": ("--node-file", "nodes"), "to_nodes": ("--to-node-file", "nodes"),
             "precond": ("--precond-file", "QDelta"), "explicit": ("--explicit-file", "QDelta"),
             "tableau": ("--tableau-file", "A"),
             "explicit_tableau": ("--explicit-tableau-file", "A")}


class Option(NamedTuple):
    key: str
    value: str
    repeatable: bool
    help: str

    @property
    def keyword(self) -> str:
        return RENAMED.get(self.key, self.key.lstrip("-").replace("-", "_"))


def is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, os.PathLike)) \
        and getattr(value, "ndim", 1) > 0


def text_of(value: Any) -> str:
    if isinstance(value, (str, os.PathLike)):
        return str(os.fspath(value))
    if getattr(value, "ndim", None) == 0:
        value = value[()]
    if isinstance(value, bool) or not isinstance(value, (numbers.Real, Decimal)):
        raise TypeError(f"expected a real number or text, not {value!r}")
    return str(value)


def nested_texts(value: Any) -> Any:
    return [nested_texts(item) for item in value] if is_list(value) else text_of(value)


def rows_of(texts: Any) -> list[list[str]]:
    """The innermost lists of an array of any depth, in order."""
    if isinstance(texts, str):
        return [[texts]]
    if all(isinstance(item, str) for item in texts):
        return [texts] if texts else []
    return [row for item in texts for row in rows_of(item)]


def contents_of(key: str, value: Any) -> Union[str, Arrays]:
    """Text is what a file would hold."""
    if isinstance(value, str):
        return value
    if key == "A" and not isinstance(value, Mapping):
        if not is_list(value) or len(value := list(value)) not in (2, 3):
            raise TypeError("a tableau is (A, b), (A, b, c), a mapping of those, or text")
        value = dict(zip("Abc", value))
    elif key != "A":
        texts = nested_texts(value)
        # Rows without a key are one matrix if they are lower triangular, and else diagonals.
        value = {"" if key == "QDelta" and rows_of(texts) == texts else key: texts}
    return {name: rows for name, item in value.items() if (rows := rows_of(nested_texts(item)))}


def holds_numbers(keyword: str, value: Any) -> bool:
    if keyword in ("precond", "explicit"):
        return isinstance(value, list) and not all(
            isinstance(item, str) and item.strip()[:1].isalpha() for item in value)
    return keyword in IN_MEMORY and not isinstance(value, numbers.Integral)


def values_of(option: Option, value: Any) -> list[str]:
    if not option.value:
        if value not in (True, False):
            raise TypeError(f"expected True or False, not {value!r}")
        return [""] if value else []
    if option.key == "--float" and not isinstance(value, str):
        name = getattr(value, "__name__", None) or value.type.__name__
        # NumPy's float128 is the C compiler's long double.
        value = "double" if value is float else "long-double" if name == "float128" else name
    if option.value == "RE,IM" and not is_list(value):
        if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
            value = [value.real, value.imag]
        elif "," not in text_of(value):
            value = [value, 0]
    texts = list(map(text_of, value)) if is_list(value) else [text_of(value)]
    if not texts:
        raise TypeError("the list is empty")
    return texts if option.repeatable else [",".join(texts)]


class Signature:
    """The keywords of one verb."""

    def __init__(self, function: str, options: Iterable[tuple[str, str, bool, str]]) -> None:
        self.function = function
        self.options = {option.keyword: option for option in map(Option._make, options)}
        self.keywords = {option.key: keyword for keyword, option in self.options.items()}
        self.known = {*self.options,
                      *(name for name, (key, _) in IN_MEMORY.items() if key in self.keywords),
                      *(name for name, same in ALIASES.items() if same in self.options)}

    def describe(self) -> str:
        return "\n".join(f"    {keyword}: {self.in_python(option.help)}"
                         for keyword, option in self.options.items())

    def in_python(self, message: str) -> str:
        """With keywords in place of options, unless it quotes a command."""
        return message if "sdckit design" in message else re.sub(
            r"--[a-z-]+", lambda found: self.keywords.get(found[0], found[0]), message)

    def translate(self, arguments: Mapping[str, Any]) -> tuple[list[Given], bool]:
        """Also says whether a list asks for several results."""
        given: list[Given] = []
        is_batch = False
        seen: dict[str, str] = {}
        for name, value in arguments.items():
            if name not in self.known:
                near = difflib.get_close_matches(name.swapcase() if len(name) == 1 else name,
                                                 self.known, 1)
                raise TypeError(f"{self.function}() has no keyword {name!r}"
                                + (f"; did you mean {near[0]!r}?" if near else ""))
            if value is None:
                continue
            if is_list(value) and not isinstance(value, Mapping):
                value = list(value)
            keyword = ALIASES.get(name, name)
            try:
                if holds_numbers(keyword, value):
                    key, label = IN_MEMORY[keyword]
                    item: Given = (key, [f"<{keyword}>"], contents_of(label, value))
                else:
                    option = self.options["M" if keyword == "nodes" else keyword]
                    key = option.key
                    item = (key, values_of(option, value), None)
                    is_batch |= is_list(value) and keyword in (
                        "M", "sweeps", "precond", "rk", "node_type", "quad_type", "steps", "claim")
            except TypeError as error:
                raise TypeError(f"{self.function}(), {name}: {error}") from None
            if seen.setdefault(key, name) != name:
                raise TypeError(f"{self.function}() got both {seen[key]!r} and {name!r}")
            if item[1]:
                given.append(item)
        if "--format" in seen and "--output" not in seen:
            raise TypeError(f"{self.function}(): format is for a file, so it needs output")
        return given, is_batch
