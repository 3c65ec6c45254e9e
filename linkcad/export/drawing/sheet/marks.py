"""The elements of a drawing sheet (lines, text, arrowheads, hatching, dimensions, panels), and text measurement."""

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

from linkcad.export.drawing.sheet.fonts import Font, width_of
from linkcad.geometry.planar.outline import Outline, coordinates

TEXT = 2.5  # the height of capital letters, mm
ARROW = 2.5  # the length of an arrowhead, mm
# where text may wrap: not within a standard's designation, nor before an item number
_BREAK = re.compile(r"(?<!ГОСТ)(?<!ISO)(?<!DIN)\s+(?!\(\d+\)|HV)")

Layer = Literal[
    "OUTLINE", "THIN", "CENTER", "HIDDEN", "PHANTOM", "HATCH", "DIMENSIONS", "TEXT", "FRAME", "TABLE", "ITEMS",
    "INSPECTION", "DATUM", "RUN_OUT", "POSITION", "SYMMETRY", "PROFILE", "MOTION", "BREAK",
]  # fmt: skip
LINE_WEIGHTS = {
    "OUTLINE": 0.5,
    "FRAME": 0.7,
    "MOTION": 0.5,
    **dict.fromkeys(("HIDDEN", "TEXT", "TABLE", "DATUM", "RUN_OUT", "POSITION", "SYMMETRY", "PROFILE"), 0.25),
    **dict.fromkeys(("THIN", "CENTER", "PHANTOM", "HATCH", "DIMENSIONS", "ITEMS", "INSPECTION", "BREAK"), 0.18),
}
DASHES = {"CENTER": (7.0, 1.2, 0.6, 1.2), "HIDDEN": (2.0, 1.0), "PHANTOM": (7.0, 1.2, 0.6, 1.2, 0.6, 1.2)}


def text_width(text: str, height: float = TEXT) -> float:
    return width_of(text) * height


def rotated_box(low: complex, high: complex, heading: complex, at: complex = 0j) -> shapely.Polygon:
    """The rectangle between two corners, given in axes whose origin is `at` and whose x runs along the unit vector `heading`."""
    corners = low, complex(high.real, low.imag), high, complex(low.real, high.imag), low
    return shapely.polygons(coordinates(np.array([at + heading * corner for corner in corners])))  # type: ignore[return-value]


def wrap(text: str, width: float, height: float = TEXT) -> list[str]:
    """Break text into lines no wider than `width` mm, except where a single word is wider."""
    lines: list[str] = []
    for word in filter(None, _BREAK.split(text)):
        if lines and text_width(f"{lines[-1]} {word}", height) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


@dataclass(frozen=True)
class Line:
    """A polyline, in millimetres of paper."""

    points: tuple[complex, ...]
    layer: Layer = "DIMENSIONS"


@dataclass(frozen=True)
class Contour:
    """A closed outline of straight lines and true arcs."""

    outline: Outline
    layer: Layer = "OUTLINE"


@dataclass(frozen=True)
class Label:
    """One line of text."""

    text: str
    at: complex  # the left end of the baseline
    height: float = TEXT  # of capital letters, mm
    angle: float = 0.0  # radians, anticlockwise
    layer: Layer = "TEXT"
    tag: str = ""  # set if it is an attribute of the owner's title block

    @staticmethod
    def centred(text: str, at: complex, height: float = TEXT, angle: float = 0.0, layer: Layer = "TEXT") -> "Label":
        start = at - cmath.rect(1, angle) * complex(text_width(text, height), height) / 2
        return Label(text, start, height, angle, layer)

    @property
    def middle(self) -> complex:
        return self.at + cmath.rect(1, self.angle) * complex(text_width(self.text, self.height), self.height) / 2

    def box(self, margin: float = 0.2) -> shapely.Polygon:
        """The rectangle that the text occupies, with room for descenders and accents."""
        right, bottom, top = (
            text_width(self.text, self.height) + margin,
            -0.33 * self.height - margin,
            1.15 * self.height + margin,
        )
        return rotated_box(complex(-margin, bottom), complex(right, top), cmath.rect(1, self.angle), self.at)


@dataclass(frozen=True)
class Arrow:
    """A filled arrowhead."""

    tip: complex
    heading: complex  # the unit vector towards the tip
    length: float = ARROW
    spread: float = 0.16  # half the width divided by the length

    @property
    def corners(self) -> tuple[complex, ...]:
        return self.tip, *(self.tip - self.heading * self.length * complex(1, side * self.spread) for side in (-1, 1))


@dataclass(frozen=True)
class Hatch:
    """A region filled with section hatching."""

    region: BaseGeometry
    angle: float = math.pi / 4
    spacing: float = 2.2  # between hatch lines, mm of paper
    item: int = 0  # the part's item number on an assembly drawing; otherwise 0


Stroke = Line | Contour | Label | Arrow


@dataclass(frozen=True)
class DimensionMark:
    """A dimension as it is drawn, with the points that it measures.

    `points` depend on `kind`. Linear: both ends and a point of the dimension line. Radius: the centre and a point of
    the arc. Diameter: its two ends. Angle: the vertex, a point of each leg and a point of the arc.
    """

    kind: Literal["linear", "radius", "diameter", "angle"]
    points: tuple[complex, ...]
    text: str  # in DXF MTEXT notation
    strokes: tuple[Stroke, ...]
    angle: float = 0.0  # the direction of a linear dimension, radians


Mark = Stroke | Hatch | DimensionMark


@dataclass(frozen=True)
class Panel:
    """A group of marks that is placed on the sheet as a unit: a view, a table or a block of notes."""

    marks: tuple[Mark, ...]
    low: complex  # the lower left corner of the bounding box
    high: complex  # the upper right corner
    name: str = ""  # set for views only
    scale: float = 0.0  # set for views only
    series: str = ""  # shared by the pieces of one long table, which must stay in order
    smaller: "Panel | None" = None  # takes its place where only that has room

    @property
    def size(self) -> complex:
        return self.high - self.low


Placed = tuple[complex, Panel]


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """One complete drawing sheet, independent of the file format."""

    size: str  # the paper size, such as "A3"
    scale: float  # length on paper divided by true length
    decimal_mark: str
    fonts: tuple[Font, ...]
    panels: list[Placed]  # each panel with its translation on the paper
    of_part: bool = False  # whether it is the drawing of a single part


def moved(strokes: Iterable[Stroke], shift: complex, angle: float = 0.0) -> list[Stroke]:
    """The strokes rotated about the origin by `angle`, then translated by `shift`."""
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
    """The rectangle between two opposite corners, as a closed polyline."""
    return Line((low, complex(high.real, low.imag), high, complex(low.real, high.imag), low), layer)


def lines_of(shape: BaseGeometry, layer: Layer) -> list[Line]:
    """Convert the lines of any Shapely geometry to `Line` marks, dropping those of negligible length."""
    pieces = shapely.get_parts(shapely.get_parts(shape))
    xy, index = shapely.get_coordinates(pieces[shapely.length(pieces) > 0.01], return_index=True)
    points, starts = (xy[:, 0] + 1j * xy[:, 1]).tolist(), np.flatnonzero(np.diff(index, prepend=-1)).tolist()
    return [Line(tuple(points[start:end]), layer) for start, end in pairwise([*starts, len(points)])]
