"""Candidate placements for each kind of dimension, leader and surface texture symbol, in order of preference.

Points are in millimetres of paper.
"""

import cmath
import itertools
import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.annotate.callouts import Callout, datum_mark
from linkcad.export.drawing.annotate.canvas import Annotation, Canvas, path
from linkcad.export.drawing.annotate.dimension_scheme import DrawingDimension
from linkcad.export.drawing.sheet.marks import (
    ARROW,
    TEXT,
    Arrow,
    DimensionMark,
    Label,
    Line,
    Stroke,
    rotated_box,
    text_width,
)

ROW = 7.0  # the spacing of parallel dimension lines, mm
_LIFT = 1.2  # from a line to the baseline of its text
_INSIDE_COST = 18.0  # the penalty for a dimension line inside the view, in mm of extension line
_IN_LINE = 6.0  # the gap between text beyond an arrow and the next dimension in line, mm
_BESIDE_LINE = 1.0  # mm; an edge or line any nearer to a dimension line would be mistaken for it
_PER_HATCHING = 3.0  # the penalty for each millimetre of extension line that runs through hatching
_REACHES = (6, 10, 15, 21, 28, 36, 45, 56, 70, 88, 110, 140, 180, 230, 300, 400, 550)  # the leader lengths to try, mm


def _readable(direction: complex) -> complex:
    """The unit vector along a line in which text reads from the bottom or from the right of the sheet."""
    direction /= abs(direction)
    return direction if direction.real > 1e-6 or (direction.real > -1e-6 and direction.imag > 0) else -direction


def put_sizes(canvas: Canvas, sizes: Sequence[tuple[DrawingDimension, Callout]]) -> None:
    """Place a view's dimensions.

    Those with the least freedom go first, and short lengths before long ones, so that the short ones end up nearest the
    part.
    """
    order = ("across", "angle", "linear", "radius", "diameter", "note")
    for size, text in sorted(
        sizes, key=lambda each: (order.index(each[0].form), each[0].value * (each[0].form == "linear"))
    ):
        first, *rest = points = [point * canvas.scale for point in size.points]
        match size.form:
            case "linear" | "across":
                leeway = tuple(each * canvas.scale for each in size.leeway) if size.form == "across" else None
                linear(canvas, first, rest[0], text, size.direction, leeway=leeway, faces=size.between_faces)
            case "angle":
                angular(canvas, first, rest[0], rest[1], text)
            case "radius":
                radial(canvas, first, rest, text)
            case "diameter":
                diameter(canvas, points, size.value * canvas.scale, text)
            case "note":
                leader(canvas, list(zip(points[::2], size.points[1::2], strict=True)), text)


def linear(
    canvas: Canvas,
    start: complex,
    end: complex,
    text: Callout,
    direction: complex | None = None,
    *,
    leeway: Sequence[float] | None = None,
    faces: bool = False,
) -> None:
    """Place a linear dimension in rows outside the view, or inside it if that saves long extension lines.

    With `leeway`, the dimension prefers the line between the points, and may move that far to the left and to the
    right. Between two `faces` of a section, the extension lines start at the nearer ends of those faces.
    """
    start, end = complex(start), complex(end)
    along = _readable(direction or end - start)
    first, second = sorted((start / along, end / along), key=lambda point: point.real)
    low, high = first.real, second.real
    width, rim, angle = text.width, canvas.rim / along, cmath.phase(along)
    beside = rim.imag[(rim.real > low - 4) & (rim.real < high + 4)]
    levels: list[tuple[float, float]] = []
    feet = {
        side: [_end_of_face(canvas, point, along, side) if faces else point for point in (first, second)]
        for side in (1, -1)
    }
    for side in (1, -1):
        near = max(side * foot.imag for foot in feet[side])
        edge = max(near, (side * beside).max(initial=near))
        whole = (side * rim.imag).max()
        base = (whole if whole - edge < 12 else edge) + (ROW if side > 0 else ROW + 1.5)
        ways = (path((foot * along, complex(foot.real, side * base) * along)) for foot in feet[side])
        crossing = _PER_HATCHING * sum(map(canvas.over_hatching, ways)) if faces else 0
        levels += [(base + ROW * row - near + 4 * row + crossing, side * (base + ROW * row)) for row in range(45)]
        levels += [
            (gap + _INSIDE_COST, side * (near + gap))
            for gap in (6, 10, 15)
            if near + gap < edge - 3 and not canvas.hatched and high - low < 0.6 * np.ptp(rim.real)
        ]
    if leeway:
        shifts = (way * size for size in (0, 1.5, 3, 5, 7, 10, 14, 20, 28) for way in (1, -1))
        within = dict.fromkeys(shift for shift in shifts if not shift or -leeway[0] < shift < leeway[1])
        levels += [(abs(shift) - 100, first.imag - shift) for shift in within]

    def forms() -> Iterator[Annotation]:
        inward = high - low > 2.6 * ARROW
        tail = 0 if inward else ARROW + 1.5
        starts = [(low + high - width) / 2, low + ARROW + 1, high - ARROW - 1 - width] * (
            width + 2 * ARROW < high - low
        )
        starts += [
            x
            for gap in ((3, 7, 12, 20, 30, 42) if leeway else (1.5,))
            for x in (high + tail + gap, low - tail - gap - width)
        ]
        for cost, level in sorted(levels):
            ends = complex(low, level) * along, complex(high, level) * along
            inset = min(0.5, (high - low) / 3)
            if cost > 0 and canvas.edges.intersects(_strip(low + inset, high - inset, level, along)):
                continue
            strokes: list[Stroke] = [
                Arrow(ends[0], -along if inward else along),
                Arrow(ends[1], along if inward else -along),
            ]
            origins = feet[1 if level > rim.imag.mean() else -1]
            for point in origins:
                if abs(level - point.imag) > 0.5:
                    strokes.append(
                        Line(
                            (point * along, complex(point.real, level + math.copysign(1.5, level - point.imag)) * along)
                        )
                    )
            for x in starts:
                left, right = min(low - tail, x), max(high + tail, x + width)
                at = complex(x, level + _LIFT) * along
                room, datum = text.room(at, angle), list[Stroke]()
                if text.datum:  # A datum symbol in line with the dimension denotes the axis.
                    way = 1 if x < low else -1
                    datum, box = datum_mark(
                        text.datum, complex(high + tail if way > 0 else low - tail, level) * along, way * along
                    )
                    room = room.union(box)
                # Text beyond an arrow keeps clear of the next dimension in line, or it would seem to fill the gap.
                first_x, last_x = left + (-_IN_LINE if x < low else 0.3), right + (_IN_LINE if x > high else -0.3)
                measure = DimensionMark(
                    "linear", (*(point * along for point in origins), ends[0]), text.as_mtext, (), angle
                )
                line = Line((complex(left, level) * along, complex(right, level) * along))
                yield Annotation(
                    (*strokes, line, *datum[:1]),
                    room,
                    lambda at=at, datum=datum: [*text.strokes(at, angle), *datum[1:]],  # type: ignore[misc]
                    partial(_strip, first_x, last_x, level, along),
                    measure=measure,
                )

    canvas.place(forms())


def _strip(start: float, end: float, level: float, along: complex) -> BaseGeometry:
    """The strip around a dimension line that other lines must keep out of.

    `start`, `end` and `level` are in axes whose x runs in the direction `along`.
    """
    return rotated_box(complex(start, level - _BESIDE_LINE), complex(end, level + _BESIDE_LINE), along)


def _around(points: Sequence[complex], distance: float) -> BaseGeometry:
    return path(points).buffer(distance, quad_segs=1)


def _end_of_face(canvas: Canvas, point: complex, along: complex, side: int) -> complex:
    """The farthest point to one `side` of the face through `point`.

    Both points are in axes whose x runs in the direction `along`.
    """
    corners = shapely.get_coordinates(canvas.edges) @ np.array([1, 1j]) / along
    level = corners[np.abs(corners.real - point.real) < 1e-3]
    return complex(point.real, level.imag[(side * level.imag).argmax()]) if len(level) else point


def _on_shelf(
    text: Callout, tip: complex, knee: complex, *, arrow: bool = True, measure: DimensionMark | None = None
) -> Annotation:
    """A leader with horizontal text on a shelf, on the side to which the leader leans.

    A datum symbol hangs under the shelf.
    """
    heading, width = (knee - tip) / abs(knee - tip), text.width + 1.5
    end = knee + (width if heading.real > -1e-6 else -width - 1)
    at = complex(min(knee.real, end.real) + 1, knee.imag + _LIFT)
    room, datum = text.room(at), list[Stroke]()
    if text.datum:
        datum, box = datum_mark(text.datum, (knee + end) / 2, -1j)
        room = room.union(box)
    strokes = (*([Arrow(tip, -heading)] if arrow else []), Line((tip, knee, end)), *datum[:1])
    # A shelf along an edge would be taken for it, and a triangle on one would make that surface the datum.
    middle = (knee + end) / 2
    apart = (
        partial(_around, (knee, end, middle, middle - 3j), 1.5) if text.datum else partial(_around, (knee, end), 0.7)
    )
    return Annotation(
        strokes, room, lambda: [*text.strokes(at), *datum[1:]], partial(path, (knee, end)), measure, apart, (tip, knee)
    )


def _rays(canvas: Canvas, origins: Sequence[tuple[complex, complex]]) -> Iterator[tuple[complex, complex, complex]]:
    """The tip, heading and knee of candidate leaders: shortest first, and among equals those with the fewest crossings."""
    for reach in _REACHES:
        rays = [(tip, heading, tip + heading * reach) for tip, heading in origins]
        crossings = canvas.crossings([(tip + 3.5 * heading, knee) for tip, heading, knee in rays])
        yield from (rays[n] for n in np.argsort(crossings, kind="stable"))


def leader(
    canvas: Canvas, edges: Sequence[tuple[complex, complex]], text: str | Callout, *, arrow: bool = True
) -> None:
    """Place a note on a leader to one of the points in `edges`, each given with its normal out of the material."""
    origins = [(point, normal * cmath.rect(1, tilt)) for tilt in (0.5, -0.5, 0.9, -0.9) for point, normal in edges[:6]]
    canvas.place(_on_shelf(Callout.of(text), tip, knee, arrow=arrow) for tip, _, knee in _rays(canvas, origins))


def radial(canvas: Canvas, centre: complex, points: Sequence[complex], text: Callout) -> None:
    """Place a radius dimension at whichever of an arc's points has most room, from outside the material if possible."""
    radius = abs(points[0] - centre)
    origins = [(point, side * (point - centre) / radius) for point in points for side in (1, -1)]
    origins.sort(key=lambda ray: canvas.body.contains(shapely.Point((ray[0] + ray[1]).real, (ray[0] + ray[1]).imag)))
    canvas.place(
        _on_shelf(text, tip, knee, measure=DimensionMark("radius", (centre, tip), text.as_mtext, ()))
        for tip, _, knee in _rays(canvas, origins)
    )


HEADINGS = tuple(
    cmath.rect(1, math.radians(angle))
    for angle in (45, 135, -45, -135, 60, 120, -60, -120, 30, 150, -30, -150, 75, 105, -75, -105)
)


def diameter(canvas: Canvas, centres: Sequence[complex], size: float, text: Callout) -> None:
    """Place a diameter dimension on whichever of several identical holes has most room.

    `size` is the diameter on paper.
    """
    origins = [
        (centre + heading * size / 2, heading)
        for centre in centres[:4]
        for heading in HEADINGS[: 16 if len(centres) == 1 else 8]
    ]
    canvas.place(
        _on_shelf(text, tip, knee, measure=DimensionMark("diameter", (tip - heading * size, tip), text.as_mtext, ()))
        for tip, heading, knee in _rays(canvas, origins)
    )


def _follows_an_edge(canvas: Canvas, line: BaseGeometry) -> bool:
    """Whether an edge of the part runs close beside this line for over half its length, and does not just cross it."""
    return bool(canvas.edges.intersection(line.buffer(_BESIDE_LINE, cap_style="flat")).length > line.length / 2)


def angular(canvas: Canvas, vertex: complex, start: complex, end: complex, text: Callout) -> None:
    """Place the dimension of the angle at `vertex`, anticlockwise from `start` to `end`."""
    first, sweep = cmath.phase(start - vertex), cmath.phase((end - vertex) / (start - vertex)) % math.tau
    legs = abs(start - vertex), abs(end - vertex)

    def forms() -> Iterator[Annotation]:
        for radius in (
            *(share * min(legs) for share in (0.5, 0.65, 0.35, 0.8, 0.9) if share * min(legs) * sweep > 9),
            *(max(legs) + ROW * n for n in range(1, 60)),
        ):
            arc = vertex + radius * np.exp(1j * np.linspace(first, first + sweep, 33))
            if _follows_an_edge(canvas, path(arc)):
                continue
            strokes: list[Stroke] = [Line(tuple(arc.tolist()))]
            for point, leg, tip, turn in ((start, legs[0], arc[0], -1j), (end, legs[1], arc[-1], 1j)):
                outward = (point - vertex) / leg
                strokes += [
                    Arrow(complex(tip), turn * outward),
                    Line((vertex, vertex + outward * max(leg, radius + 1.5))),
                ]
            for share in (0.5, 0.3, 0.7, 0.15, 0.85):
                outward = cmath.rect(1, first + share * sweep)
                along = _readable(1j * outward)
                at = (
                    vertex
                    + outward * (radius + 1.7 + text.height / 2)
                    - along * complex(text.width, text.height - 0.7) / 2
                )
                yield Annotation(
                    tuple(strokes),
                    text.room(at, cmath.phase(along)),
                    partial(text.strokes, at, cmath.phase(along)),
                    partial(path, arc[1:-1]),
                    measure=DimensionMark("angle", (vertex, start, end, complex(arc[16])), text.as_mtext, ()),
                )

    canvas.place(forms())


def cutting_plane_line(canvas: Canvas, ends: Sequence[complex], looking: complex, letter: str) -> None:
    """Place the end strokes, arrows and letters of a cutting plane.

    To make room for a letter, its stroke moves outwards or its arrow grows.
    """
    moves = itertools.product((0, 6, 10, 15), (7, 11, 16, 22, *_REACHES[4:], 750), (1, -1))
    by_cost = sorted(moves, key=lambda move: 1.5 * move[0] + move[1] - move[2])

    def forms(end: complex, outward: complex) -> Iterator[Annotation]:
        for reach, length, side in by_cost:
            start = end + reach * outward
            stem = start + 5 * outward
            label = Label.centred(letter, stem - (length - 2) * looking + 4.6 * side * outward, 3.5)
            line = [Line((end, start), "CENTER")] if reach else []
            strokes: tuple[Stroke, ...] = (
                *line,
                Line((start, start + 7 * outward), "FRAME"),
                Line((stem, stem - length * looking)),
                Arrow(stem, looking, 3.5),
            )
            yield Annotation(strokes, label.box(), partial(list, [label]))

    for end, other in (ends, ends[::-1]):
        canvas.place(forms(end, (end - other) / abs(end - other)), anywhere=True)


def roughness_sign(foot: complex, text: str, size: float = 1.0) -> list[Stroke]:
    """The surface texture symbol of ISO 1302 and GOST 2.309 for a machined surface, or the basic symbol if there is no text."""
    peak, short = foot + size * cmath.rect(6.6, math.pi / 3), foot + size * cmath.rect(3, 2 * math.pi / 3)
    if not text:
        return [Line((short, foot, peak))]
    shelf = peak + text_width(text, size * TEXT) + 1.2
    sign = Line((foot + size * cmath.rect(3, math.pi / 3), short, foot, peak, shelf))
    return [sign, Label(text, peak + size * complex(0.7, -3.6), size * TEXT)]


def finish(canvas: Canvas, edges: Sequence[tuple[complex, complex]], text: str) -> None:
    """Place a surface texture symbol on a leader to one of the points in `edges`, each given with its normal out of the
    material.
    """
    origins = [(point, normal * cmath.rect(1, tilt)) for point, normal in edges for tilt in (0.5, -0.5)]

    def forms() -> Iterator[Annotation]:
        for tip, heading, knee in _rays(canvas, origins):
            foot = knee + (3.5 if heading.real > 0 else -text_width(text) - 6)
            room = shapely.box(foot.real - 1.5, foot.imag + 0.3, foot.real + text_width(text) + 4.7, foot.imag + 6.1)
            strokes = Arrow(tip, -heading), Line((tip, knee, foot + (2 if heading.real > 0 else -2)))
            yield Annotation(
                strokes, room, partial(roughness_sign, foot, text), apart=partial(_around, (knee, foot), 0.7)
            )

    canvas.place(forms())
