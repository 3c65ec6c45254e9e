"""One view, and the rule that places everything written on it.

Each annotation offers its possible forms, best first. The first is taken whose text touches nothing and whose lines
cross no text. If there is none among the nearer ones, its lines may be broken where they pass other text.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.marks import Arrow, Contour, Hatch, Label, Line, Mark, Measure, Panel, Stroke, lines_of
from linkcad.export.drawing.wording import Wording
from linkcad.geometry.outline import coordinates
from linkcad.solver.arrays import Points

_PATIENCE = 60


@dataclass(frozen=True)
class Form:
    """One way to draw an annotation. Two `spines`, the dimension lines, may not come near each other.

    `room` is kept clear besides the text itself.
    """

    strokes: tuple[Stroke, ...]
    spine: BaseGeometry | None = None
    room: BaseGeometry | None = None
    measure: Measure | None = None


def path(points: Sequence[complex] | Points) -> shapely.LineString:
    return shapely.linestrings(coordinates(np.asarray(points, dtype=complex)))  # type: ignore[return-value]


def _trace(stroke: Line | Contour | Arrow) -> shapely.LineString:
    if isinstance(stroke, Contour):
        points = stroke.outline.points(0.05)
        return path(np.append(points, points[0]))
    return path((*stroke.corners, stroke.tip) if isinstance(stroke, Arrow) else stroke.points)


class Canvas:
    """Starts from the drawn view. `body` is the area that the part covers."""

    def __init__(self, marks: Iterable[Mark], body: BaseGeometry, scale: float, wording: Wording) -> None:
        self.marks, self.body, self.scale, self.wording = list(marks), body, scale, wording
        drawn = [mark for mark in self.marks if isinstance(mark, Line | Contour | Arrow)]
        self._drawn = shapely.multilinestrings([_trace(mark) for mark in drawn])
        self.edges = shapely.multilinestrings(
            [_trace(m) for m in drawn if not isinstance(m, Arrow) and m.layer == "OUTLINE"]
        )
        self._hatched = shapely.union_all([mark.region for mark in self.marks if isinstance(mark, Hatch)])
        shapely.prepare([self._drawn, self.edges, self._hatched, body])
        self._texts: list[BaseGeometry] = [mark.box() for mark in self.marks if isinstance(mark, Label)]
        self._lines: list[BaseGeometry] = []
        self._spines: list[BaseGeometry] = []

    @cached_property
    def rim(self) -> Points:
        """Points all round the body."""
        return np.asarray(shapely.get_coordinates(shapely.segmentize(self.body.boundary, 2)) @ [1, 1j])

    @property
    def hatched(self) -> bool:
        return not self._hatched.is_empty

    def crossings(self, line: BaseGeometry) -> int:
        return int(shapely.intersects(line, self._lines).sum())

    def place(self, forms: Iterable[Form]) -> None:
        fallback, tried = None, 0
        for form in forms:
            room = (
                [stroke.box() for stroke in form.strokes if isinstance(stroke, Label)]
                if form.room is None
                else [form.room]
            )
            if fallback and (tried := tried + 1) > _PATIENCE:
                break
            if any(map(self._taken, room)) or (
                form.spine is not None and shapely.dwithin(form.spine, self._spines, 0.2).any()
            ):
                continue
            lines = shapely.multilinestrings([_trace(s) for s in form.strokes if not isinstance(s, Label)])
            arrows = [_trace(stroke) for stroke in form.strokes if isinstance(stroke, Arrow)]
            own = [stroke.box(0) for stroke in form.strokes if isinstance(stroke, Label)]
            if shapely.intersects(lines, own).any():
                continue
            if not shapely.intersects(lines, self._texts).any():
                return self._take(form, room, lines)
            if fallback is None or (fallback[3] and not self._on_text(arrows)):
                fallback = form, room, lines, self._on_text(arrows)
        assert fallback, "every annotation has forms that lie clear of the view"
        return self._take(self._broken(fallback[0]), fallback[1], fallback[2])

    def _on_text(self, arrows: Sequence[BaseGeometry]) -> bool:
        return any(shapely.intersects(arrow, self._texts).any() for arrow in arrows)

    def _taken(self, room: BaseGeometry) -> bool:
        return bool(
            self._drawn.intersects(room) or self._hatched.intersects(room)
            or shapely.intersects(room, self._texts).any() or shapely.intersects(room, self._lines).any()
        )  # fmt: skip

    def _broken(self, form: Form) -> Form:
        texts, strokes = shapely.union_all(self._texts), list[Stroke]()
        for stroke in form.strokes:
            strokes += (
                lines_of(path(stroke.points).difference(texts), stroke.layer) if isinstance(stroke, Line) else [stroke]
            )
        return replace(form, strokes=tuple(strokes))

    def _take(self, form: Form, room: Sequence[BaseGeometry], lines: BaseGeometry) -> None:
        self.marks += [replace(form.measure, strokes=form.strokes)] if form.measure else form.strokes
        self._texts += room
        self._lines.append(lines)
        if form.spine is not None:
            self._spines.append(form.spine)

    def panel(self, title: str = "") -> Panel:
        left, bottom, right, top = shapely.total_bounds([self._drawn, *self._texts, *self._lines])
        if title:
            label = Label.centred(title, complex(sum(self.body.bounds[::2]) / 2, top + 4), 3.5)
            left, _, right, top = shapely.total_bounds([shapely.box(left, bottom, right, top), label.box()])
            self.marks.append(label)
        return Panel(tuple(self.marks), complex(left, bottom), complex(right, top))
