"""The forms that each kind of dimension can take, in order of preference. Points are on the paper."""

import cmath
import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from linkcad.export.drawing.canvas import Canvas, Form, path
from linkcad.export.drawing.marks import ARROW, TEXT, Arrow, Contour, Label, Line, Measure, Stroke, text_width
from linkcad.geometry.outline import circle

ROW = 7.0  # between parallel dimension lines
_LIFT = 1.2  # from a line to the baseline of its text
_INSIDE_COST = 18.0
_REACHES = (6, 10, 15, 21, 28, 36, 45, 56, 70, 88, 110, 140, 180, 230, 300, 400, 550)


def _readable(direction: complex) -> complex:
    """Text reads from the bottom or from the right."""
    direction /= abs(direction)
    return direction if direction.real > 1e-6 or (direction.real > -1e-6 and direction.imag > 0) else -direction


def _written(canvas: Canvas, text: str, value: float) -> str:
    return text.replace("<>", canvas.wording.number(value))


def linear(
    canvas: Canvas, start: complex, end: complex, text: str, direction: complex | None = None, *, across: bool = False
) -> None:
    """Outside the view, in rows; inside if that saves long extension lines. `across` prefers the line between the points."""
    start, end = complex(start), complex(end)
    along = _readable(direction or end - start)
    first, second = sorted((start / along, end / along), key=lambda point: point.real)
    low, high = first.real, second.real
    written = _written(canvas, text, (high - low) / canvas.scale)
    width, rim = text_width(written), canvas.rim / along
    beside = rim.imag[(rim.real > low - 4) & (rim.real < high + 4)]
    levels: list[tuple[float, float]] = []
    for side in (1, -1):
        near = max(side * first.imag, side * second.imag)
        edge = max(near, (side * beside).max(initial=near))
        whole = (side * rim.imag).max()
        base = (whole if whole - edge < 12 else edge) + (ROW if side > 0 else ROW + 1.5)
        levels += [(base + ROW * row - near + 4 * row, side * (base + ROW * row)) for row in range(45)]
        levels += [
            (gap + _INSIDE_COST, side * (near + gap))
            for gap in (6, 10, 15)
            if near + gap < edge - 3 and not canvas.hatched and high - low < 0.6 * np.ptp(rim.real)
        ]
    if across:
        levels += [
            (abs(shift) - 100, first.imag + shift) for shift in (0, 1.5, -1.5, 3, -3, 5, -5, 7, -7, 10, -10, 14, -14)
        ]

    def forms() -> Iterator[Form]:
        inward = high - low > 2.6 * ARROW
        tail = 0 if inward else ARROW + 1.5
        starts = [(low + high - width) / 2, low + ARROW + 1, high - ARROW - 1 - width] * (
            width + 2 * ARROW < high - low
        )
        starts += [
            x for gap in ((3, 7, 12, 20) if across else (1.5,)) for x in (high + tail + gap, low - tail - gap - width)
        ]
        for cost, level in sorted(levels):
            ends = complex(low, level) * along, complex(high, level) * along
            inner = path(
                (
                    complex(low + min(0.5, (high - low) / 3), level) * along,
                    complex(high - min(0.5, (high - low) / 3), level) * along,
                )
            )
            if cost > 0 and canvas.edges.intersects(inner):
                continue
            strokes: list[Stroke] = [
                Arrow(ends[0], -along if inward else along),
                Arrow(ends[1], along if inward else -along),
            ]
            for point in (first, second):
                if abs(level - point.imag) > 0.5:
                    strokes.append(
                        Line(
                            (point * along, complex(point.real, level + math.copysign(1.5, level - point.imag)) * along)
                        )
                    )
            for x in starts:
                left, right = min(low - tail, x), max(high + tail, x + width)
                label = Label(written, complex(x, level + _LIFT) * along, TEXT, cmath.phase(along))
                corners = [
                    complex(left + 0.3, level - 1),
                    complex(right - 0.3, level - 1),
                    complex(right - 0.3, level + 1),
                    complex(left + 0.3, level + 1),
                ]
                measure = Measure("linear", (start, end, ends[0]), text, (), cmath.phase(along))
                line = Line((complex(left, level) * along, complex(right, level) * along))
                yield Form(
                    (*strokes, line, label),
                    path([corner * along for corner in (*corners, corners[0])]),
                    measure=measure,
                )

    canvas.place(forms())


def _shelf(text: str, knee: complex, heading: complex, lead: float = 1.0) -> tuple[complex, Label]:
    """Level text at the end of a leader, on the side to which it leans. Returns the far end of the shelf too."""
    width = text_width(text) + lead + 0.5
    end = knee + (width if heading.real > -1e-6 else -width - 1)
    return end, Label(text, complex(min(knee.real, end.real) + lead, knee.imag + _LIFT))


def _rays(canvas: Canvas, origins: Sequence[tuple[complex, complex]]) -> Iterator[tuple[complex, complex, complex]]:
    """Tip, heading and knee of leaders: short ones first, and of those the ones that cross least."""
    for reach in _REACHES:
        rays = [(tip, heading, tip + heading * reach) for tip, heading in origins]
        yield from sorted(rays, key=lambda ray: canvas.crossings(path((ray[0] + 3.5 * ray[1], ray[2]))))


def radial(canvas: Canvas, centre: complex, points: Sequence[complex], text: str) -> None:
    """At whichever of the points of an arc has most room, and from the side of the air if it can."""
    radius = abs(points[0] - centre)
    written = _written(canvas, text, radius / canvas.scale)
    origins = [(point, side * (point - centre) / radius) for point in points for side in (1, -1)]
    origins.sort(key=lambda ray: canvas.body.contains(shapely.Point((ray[0] + ray[1]).real, (ray[0] + ray[1]).imag)))

    def forms() -> Iterator[Form]:
        for point, heading, knee in _rays(canvas, origins):
            end, label = _shelf(written, knee, heading)
            yield Form(
                (Arrow(point, -heading), Line((point, knee, end)), label),
                measure=Measure("radius", (centre, point), text, ()),
            )

    canvas.place(forms())


HEADINGS = tuple(
    cmath.rect(1, math.radians(angle))
    for angle in (45, 135, -45, -135, 60, 120, -60, -120, 30, 150, -30, -150, 75, 105, -75, -105)
)


def diameter(canvas: Canvas, centres: Sequence[complex], size: float, text: str) -> None:
    """On whichever of several equal holes has most room. `size` is on the paper."""
    written = _written(canvas, text, size / canvas.scale)
    origins = [
        (centre + heading * size / 2, heading)
        for centre in centres[:4]
        for heading in HEADINGS[: 16 if len(centres) == 1 else 8]
    ]

    def forms() -> Iterator[Form]:
        for tip, heading, knee in _rays(canvas, origins):
            end, label = _shelf(written, knee, heading)
            yield Form(
                (Arrow(tip, -heading), Line((tip, knee, end)), label),
                measure=Measure("diameter", (tip - heading * size, tip), text, ()),
            )

    canvas.place(forms())


def angular(canvas: Canvas, vertex: complex, start: complex, end: complex, text: str) -> None:
    first, sweep = cmath.phase(start - vertex), cmath.phase((end - vertex) / (start - vertex)) % math.tau
    written = _written(canvas, text, math.degrees(sweep))
    legs = abs(start - vertex), abs(end - vertex)

    def forms() -> Iterator[Form]:
        for radius in (
            *(share * min(legs) for share in (0.5, 0.65, 0.35, 0.8, 0.9) if share * min(legs) * sweep > 9),
            *(max(legs) + ROW * n for n in range(1, 60)),
        ):
            arc = vertex + radius * np.exp(1j * np.linspace(first, first + sweep, 33))
            strokes: list[Stroke] = [Line(tuple(arc.tolist()))]
            for point, leg, tip, turn in ((start, legs[0], arc[0], -1j), (end, legs[1], arc[-1], 1j)):
                outward = (point - vertex) / leg
                strokes += [
                    Arrow(complex(tip), turn * outward),
                    Line((vertex, vertex + outward * max(leg, radius + 1.5))),
                ]
            for share in (0.5, 0.3, 0.7, 0.15, 0.85):
                outward = cmath.rect(1, first + share * sweep)
                label = Label.centred(
                    written, vertex + outward * (radius + 3), TEXT, cmath.phase(_readable(1j * outward))
                )
                yield Form(
                    (*strokes, label),
                    path(arc[1:-1]),
                    measure=Measure("angle", (vertex, start, end, complex(arc[16])), text, ()),
                )

    canvas.place(forms())


def finish(canvas: Canvas, edges: Sequence[tuple[complex, complex]], roughness: float) -> None:
    """The symbol of ISO 1302 for a machined surface, on a leader to one of the points, whose normals point into the air."""
    text = f"Ra {canvas.wording.number(roughness)}"
    origins = [(point, normal * cmath.rect(1, tilt)) for point, normal in edges for tilt in (0.5, -0.5)]

    def forms() -> Iterator[Form]:
        for tip, heading, knee in _rays(canvas, origins):
            foot = knee + (3.5 if heading.real > 0 else -text_width(text) - 6)
            peak = foot + cmath.rect(6.6, math.pi / 3)
            short = foot + cmath.rect(3, 2 * math.pi / 3)
            symbol = Line((foot + cmath.rect(3, math.pi / 3), short, foot, peak, peak + text_width(text) + 1.2))
            label = Label(text, peak + complex(0.7, -3.6))
            room = shapely.box(short.real, foot.imag + 0.3, peak.real + text_width(text) + 1.4, peak.imag + 0.4)
            yield Form(
                (Arrow(tip, -heading), Line((tip, knee, foot + (2 if heading.real > 0 else -2))), symbol, label),
                room=room,
            )

    canvas.place(forms())


def balloon(canvas: Canvas, targets: Sequence[complex], item: int) -> None:
    """Outside the view's outline, by the shortest leader that crosses few others."""
    left, bottom, right, top = canvas.body.bounds
    options: list[tuple[float, int, complex, complex]] = []
    for target in targets:
        for extra in (9, 19, 29, 39, 59, 99):
            for shift in (0, *(side * step for step in (5, 10, 15, 20, 30, 40, 55, 70) for side in (1, -1))):
                x, y = target.real + shift + 2, target.imag + shift + 2
                for centre in (
                    complex(x, top + extra),
                    complex(x, bottom - extra),
                    complex(left - extra, y),
                    complex(right + extra, y),
                ):
                    options.append((abs(centre - target) + 0.5 * abs(shift) + extra, len(options), target, centre))

    def forms() -> Iterator[Form]:
        ranked = sorted(options)
        for start in range(0, len(ranked), 40):
            for _, _, target, centre in sorted(
                ranked[start : start + 40], key=lambda o: o[0] + 12 * canvas.crossings(path(o[2:]))
            ):
                leader = Line((target, centre + 4 * (target - centre) / abs(target - centre)))
                strokes = (
                    Contour(circle(0.8, target), "DIMENSIONS"),
                    leader,
                    Contour(circle(8, centre), "DIMENSIONS"),
                    Label.centred(str(item), centre, 3),
                )
                yield Form(strokes, room=shapely.Point(centre.real, centre.imag).buffer(4.3, quad_segs=3))

    canvas.place(forms())
