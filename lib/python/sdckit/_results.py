"""Results, with the keys of the JSON as attributes."""
import struct
from collections.abc import Iterator
from decimal import Decimal
from importlib import import_module
from typing import Any, Optional, Union

from . import _native, _plot

NUMPY_TYPES = {"double": "float64", "float": "float32", "long-double": "longdouble"}


def numpy() -> Any:
    """Imported when the first array is needed, so that verdicts do without it."""
    return import_module("numpy")


def unpacked(shape: list[int], values: Any, number_format: str) -> Any:
    if isinstance(values, bytearray):
        return numpy().frombuffer(values).reshape(shape) if shape else struct.unpack("d", values)[0]
    if number_format not in NUMPY_TYPES and not shape:
        return Decimal(values[0])
    kind = getattr(numpy(), NUMPY_TYPES[number_format]) if number_format in NUMPY_TYPES else Decimal
    return numpy().array(list(map(kind, values)), object if kind is Decimal else kind
                         ).reshape(shape)[()]


def as_complex(pairs: Any) -> Any:
    """From an array whose last axis is [re, im], as eigenvalues and points are."""
    pairs = numpy().asarray(pairs)
    return pairs[..., 0] + 1j * pairs[..., 1]


class Result:
    """One result of a verb. A loop over it yields itself, as if it were a batch of one."""

    def __init__(self, fields: dict[str, Any], number_format: str,
                 picture: Optional[_native.Picture] = None) -> None:
        self._fields = fields
        self._number_format = number_format
        self._picture = picture

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in self._fields:
            raise AttributeError(key if key.startswith("_") else
                                 f"the result has no {key!r}; it has {', '.join(self.keys())}")
        value = self.__dict__[key] = self._converted(self._fields[key])
        return value

    def _converted(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return unpacked(value[0], value[1], self._number_format)
        if isinstance(value, dict):
            return Result(value, self._number_format)
        return list(map(self._converted, value)) if isinstance(value, list) else value

    def __getitem__(self, key: Union[str, int]) -> Any:
        if not isinstance(key, str):
            return list(self)[key]
        if key not in self.keys():
            raise KeyError(key)
        return getattr(self, key)

    def __iter__(self) -> Iterator["Result"]:
        yield self

    def __len__(self) -> int:
        return 1

    def __contains__(self, key: str) -> bool:
        return key in self.keys()

    def __dir__(self) -> list[str]:
        return [*self.keys(), "keys", "plot"]

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self._fields, self._number_format)

    def __repr__(self) -> str:
        shown = [key for key, value in self._fields.items() if value not in (None, [])]
        width = max(map(len, shown), default=0)
        return "\n".join(["sdckit.Result",
                          *(f"  {key:{width}}  {self._brief(key)}" for key in shown)])

    def _brief(self, key: str) -> str:
        value = self._fields[key]
        if isinstance(value, tuple) and value[0]:
            return f"array of shape {tuple(value[0])}"
        if isinstance(value, dict):
            return f"Result with {len(value)} keys"
        if isinstance(value, list) and isinstance(value[0], dict):
            return f"list of {len(value)}"
        return str(getattr(self, key))

    def keys(self) -> list[str]:
        """The names of the attributes; with these, `dict(result)` works."""
        return list(self._fields)

    def plot(self, ax: Any = None) -> Any:
        """Draws the result with matplotlib, as `--plot` would, and returns the figure.

        `ax` is an Axes, or a list with one for each panel.
        """
        picture = self._picture.figure() if self._picture else None
        if picture and "values" not in self:
            return _plot.draw_figure(picture, ax)
        if "values" in self:
            return _plot.draw_grids(list(self), ax)
        raise _native.InputError(
            "only what contour, convergence, grid, nilpotent, spectrum, stability or solve returns "
            "is drawn")


class Results(Result):
    """A batch. An index gives one result, and an attribute the list of its values."""

    def __init__(self, results: list[Result], picture: Optional[_native.Picture] = None) -> None:
        super().__init__({key: None for result in results for key in result.keys()}, "", picture)
        self._results = results

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in self._fields:
            return super().__getattr__(key)
        return [getattr(result, key, None) for result in self._results]

    def __iter__(self) -> Iterator[Result]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __reduce__(self) -> tuple[Any, ...]:
        return Results, (self._results,)

    def __repr__(self) -> str:
        """A line for each result, with the first few plain values in which they differ."""
        cells = {key: [result._brief(key) if key in result else "" for result in self]
                 for key in self.keys()}
        differing = [key for key, column in cells.items() if len(set(column)) > 1
                     and not any(cell.startswith(("array of", "list of")) for cell in column)][:5]
        return "\n".join([f"sdckit.Results of {len(self)}", *(
            f"  [{index}] " + ", ".join(f"{key}={cells[key][index]}" for key in differing)
            for index in range(len(self)))])
