"""Complex values with more digits than any type of NumPy holds. Importing this imports NumPy."""
from decimal import Decimal
from typing import Any

import numpy


class ComplexDecimal(complex):
    """A complex number whose `real` and `imag` are Decimals. Arithmetic rounds it to double."""
    _parts: tuple[Decimal, Decimal]

    def __new__(cls, real: Decimal, imag: Decimal) -> "ComplexDecimal":
        number = super().__new__(cls, float(real), float(imag))
        number._parts = real, imag
        return number

    @property
    def real(self) -> Any:
        return self._parts[0]

    @property
    def imag(self) -> Any:
        return self._parts[1]

    def __repr__(self) -> str:
        return f"({self.real}{self.imag:+}j)"

    def __reduce__(self) -> tuple[Any, ...]:
        return ComplexDecimal, self._parts


class ComplexDecimals(numpy.ndarray[Any, Any]):
    """NumPy itself takes an array of objects for real, and would say that `imag` is 0."""

    def _part(self, name: str) -> Any:
        parts = [getattr(number, name) for number in self.ravel()]
        return numpy.array(parts, object).reshape(self.shape)

    real: Any = property(lambda self: self._part("real"))
    imag: Any = property(lambda self: self._part("imag"))


def from_parts(shape: list[int], texts: list[str]) -> Any:
    """`texts` has the real and the imaginary part of each number in turn."""
    parts = list(map(Decimal, texts))
    numbers = list(map(ComplexDecimal, parts[::2], parts[1::2]))
    if not shape:
        return numbers[0]
    return numpy.array(numbers, object).reshape(shape).view(ComplexDecimals)
