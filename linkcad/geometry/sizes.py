"""How a kind of mechanism says which of its sizes are open to choice."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from linkcad.checks import ANY_SIZE, Misfit
from linkcad.errors import SpecError
from linkcad.solver.arrays import round_down, round_up
from linkcad.spec.base import Spec
from linkcad.standards.materials import STOCK_SIZES, stock_size

Picks = Mapping[str, float]
MOST_LAYERS = 8
THICKEST = 4  # times the usual thickness; a plate any thicker is no longer a plate


@dataclass(frozen=True, kw_only=True)
class Choice:
    """A size as it was taken, with the `ladder` of preferred values that it may take and all its `options`.

    It goes below `slimmest` only to meet a check, and never to save mass. One that the user gave has no other values.
    `rule` says where the `usual` value comes from.
    """

    name: str
    value: float
    usual: float
    slimmest: float
    ladder: tuple[float, ...]
    options: tuple[float, ...]
    rule: str

    def follows_from(self, picks: Picks) -> bool:
        """Whether these picks would give it the same value."""
        return _nearest(self.options, picks.get(self.name, self.usual)) == self.value


def _nearest(options: tuple[float, ...], pick: float) -> float:
    return float(pick) if pick in options else min(options, key=lambda option: abs(option - pick))


class Picker:
    """Gives each size the user's value, or else the search's pick, or else its usual one. Serves one trial."""

    def __init__(self, spec: Spec, picks: Picks | None = None, prefix: str = "") -> None:
        self.spec, self.picks, self.prefix = spec, picks or {}, prefix
        self.taken: list[Choice] = []  # A size may be asked for again, as the machine grows.

    def within(self, spec: Spec, name: str) -> "Picker":
        """For the module of this name in a larger machine, which has a spec of its own."""
        inner = Picker(spec, self.picks, f"{name}_")
        inner.taken = self.taken
        return inner

    def given(self, name: str) -> float | None:
        value: float | None = vars(self.spec).get(name)
        return value

    def size(
        self,
        name: str,
        *,
        usual: float,
        ladder: Iterable[float],
        between: Iterable[float] = (),
        least: float = 0.0,
        most: float = math.inf,
        slimmest: float | None = None,
        rule: str = "default",
    ) -> float:
        """Values `between` the ladder's are tried only when those fail. A pick is kept from `least` to `most`."""

        def allowed(values: Iterable[float]) -> tuple[float, ...]:
            return tuple(sorted({float(usual), *(float(value) for value in values if least <= value <= most)}))

        if (value := self.given(name)) is not None:
            usual, ladder, between, slimmest = value, (), (), None
        rungs = allowed(ladder)
        options, pick = allowed([*rungs, *between]), self.picks.get(self.prefix + name, usual)
        choice = Choice(
            name=self.prefix + name,
            value=_nearest(options, pick),
            usual=usual,
            slimmest=usual if slimmest is None else slimmest,
            ladder=rungs,
            options=options,
            rule=rule,
        )
        self.taken.append(choice)
        return choice.value

    def thickness(
        self, name: str, *, usual: float, least: float = 1.0, why: str = "", slimmest: float | None = None
    ) -> float:
        """Of a plate. The user may not set it under `least`, for the reason `why`."""
        if sheet := self.spec.making.sheet:
            return self._layers(name, sheet, usual=usual)
        least, usual = round_up(least, 0.1), stock_size(max(usual, least))
        most = max(THICKEST * usual, 40)
        # Thin plates buckle and chatter in ways that no check sees, so they are a last resort.
        ladder = [size for size in STOCK_SIZES if size >= (slimmest or usual / 2)]
        between = (*STOCK_SIZES, *range(2, 41))
        value = self.size(name, usual=usual, ladder=ladder, between=between, least=least, most=most, slimmest=slimmest)
        require_at_least(name, value, least, why)
        return value

    def _layers(self, name: str, sheet: float, *, usual: float) -> float:
        count = max(1, round_down(usual / sheet))
        value = self.size(
            name, usual=round(count * sheet, 9), ladder=[round(n * sheet, 9) for n in range(1, MOST_LAYERS + 1)]
        )
        self.require_whole_sheets(name, value)
        return value

    def require_whole_sheets(self, name: str, value: float) -> None:
        process = self.spec.making
        if abs(process.whole(value) - value) > 1e-6:
            raise Misfit(
                f"{name} = {value:g}: not a whole number of sheets of {process.sheet:g} mm.",
                remedies=(),
                hints=[{name: process.whole(value)}],
                error=SpecError,
            )


def require_at_least(name: str, value: float, least: float, why: str) -> None:
    least = round_up(least, 0.1)
    if value < least:
        raise Misfit(
            f"{name} = {value:g}: too small {why}. It must be {least:g} mm or more.",
            utilisation=least / value,
            remedies=(ANY_SIZE,),
            hints=[{name: round_up(least)}],
            error=SpecError,
        )


def preferred(wanted: float, sizes: Iterable[float], most: float = math.inf) -> float:
    """The size nearest to `wanted` that is at most `most`; the smallest if none is."""
    sizes = tuple(sizes)
    return float(min((size for size in sizes if size <= most), key=lambda size: abs(size - wanted), default=min(sizes)))
