from typing import Any, Optional

version: str


class Error(Exception):
    ...


class InputError(Error, ValueError):
    ...


class NoSuchMethod(InputError):
    ...


class LimitError(InputError):
    ...


class SolverError(Error, RuntimeError):
    ...


class Extras:
    labels: list[str]
    is_no: bool

    def page(self, given: list[tuple[str, list[str], Any]]) -> Optional[dict[str, Any]]: ...
    def evaluate(self, z: Any, z_explicit: Any, values: Any) -> None: ...


class Verb:
    name: str
    summary: str

    def options(self) -> list[tuple[str, str, bool, str]]: ...
    def keys(self) -> list[tuple[str, str, str, list[Any]]]: ...

    def run(self, given: list[tuple[str, list[str], Any]]
            ) -> tuple[list[dict[str, Any]], str, list[str], Extras]: ...


def verbs() -> list[Verb]: ...
def function_verb() -> Verb: ...
