"""The sizes that a part's drawing gives."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from linkcad.solver.arrays import Floats, Points


@dataclass(frozen=True)
class Role:
    """Marks a working dimension: one that `locates` these features, so that its error moves the output.

    The analysis of errors finds it by its `name` and gives it a tolerance, no wider than `widest`.
    """

    name: str
    locates: tuple[str, ...]
    widest: float = math.inf


@dataclass(frozen=True)
class Distance:
    """Between two points of the main view, measured along `direction` if one is given."""

    start: complex
    end: complex
    direction: complex | None = None
    tolerance: float = 0.0
    fit: str = ""
    count: int = 1
    role: Role | None = None

    @property
    def value(self) -> float:
        span = self.end - self.start
        return abs((span / self.direction).real if self.direction else span)


def position_tolerance(length: float) -> float:
    """Either way, on a distance between bores: half of IT9, which an ordinary milling machine holds."""
    return max(0.02, round(0.02 * (0.45 * math.cbrt(length) + 0.001 * length), 2))


@dataclass(frozen=True)
class Radius:
    """Of an arc of the main view that passes through `point`."""

    centre: complex
    point: complex
    count: int = 1
    tolerance: float = 0.0
    role: Role | None = None


@dataclass(frozen=True)
class Spread:
    """The angle at `vertex`, anticlockwise from one point to the other."""

    vertex: complex
    start: complex
    end: complex
    tolerance: float = 0.0
    count: int = 1
    role: Role | None = None


@dataclass(frozen=True)
class Form:
    """How far a free-form contour may lie from the cut file's."""

    tolerance: float = 0.02
    role: Role | None = None


Dimension = Distance | Radius | Spread | Form


def mirrored(size: Dimension) -> Dimension:
    """About the x axis."""
    if isinstance(size, Form):
        return size
    if isinstance(size, Radius):
        return replace(size, centre=size.centre.conjugate(), point=size.point.conjugate())
    ends = replace(size, start=size.end.conjugate(), end=size.start.conjugate())
    return replace(ends, vertex=ends.vertex.conjugate()) if isinstance(ends, Spread) else ends


@dataclass(frozen=True)
class Datum:
    """A row of the data table on a drawing. One that `repeats` a working dimension, by name, shares its tolerance."""

    label: str
    symbol: str
    value: float | int | str
    unit: str = ""
    deviations: tuple[float, float] | None = None
    repeats: str = ""


@dataclass(frozen=True, eq=False)
class Profile:
    """A free-form curve that a drawing gives as a table of radii. `points` traces it once as its parameter turns."""

    title: str
    points: Callable[[Floats], Points]
