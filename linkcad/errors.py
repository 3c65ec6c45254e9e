"""The errors that linkcad raises on purpose. Each carries the command line's exit status."""

import shlex
from collections.abc import Iterable, Mapping

Overrides = Mapping[str, object]


class LinkcadError(Exception):
    """The base class of all errors that linkcad raises on purpose. The message is written for the user.

    `suggestion` holds overrides with which linkcad has solved the spec, and is empty if it found none. `hints` are
    guesses at such overrides, from the code that raises the error. A hint is never shown until it has been solved.
    An error is `self_evident` if one given value is its whole cause, so that its hints go before all other advice.
    """

    exit_status = 2

    def __init__(self, *message: object, hints: Iterable[Overrides] = (), self_evident: bool = False) -> None:
        super().__init__(*message)
        self.hints, self.self_evident = tuple(hints), self_evident
        self.suggestion: dict[str, object] = {}

    @property
    def cause(self) -> str:
        """The message without its last line of advice."""
        return super().__str__()

    @property
    def advice(self) -> str:
        """The suggestion as a line of command-line flags, or an empty string."""
        return f"Try: {as_flags(self.suggestion)}" if self.suggestion else ""

    def __str__(self) -> str:
        return f"{self.cause}\n{self.advice}" if self.suggestion else self.cause


class SpecError(LinkcadError):
    """The input cannot be read or is invalid."""


class DesignError(LinkcadError):
    """The input is valid, but no working mechanism has those numbers."""

    exit_status = 3


class OutputError(LinkcadError):
    """The files cannot be written where they were asked for."""


def as_flags(overrides: Overrides) -> str:
    """Format overrides as `--set` flags for the command line. None gives an empty value, which removes the key."""

    def typed(value: object) -> str:
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, float):
            return repr(value).removesuffix(".0")
        return "" if value is None else str(value)

    return " ".join(f"--set {shlex.quote(f'{name}={typed(value)}')}" for name, value in overrides.items())
