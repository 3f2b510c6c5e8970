"""Results, with the keys of the JSON as attributes."""
from collections.abc import Iterable, Iterator
from typing import Any, Generic, Optional, Protocol, TypeVar, Union, overload

from . import _display, _native, _plot
from ._numbers import Packed

PASSING_VERDICTS = ("holds", "within-rounding")


def json_value(value: Any, number_format: str) -> Any:
    if isinstance(value, dict):
        return {key: json_value(item, number_format) for key, item in value.items()}
    if isinstance(value, list):
        return [json_value(item, number_format) for item in value]
    return Packed(*value).as_json(number_format) if isinstance(value, tuple) else value


class Recipe(Protocol):
    def page(self, extras: Optional[_native.Extras], expected: list[dict[str, Any]],
             choices: dict[str, Any]) -> Optional[dict[str, Any]]: ...


class Result:
    """One result of a verb. A loop over it yields itself, as if it were a batch of one.

    It is false for a claim that does not pass, a run or a search that failed, and a method of a
    batch that does not exist.
    """

    def __init__(self, fields: dict[str, Any], number_format: str,
                 extras: Optional[_native.Extras] = None, recipe: Optional[Recipe] = None) -> None:
        self._fields = fields
        self._number_format = number_format
        # A result that is a copy, or one of a batch, has no picture, and asks for it again.
        self._extras = extras
        self._recipe = recipe

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in self._fields:
            raise AttributeError(key if key.startswith("_") else
                                 f"the result has no {key!r}; it has {', '.join(self.keys())}")
        self.__dict__[key] = self._converted(self._fields[key])
        return self.__dict__[key]

    def __bool__(self) -> bool:
        if self._is_undecided():
            return False
        if "verdict" in self:
            return self.verdict in PASSING_VERDICTS
        if "converged" in self:
            return bool(self.converged)
        if self._is_design():
            return bool(self.precond)
        return True

    def _is_undecided(self) -> bool:
        """As in the place that a batch keeps for a method that does not exist."""
        return self._fields.get("evidence") == "undecided" and bool(self._fields.get("reason"))

    def _is_design(self) -> bool:
        return "screened" in self

    def _converted(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return Packed(*value).unpacked(self._number_format)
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
        return [*self.keys(), "keys", "plot", "to_dict"]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._fields, self._number_format, None, self._recipe)

    def __repr__(self) -> str:
        return _display.text_of_one(self)

    def _repr_html_(self) -> str:
        return _display.html_of_one(self)

    def to_dict(self) -> dict[str, Any]:
        """Plain lists, numbers and texts for `json.dumps`, as in the JSON of the command line."""
        return dict(json_value(self._fields, self._number_format))

    def keys(self) -> list[str]:
        """The names of the attributes; with these, `dict(result)` works."""
        return list(self._fields)

    def plot(self, ax: Any = None, *, figure_width: Optional[str] = None,
             label: Union[str, Iterable[str], None] = None, no_caption: Optional[bool] = None
             ) -> Any:
        """Draws the result with matplotlib, as `--plot` would, and returns the figure.

        `ax` is an Axes, or a list with one for each panel. The other keywords are those of the
        verb, and replace what it was given: a width such as "8.5cm", a label for each method, and
        whether to leave out the caption.
        """
        if ax is not None and figure_width is not None:
            raise TypeError("plot(): figure_width is for a new figure, so it does not go with ax")
        choices = {"figure_width": figure_width, "label": label, "no_caption": no_caption}
        page = self._recipe.page(self._extras, [result._fields for result in self], choices
                                 ) if self._recipe else None
        if page and ax is None:
            return _plot.draw_on_new_figure(page)
        if page:
            return _plot.draw_on_given_axes(page, ax)
        raise _native.InputError(
            "only what contour, convergence, grid, nilpotent, spectrum, stability or solve returns "
            "is drawn")


One = TypeVar("One", bound=Result, covariant=True)


class Results(Result, Generic[One]):
    """A batch. An index gives one result, and an attribute the list of its values.

    It is true if all its results are.
    """

    def __init__(self, results: list[One], extras: Optional[_native.Extras] = None,
                 recipe: Optional[Recipe] = None) -> None:
        super().__init__({key: None for result in results for key in result.keys()}, "", extras,
                         recipe)
        self._results = results

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in self._fields:
            return super().__getattr__(key)
        return [getattr(result, key, None) for result in self._results]

    def __bool__(self) -> bool:
        if self._results:
            return all(self._results)
        # The results went to a file.
        return self._extras is not None and not self._extras.is_no

    @overload
    def __getitem__(self, key: int) -> One: ...
    @overload
    def __getitem__(self, key: Union[str, int]) -> Any: ...

    def __getitem__(self, key: Union[str, int]) -> Any:
        return super().__getitem__(key)

    def __iter__(self) -> Iterator[One]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __reduce__(self) -> tuple[Any, ...]:
        return Results, (self._results, None, self._recipe)

    def __repr__(self) -> str:
        return _display.text_of_batch(self)

    def _repr_html_(self) -> str:
        return _display.html_of_batch(self)

    def to_dict(self) -> dict[str, Any]:
        """For each key, the list of its values, as `json.dumps` and pandas take it."""
        records = [result.to_dict() for result in self]
        return {key: [record.get(key) for record in records] for key in self.keys()}


# The class of each verb's results, by its name.
RESULT_TYPES: dict[str, type[Result]] = {}
