"""A function for each verb."""
import warnings
from typing import Any, Protocol

from . import _native
from ._arguments import Signature
from ._results import Result, Results


class SdckitWarning(UserWarning):
    """What the command line prints as a warning or a note."""


class Verb(Protocol):
    def __call__(self, *subject: Any, **options: Any) -> Result: ...


def function_of(verb: _native.Verb) -> Verb:
    signature = Signature("coefficients" if verb.name == "coeffs" else verb.name, verb.options())
    positional = [key for key in signature.keywords if not key.startswith("-")]

    def call(*subject: Any, **options: Any) -> Result:
        if len(subject) > len(positional) or options.keys() & positional[:len(subject)]:
            raise TypeError(f"{signature.function}() takes "
                            + "".join(f"one {key}, and " for key in positional) + "keywords only")
        given, is_batch = signature.translate({**dict(zip(positional, subject)), **options})
        try:
            records, number_format, remarks, picture = verb.run(given)
        except _native.Error as error:
            raise type(error)(signature.in_python(str(error))) from None
        for remark in remarks:
            warnings.warn(signature.in_python(remark), SdckitWarning, stacklevel=2)
        if len(records) == 1 and not is_batch:
            return Result(records[0], number_format, picture)
        return Results([Result(record, number_format) for record in records], picture)

    call.__name__ = call.__qualname__ = signature.function
    call.__module__ = "sdckit"
    keys = "".join(f"    {key}: {signature.in_python(meaning)}\n"
                   for key, _, meaning, _ in verb.keys())
    call.__doc__ = (f"{verb.summary}.\n\nKeywords:\n{signature.describe()}\n"
                    + (keys and f"\nAttributes of a result:\n{keys}"))
    return call


FUNCTIONS = {verb.name: function_of(verb) for verb in _native.verbs()}
FUNCTIONS["coefficients"] = FUNCTIONS["coeffs"]
