"""A check sets one figure against its limit. It only judges: what to do about a miss is the search's affair."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from linkcad.errors import DesignError, LinkcadError, Overrides

Status = Literal["ok", "warning", "failed"]
_ROUNDING = 1e-6
_GREATEST_UTILISATION = 1e6


@dataclass(frozen=True)
class Remedy:
    """The utilisation falls roughly as this `power` of the size. With a negative power, the size should shrink."""

    size: str
    power: float = 1.0


def smaller(*sizes: str) -> tuple[Remedy, ...]:
    return tuple(Remedy(size, -1) for size in sizes)


# For a miss that sizes can mend, though it is not known which.
ANY_SIZE = Remedy("")


@dataclass(frozen=True)
class Check:
    """`utilisation` is 1 at the limit, and more beyond it. A check with no `remedies` does not depend on sizes."""

    name: str
    value: float
    limit: float
    status: Status
    message: str
    utilisation: float = 0.0
    remedies: tuple[Remedy, ...] = field(default=(), repr=False)


@dataclass(frozen=True, kw_only=True)
class Rule:
    """The words of a check. `what` starts its sentence, and `advice` follows a miss."""

    name: str
    what: str
    unit: str = ""
    advice: str = ""
    remedies: tuple[Remedy, ...] = ()

    def at_most(self, value: float, limit: float, *, fails: bool = False) -> Check:
        """A miss is a warning, unless it `fails`."""
        met = value <= limit + _ROUNDING * abs(limit)
        return self._check(value, f"at most {self._with_unit(limit)}", limit, share(value, limit), met, fails)

    def at_least(self, value: float, limit: float, *, fails: bool = False, utilisation: float | None = None) -> Check:
        """A limit of zero gives no ratio, so it needs a `utilisation` of its own."""
        met = value >= limit - _ROUNDING * abs(limit)
        used = share(limit, value) if utilisation is None else utilisation
        return self._check(value, f"at least {self._with_unit(limit)}", limit, used, met, fails)

    def _with_unit(self, value: float) -> str:
        return show(value) + {"": "", "deg": "°"}.get(self.unit, f" {self.unit}")

    def _check(self, value: float, bound: str, limit: float, utilisation: float, met: bool, fails: bool) -> Check:
        message = f"{self.what} is {self._with_unit(value)}; it should be {bound}."
        if math.isnan(value):  # What could not be worked out is not known to hold.
            fails, utilisation = True, _GREATEST_UTILISATION
        return Check(
            name=self.name,
            value=float(value),
            limit=float(limit),
            status="ok" if met else "failed" if fails else "warning",
            message=message if met else f"{message} {self.advice}".strip(),
            utilisation=float(utilisation),
            remedies=self.remedies,
        )


def share(needed: float, available: float) -> float:
    """A utilisation that stays finite when nothing is available."""
    if needed <= 0:
        return 0.0
    return needed / max(available, needed / _GREATEST_UTILISATION)


def worst_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """Of several checks with one name, the one with the greatest utilisation."""
    worst: dict[str, Check] = {}
    for check in checks:
        if check.name not in worst or check.utilisation > worst[check.name].utilisation:
            worst[check.name] = check
    return tuple(worst.values())


class Misfit(Exception):
    """The parts cannot be laid out at these sizes. If no other sizes do better, the user gets `error`."""

    def __init__(
        self,
        message: str,
        *,
        utilisation: float = 2.0,
        remedies: tuple[Remedy, ...] = (ANY_SIZE,),
        hints: Iterable[Overrides] = (),
        error: type[LinkcadError] = DesignError,
    ) -> None:
        super().__init__(message)
        self.error = error(message, hints=hints)
        self.check = Check("room", utilisation, 1.0, "failed", message, utilisation, remedies)


def show(value: float) -> str:
    """A number for a message: four significant digits, and never an exponent for a large one."""
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
