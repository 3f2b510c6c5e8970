"""The numbers of a result, from the form in which the extension module hands them over."""
import math
import struct
from array import array
from decimal import Decimal
from importlib import import_module
from typing import Any, NamedTuple, Union

NUMPY_TYPES = {"double": "float64", "float": "float32", "long-double": "longdouble"}


def numpy() -> Any:
    """Imported when the first array is needed, so that verdicts do without it."""
    return import_module("numpy")


class Packed(NamedTuple):
    shape: list[int]
    # In order: the bytes of doubles when that is the format, and otherwise texts.
    values: Union[bytearray, list[str]]
    # If so, the last axis of `shape` is [re, im].
    is_complex: bool = False

    @property
    def array_shape(self) -> list[int]:
        return self.shape[:-1] if self.is_complex else self.shape

    def unpacked(self, number_format: str) -> Any:
        """A number, or an array of NumPy's."""
        shape = self.array_shape
        if isinstance(self.values, bytearray):
            if shape:
                kind = complex if self.is_complex else float
                return numpy().frombuffer(self.values, kind).reshape(shape)
            parts = struct.unpack("dd" if self.is_complex else "d", self.values)
            return complex(*parts) if self.is_complex else parts[0]
        if number_format in NUMPY_TYPES:
            real = getattr(numpy(), NUMPY_TYPES[number_format])
            numbers = numpy().array(list(map(real, self.values)), real)
            if self.is_complex:
                numbers = numbers.view(numpy().result_type(real, numpy().complex64))
            return numbers.reshape(shape)[()]
        if self.is_complex:
            return import_module("._complex_decimals", __package__).from_parts(shape, self.values)
        decimals = list(map(Decimal, self.values))
        return numpy().array(decimals, object).reshape(shape) if shape else decimals[0]

    def as_json(self, number_format: str) -> Any:
        """As in the JSON of the command line, where what a double cannot hold is text."""
        items: list[Any]
        if isinstance(self.values, bytearray):
            items = finite_or_text(array("d", self.values))
        elif number_format == "float":
            items = finite_or_text(array("f", map(float, self.values)))
        else:
            items = self.values
        for axis in reversed(range(len(self.shape))):
            size = self.shape[axis]
            items = [items[i * size:(i + 1) * size] for i in range(math.prod(self.shape[:axis]))]
        return items[0]


def finite_or_text(numbers: "array[float]") -> list[Union[float, str]]:
    return [x if math.isfinite(x) else str(x) for x in numbers]
