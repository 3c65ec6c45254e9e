"""The cycle of a mechanism's output, as a timing chart shows it. All angles here are in degrees."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from linkcad.solver.arrays import Floats

FULL_TURN = 360.0
_SAMPLES = np.linspace(0, FULL_TURN, 7201)


class Interval(NamedTuple):
    """A part of the cycle, which may run on past 360°."""

    start: float
    length: float

    @property
    def end(self) -> float:
        return self.start + self.length

    def later(self, angle: float) -> "Interval":
        return Interval((self.start + angle) % FULL_TURN, self.length)

    @property
    def pieces(self) -> list[tuple[float, float]]:
        """The start and the end of the one or two ranges between 0° and 360° that it covers."""
        return [(self.start, min(self.end, FULL_TURN)), *([(0.0, self.end - FULL_TURN)] * (self.end > FULL_TURN))]


WHOLE_CYCLE = (Interval(0.0, FULL_TURN),)


@dataclass(frozen=True, eq=False, kw_only=True)
class OutputCycle:
    """The motion of a mechanism's output against its cycle angle, which is 0 at the start of its cycle."""

    start: float  # the input angle at which the cycle starts
    unit: str  # of the position: "mm" or "deg"
    position: Callable[[Floats], Floats]  # at cycle angles from 0° to 360°
    movements: tuple[Interval, ...]  # in which the output does not stand still

    def first_of(self, count: int) -> "OutputCycle":
        """The first of `count` equal parts of the cycle, as a cycle of its own against an angle that runs so much faster."""
        stretched = (Interval(count * each.start, count * each.length) for each in self.movements)
        return replace(
            self,
            position=lambda angle: self.position(angle / count),
            movements=tuple(each for each in stretched if round(each.start, 6) < FULL_TURN),
        )


def intervals_where(excess: Callable[[Floats], Floats], shortest_gap: float = 0.0) -> tuple[Interval, ...]:
    """The intervals of the cycle in which a function is positive. Those less than `shortest_gap` apart are joined."""
    values = excess(_SAMPLES)
    positive = values > 0
    before = np.flatnonzero(np.diff(positive))
    crossings = _SAMPLES[before] + _SAMPLES[1] * values[before] / (values[before] - values[before + 1])
    ends = [*([0.0] * bool(positive[0])), *crossings.round(6).tolist(), *([FULL_TURN] * bool(positive[-1]))]
    found = [Interval(start, end - start) for start, end in zip(ends[::2], ends[1::2], strict=True)]
    return others_than(gap for gap in others_than(found) if gap.length > shortest_gap)


def others_than(intervals: Iterable[Interval]) -> tuple[Interval, ...]:
    """The parts of the cycle that lie between these intervals, which must not overlap."""
    ordered = sorted(intervals)
    starts = [each.start for each in ordered[1:]] + [each.start + FULL_TURN for each in ordered[:1]]
    gaps = (Interval(each.end % FULL_TURN, start - each.end) for each, start in zip(ordered, starts, strict=True))
    return tuple(sorted(gap for gap in gaps if gap.length > 1e-9)) if ordered else WHOLE_CYCLE


def indexing_cycle(
    travel: Callable[[Floats], Floats], *, start: float, moving: float, steps: int = 1, unit: str = "deg"
) -> OutputCycle:
    """The cycle of an output that advances by equal `steps`, each in `moving` degrees, from the input angle `start`.

    `travel` takes input angles in radians. The position counts from the start of the cycle.
    """
    origin = float(travel(np.radians([start]))[0])
    return OutputCycle(
        start=start % FULL_TURN,
        unit=unit,
        position=lambda angle: travel(np.radians(start + angle)) - origin,
        movements=tuple(Interval(FULL_TURN * step / steps, moving) for step in range(steps)),
    )
