"""Item numbers on assembly drawings: in balloons to ISO 6433, or on leader shelves to GOST 2.109."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, combinations, islice

import numpy as np
import shapely

from linkcad.export.drawing.annotate.canvas import Annotation, Canvas, path
from linkcad.export.drawing.sheet.marks import Contour, Label, Line, Stroke
from linkcad.geometry.planar.outline import circle

RADIUS = 4.0  # of a balloon, mm of paper
_PITCH = 10.0  # the spacing of balloons along a row, mm
_ROWS = (10, 21, 32, 43, 54, 76, 110, 160)  # the distances of the rows from the view, mm
_PER_CROSSING = 45.0  # the cost of crossing one annotation, in mm of leader length
_BATCH, _SECOND_CHOICES = 12, 1500
Leader = tuple[complex, complex]  # the dot on the part, and the centre of the balloon


def put_balloons(canvas: Canvas, spots: dict[int, Sequence[complex]], *, shelves: bool) -> None:
    """Place item numbers in rows and columns around the view, each on the shortest leader that crosses few others.

    `spots` holds each item's candidate points for the leader's dot.
    """
    left, bottom, right, top = canvas.body.bounds
    xs, ys = (np.arange(low - 2 * _PITCH, high + 3 * _PITCH, _PITCH) for low, high in ((left, right), (bottom, top)))
    rows = [
        (
            gap,
            np.concatenate(
                [xs + 1j * (top + gap), xs + 1j * (bottom - gap), left - gap + 1j * ys, right + gap + 1j * ys]
            ),
        )
        for gap in _ROWS
    ]
    places, gaps = (
        np.concatenate([row for _, row in rows]),
        np.concatenate([np.full(len(row), gap) for gap, row in rows]),
    )
    free, balloon = np.ones(len(places), bool), _on_shelf if shelves else _in_circle

    def ways(item: int) -> Iterator[Leader]:
        leaders = places[:, None] - np.array(spots[item])
        # A horizontal or vertical leader would be mistaken for an edge.
        costs = np.abs(leaders) + 1.5 * gaps[:, None] + np.where(np.abs(np.sin(2 * np.angle(leaders))) < 0.15, 25, 0)
        ranked = np.column_stack(np.unravel_index(np.argsort(costs.round(3), axis=None, kind="stable"), costs.shape))
        ranked = ranked[free[ranked[:, 0]]]
        for start in range(0, len(ranked), _BATCH):
            batch = ranked[start : start + _BATCH].tolist()
            crossings = canvas.crossings([(spots[item][k], places[n]) for n, k in batch])
            weighed = (
                (costs[n, k] + _PER_CROSSING * count, n, k) for (n, k), count in zip(batch, crossings, strict=True)
            )
            for _, n, k in sorted(weighed):
                yield spots[item][k], complex(places[n])

    def depth(item: int) -> float:
        """The item's distance from the edge of the view.

        Outer parts are placed first, so that the leaders of inner ones reach past them.
        """
        return min(min(at.real - left, right - at.real, at.imag - bottom, top - at.imag) for at in spots[item])

    def put(item: int, leaders: Iterable[Leader]) -> Leader:
        taken = canvas.place(balloon(item, *leader) for leader in leaders)
        nearest = np.abs(places - complex(*taken.room.centroid.coords[0]))
        free[nearest <= _PITCH / 2] = False
        dot = taken.strokes[0]
        assert isinstance(dot, Contour)
        return dot.outline.centre, complex(places[nearest.argmin()])

    undo = canvas.checkpoint()
    chosen = {item: put(item, ways(item)) for item in sorted(spots, key=lambda item: round(depth(item), 3))}
    if (untangled := _untangled(chosen)) != chosen:
        undo()
        for item, leader in untangled.items():
            # If its new leader would run through text, it takes another that crosses none.
            others = [each for other, each in untangled.items() if other != item]
            clear = (
                way for way in islice(ways(item), _SECOND_CHOICES) if not any(_cross(way, each) for each in others)
            )
            untangled[item] = put(item, chain([leader], clear, ways(item)))


def _untangled(leaders: dict[int, Leader]) -> dict[int, Leader]:
    """Swap the balloons of crossing leaders until none cross. Each swap shortens the total length, so the loop ends."""
    leaders = dict(leaders)
    while pair := next((pair for pair in combinations(leaders, 2) if _cross(*map(leaders.__getitem__, pair))), None):
        (first, first_place), (second, second_place) = (leaders[item] for item in pair)
        leaders[pair[0]], leaders[pair[1]] = (first, second_place), (second, first_place)
    return leaders


def _cross(first: Leader, second: Leader) -> bool:
    def parts(line: Leader, other: Leader) -> bool:
        """Whether the ends of `other` lie on opposite sides of `line`."""
        start, end = (((point - line[0]) * (line[1] - line[0]).conjugate()).imag for point in other)
        return start * end < -1e-9

    return parts(first, second) and parts(second, first)


def _dot(at: complex) -> Contour:
    return Contour(circle(0.6, at), "ITEMS")


def _number(item: int, centre: complex) -> Label:
    return Label.centred(str(item), centre, 3.5 if item < 100 else 2.5, layer="ITEMS")


def _in_circle(item: int, spot: complex, centre: complex) -> Annotation:
    def written() -> list[Stroke]:
        rim = centre + RADIUS * heading
        return [
            Line((near, rim), "ITEMS"),
            Contour(circle(2 * RADIUS, centre), "ITEMS"),
            _number(item, centre),
        ]

    heading = (spot - centre) / abs(spot - centre)
    near = centre + (RADIUS + 0.5) * heading
    room = shapely.Point(centre.real, centre.imag).buffer(RADIUS + 0.3, quad_segs=3)
    return Annotation((_dot(spot), Line((spot, near), "ITEMS")), room, written)


def _on_shelf(item: int, spot: complex, centre: complex) -> Annotation:
    way = 1 if centre.real > spot.real else -1
    knee = centre - complex(way * RADIUS, 3)
    room = shapely.box(centre.real - RADIUS + 0.5, knee.imag + 0.3, centre.real + RADIUS - 0.5, centre.imag + 3)
    leader = Line((spot, knee, knee + 2 * way * RADIUS), "ITEMS")
    return Annotation(
        (_dot(spot), leader),
        room,
        partial(list, [_number(item, centre)]),
        partial(path, leader.points[1:]),
    )
