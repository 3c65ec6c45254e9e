"""What a sheet is made of, and the measuring of text."""

import cmath
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.fonts import Font, width_of
from linkcad.geometry.outline import Outline, coordinates

TEXT = 2.5  # height of capitals
ARROW = 2.5
_BREAK = re.compile(r"(?<!ГОСТ)(?<!ISO)(?<!DIN)\s+(?!\(\d+\))")  # not within a standard's number, nor before an item's

Layer = Literal[
    "OUTLINE", "THIN", "CENTER", "HIDDEN", "PHANTOM", "HATCH", "DIMENSIONS", "TEXT", "FRAME", "TABLE", "ITEMS",
    "INSPECTION", "DATUM", "RUN_OUT", "POSITION", "SYMMETRY", "PROFILE",
]  # fmt: skip
LINE_WEIGHTS = {
    "OUTLINE": 0.5,
    "FRAME": 0.7,
    **dict.fromkeys(("HIDDEN", "TEXT", "TABLE", "DATUM", "RUN_OUT", "POSITION", "SYMMETRY", "PROFILE"), 0.25),
    **dict.fromkeys(("THIN", "CENTER", "PHANTOM", "HATCH", "DIMENSIONS", "ITEMS", "INSPECTION"), 0.18),
}
DASHES = {"CENTER": (7.0, 1.2, 0.6, 1.2), "HIDDEN": (2.0, 1.0), "PHANTOM": (7.0, 1.2, 0.6, 1.2, 0.6, 1.2)}


def text_width(text: str, height: float = TEXT) -> float:
    return width_of(text) * height


def turned_box(low: complex, high: complex, heading: complex, at: complex = 0j) -> shapely.Polygon:
    """Between two corners, in axes that start `at` a point and have their x along the `heading`."""
    corners = low, complex(high.real, low.imag), high, complex(low.real, high.imag), low
    return shapely.polygons(coordinates(np.array([at + heading * corner for corner in corners])))  # type: ignore[return-value]


def wrap(text: str, width: float, height: float = TEXT) -> list[str]:
    lines: list[str] = []
    for word in filter(None, _BREAK.split(text)):
        if lines and text_width(f"{lines[-1]} {word}", height) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


@dataclass(frozen=True)
class Line:
    points: tuple[complex, ...]
    layer: Layer = "DIMENSIONS"


@dataclass(frozen=True)
class Contour:
    outline: Outline
    layer: Layer = "OUTLINE"


@dataclass(frozen=True)
class Label:
    """One line of text. `at` is the left end of its baseline."""

    text: str
    at: complex
    height: float = TEXT
    angle: float = 0.0
    layer: Layer = "TEXT"

    @staticmethod
    def centred(text: str, at: complex, height: float = TEXT, angle: float = 0.0, layer: Layer = "TEXT") -> "Label":
        start = at - cmath.rect(1, angle) * complex(text_width(text, height), height) / 2
        return Label(text, start, height, angle, layer)

    @property
    def middle(self) -> complex:
        return self.at + cmath.rect(1, self.angle) * complex(text_width(self.text, self.height), self.height) / 2

    def box(self, margin: float = 0.2) -> shapely.Polygon:
        """With room for descenders and accents."""
        right, bottom, top = (
            text_width(self.text, self.height) + margin,
            -0.33 * self.height - margin,
            1.15 * self.height + margin,
        )
        return turned_box(complex(-margin, bottom), complex(right, top), cmath.rect(1, self.angle), self.at)


@dataclass(frozen=True)
class Arrow:
    """`heading` is a unit vector towards the tip. `spread` is half its width over its length."""

    tip: complex
    heading: complex
    length: float = ARROW
    spread: float = 0.16

    @property
    def corners(self) -> tuple[complex, ...]:
        return self.tip, *(self.tip - self.heading * self.length * complex(1, side * self.spread) for side in (-1, 1))


@dataclass(frozen=True)
class Hatch:
    """In an assembly it is of the part with this `item` number."""

    region: BaseGeometry
    angle: float = math.pi / 4
    spacing: float = 2.2
    item: int = 0


Stroke = Line | Contour | Label | Arrow


@dataclass(frozen=True)
class Measure:
    """A dimension as it is drawn, and the points that it measures.

    `points` are, by kind: both ends and a point of the dimension line; centre and arc point; two ends of a diameter;
    vertex, a point of each leg and a point of the arc.
    """

    kind: Literal["linear", "radius", "diameter", "angle"]
    points: tuple[complex, ...]
    text: str
    strokes: tuple[Stroke, ...]
    angle: float = 0.0


Mark = Stroke | Hatch | Measure


@dataclass(frozen=True)
class Panel:
    """Marks that move together, within the corners `low` and `high`. A view has a `name` and a `scale`.

    The pieces of a long table are of one `series`, and keep their order.
    """

    marks: tuple[Mark, ...]
    low: complex
    high: complex
    name: str = ""
    scale: float = 0.0
    series: str = ""

    @property
    def size(self) -> complex:
        return self.high - self.low


Placed = tuple[complex, Panel]


@dataclass(frozen=True, kw_only=True)
class Sheet:
    size: str
    scale: float
    decimal_mark: str
    fonts: tuple[Font, ...]
    panels: list[Placed]
    of_part: bool = False


def moved(strokes: Iterable[Stroke], shift: complex, angle: float = 0.0) -> list[Stroke]:
    """Turned about the origin, then shifted."""
    turn = cmath.rect(1, angle)

    def one(stroke: Stroke) -> Stroke:
        match stroke:
            case Line():
                return Line(tuple(shift + turn * point for point in stroke.points), stroke.layer)
            case Contour():
                return Contour(stroke.outline.moved(shift, angle), stroke.layer)
            case Label():
                return replace(stroke, at=shift + turn * stroke.at, angle=stroke.angle + angle)
        return replace(stroke, tip=shift + turn * stroke.tip, heading=turn * stroke.heading)

    return [one(stroke) for stroke in strokes]


def frame_of(low: complex, high: complex, layer: Layer) -> Line:
    return Line((low, complex(high.real, low.imag), high, complex(low.real, high.imag), low), layer)


def lines_of(shape: BaseGeometry, layer: Layer) -> list[Line]:
    """The lines in any Shapely geometry."""
    pieces = shapely.get_parts(shapely.get_parts(shape))
    xy, index = shapely.get_coordinates(pieces[shapely.length(pieces) > 0.01], return_index=True)
    points, starts = (xy[:, 0] + 1j * xy[:, 1]).tolist(), np.flatnonzero(np.diff(index, prepend=-1)).tolist()
    return [Line(tuple(points[start:end]), layer) for start, end in pairwise([*starts, len(points)])]
