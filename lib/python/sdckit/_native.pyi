from typing import Any, Optional, Union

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


class Picture:
    def figure(self) -> Optional[dict[str, Any]]: ...


class Verb:
    name: str
    summary: str

    def options(self) -> list[tuple[str, str, bool, str]]: ...
    def keys(self) -> list[tuple[str, str, str, list[Any]]]: ...

    def run(self, given: list[tuple[str, list[str], Union[None, str, dict[str, list[list[str]]]]]]
            ) -> tuple[list[dict[str, Any]], str, list[str], Picture]: ...


def verbs() -> list[Verb]: ...
