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


class Picture:
    def figure(self) -> Optional[dict[str, Any]]: ...


class Command:
    def __init__(self, name: str) -> None: ...
    def summary(self) -> str: ...
    def options(self) -> list[tuple[str, str, bool, str]]: ...

    def run(self, given: list[tuple[str, str, Optional[str]]]
            ) -> tuple[list[dict[str, Any]], str, list[str], Picture]: ...
