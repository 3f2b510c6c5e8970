"""The names in the signatures of the verbs."""
import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, Union

if TYPE_CHECKING:
    from numpy import floating
    from numpy.typing import ArrayLike, DTypeLike, NDArray

__all__ = ["Any", "Array", "ArrayLike", "DTypeLike", "Iterable", "NDArray", "NodeType", "Path",
           "QuadType", "Real", "Reals", "Tableau", "Words"]

Real = Union[float, Fraction, Decimal, str, "floating[Any]"]
Reals = Union[str, Iterable[Real]]
Words = Union[str, Iterable[str]]
Path = Union[str, os.PathLike[str]]
# Numbers, or rows or matrices of them. A list of names is none of these.
Array = Union["NDArray[Any]", Sequence[Union[float, Fraction, Decimal]], Sequence[list[Any]],
              Sequence[tuple[Any, ...]], Sequence["NDArray[Any]"]]
Tableau = Union[str, Sequence[Any], Mapping[str, Any]]
NodeType = Literal["legendre", "equid", "cheby-1", "cheby-2", "cheby-3", "cheby-4"]
QuadType = Literal["gauss", "radau-right", "radau-left", "lobatto"]
