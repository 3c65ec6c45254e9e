"""Design checks, each of which compares one figure with its limit. Acting on a missed check is left to the search."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, Self

from linkcad.errors import DesignError, LinkcadError, Overrides
from linkcad.messages.text import Figure, Listing, Message, Text, Verbatim

Status = Literal["ok", "warning", "failed"]
_ROUNDING = 1e-6
_GREATEST_UTILISATION = 1e6


@dataclass(frozen=True)
class Remedy:
    """A design variable that can repair a missed check, and how strongly it acts."""

    size: str  # the design variable's name
    power: float = 1.0  # utilisation varies roughly as size ** -power; if negative, the size should shrink


def smaller(*sizes: str) -> tuple[Remedy, ...]:
    """Remedies that ask for each of these design variables to shrink."""
    return tuple(Remedy(size, -1) for size in sizes)


# The remedy for a missed check that some design variable can repair, though it is not known which.
ANY_SIZE = Remedy("")


class Miss(Listing):
    """The message of a check that is not met: its `finding`, and then the advice."""

    finding: Text

    def __new__(cls, finding: Text, *advice: Text) -> Self:
        miss = super().__new__(cls, (finding, *advice), " ")
        miss.finding = finding
        return miss

    def __reduce__(self) -> tuple[Any, ...]:
        return Miss, self.items


@dataclass(frozen=True)
class Check:
    """The result of comparing one figure with its limit."""

    name: str
    value: float
    limit: float
    status: Status
    message: Text
    utilisation: float = 0.0  # 1 at the limit, and more beyond it
    remedies: tuple[Remedy, ...] = field(default=(), repr=False)  # empty if the check does not depend on sizes

    @property
    def finding(self) -> Text:
        """The message without its advice."""
        return self.message.finding if isinstance(self.message, Miss) else self.message


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A template for checks: their name, wording and remedies."""

    name: str
    what: Text  # the subject with which the message starts
    unit: str = ""
    advice: Text | None = None  # added to the message if the check is missed
    remedies: tuple[Remedy, ...] = ()

    def at_most(self, value: float, limit: float, *, fails: bool = False) -> Check:
        """Check an upper limit. Exceeding it is a warning, or a failure if `fails` is set."""
        met = value <= limit + _ROUNDING * abs(limit)
        finding = Message("{} is {}; it should be at most {}.", self.what, *map(self._with_unit, (value, limit)))
        return self._check(value, finding, limit, share(value, limit), met, fails)

    def at_least(self, value: float, limit: float, *, fails: bool = False, utilisation: float | None = None) -> Check:
        """Check a lower limit. A limit of zero gives no ratio, so it needs an explicit `utilisation`."""
        met = value >= limit - _ROUNDING * abs(limit)
        used = share(limit, value) if utilisation is None else utilisation
        finding = Message("{} is {}; it should be at least {}.", self.what, *map(self._with_unit, (value, limit)))
        return self._check(value, finding, limit, used, met, fails)

    def _with_unit(self, value: float) -> Figure:
        return Figure(show(value), self.unit)

    def _check(self, value: float, finding: Text, limit: float, utilisation: float, met: bool, fails: bool) -> Check:
        if math.isnan(value):  # A figure that could not be calculated counts as a failure.
            fails, utilisation = True, _GREATEST_UTILISATION
        return Check(
            name=self.name,
            value=float(value),
            limit=float(limit),
            status="ok" if met else "failed" if fails else "warning",
            message=finding if met or not self.advice else Miss(finding, self.advice),
            utilisation=float(utilisation),
            remedies=self.remedies,
        )


def share(needed: float, available: float) -> float:
    """The utilisation `needed / available`, capped so that it stays finite when nothing is available."""
    if needed <= 0:
        return 0.0
    return needed / max(available, needed / _GREATEST_UTILISATION)


def worst_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """The check with the greatest utilisation for each name."""
    worst: dict[str, Check] = {}
    for check in checks:
        if check.name not in worst or check.utilisation > worst[check.name].utilisation:
            worst[check.name] = check
    return tuple(worst.values())


class Misfit(Exception):
    """The exception for parts that cannot be laid out at these sizes.

    The search counts it as the failed `check`. If no other sizes do better, the user gets `error`.
    """

    def __init__(
        self,
        message: str,
        *,
        utilisation: float = 2.0,
        remedies: tuple[Remedy, ...] = (ANY_SIZE,),
        hints: Iterable[Overrides] = (),
        error: type[LinkcadError] = DesignError,
        self_evident: bool = False,
    ) -> None:
        super().__init__(message)
        self.error = error(message, hints=hints, self_evident=self_evident)
        self.check = Check("room", utilisation, 1.0, "failed", Verbatim(message), utilisation, remedies)


def show(value: float) -> str:
    """Format a number for a message: four significant digits, and never an exponent for a large one."""
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
