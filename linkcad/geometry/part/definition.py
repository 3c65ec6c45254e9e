"""The test whether a part's dimensions fix every line and arc of its contours.

Each corner, centre and radius is an unknown. Each dimension is an equation, and so is whatever a drawing shows without
one: tangency, symmetry, and lines that are level, upright or radial. A line or an arc is undefined if it can move while
all these equations, linearised, stay true.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from linkcad.geometry.part.contours import dimensioned_outlines
from linkcad.geometry.part.dimensions import AngleDimension, Dimension, Distance, Radius
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import Outline, Segment
from linkcad.memo import memoised

_SAME = 1e-4  # points that are nearer than this coincide, mm
_SMOOTH = 1e-5  # a corner that turns by less than this is a tangency, radians
_STILL = 1e-5  # the least share of a free motion that counts as movement

Equation = list[tuple[int, float]]  # the coefficient of each unknown, by its index


def _key(point: complex) -> tuple[int, int]:
    # The odd offset keeps round coordinates away from the borders between cells.
    return math.floor(point.real / _SAME + 0.371), math.floor(point.imag / _SAME + 0.371)


def _marks(segments: Iterable[Segment]) -> set[tuple[int, int]]:
    return {_key(point) for each in segments for point in (each.start, each.middle)}


def _rotational_order(segments: Sequence[Segment]) -> int:
    """How many times a contour repeats itself about the main axis."""
    count = len(segments)
    for order in (order for order in range(count, 1, -1) if not count % order):
        turn, step = cmath.rect(1, math.tau / order), count // order
        if all(
            abs(each.start * turn - image.start) + abs(each.bulge - image.bulge) < _SAME
            for each, image in zip(segments, segments[step:], strict=False)
        ):
            return order
    return 1


class _Equations:
    """Linear equations in the small displacements of points and radii. A contour that repeats has one pitch of unknowns."""

    def __init__(self, fixed: Iterable[complex]) -> None:
        self.rows: list[Equation] = []
        self.count = 0
        self._fixed = {_key(point) for point in fixed}
        self._points: dict[tuple[int, int], tuple[int, complex]] = {}  # the first unknown, and the turn of this image
        self._radii: dict[tuple[object, int], int] = {}

    def knows(self, point: complex) -> bool:
        return _key(point) in self._points or _key(point) in self._fixed

    def add_point(self, point: complex, order: int = 1) -> None:
        if not self.knows(point):
            for turn in (cmath.rect(1, math.tau * n / order) for n in range(order)):
                self._points.setdefault(_key(point * turn), (self.count, turn))
            self.count += 2

    def along(self, point: complex, direction: complex) -> Equation:
        """The scalar product of a point's displacement with a vector."""
        if _key(point) in self._fixed:
            return []
        self.add_point(point)
        first, turn = self._points[_key(point)]
        return [(first, (direction / turn).real), (first + 1, (direction / turn).imag)]

    def apart(self, start: complex, end: complex, direction: complex) -> Equation:
        return self.along(end, direction) + self.along(start, -direction)

    def turning(self, start: complex, end: complex, factor: float = 1.0) -> Equation:
        """The rotation of the line through two points, times a factor."""
        return self.apart(start, end, factor * 1j / (end - start).conjugate())

    def radius(self, arc: Segment, factor: float = 1.0) -> Equation:
        centre = self._points.get(_key(arc.centre), (_key(arc.centre),))[0]
        if (key := (centre, _key(arc.radius)[0])) not in self._radii:
            self._radii[key], self.count = self.count, self.count + 1
        return [(self._radii[key], factor)]

    def on(self, segment: Segment, point: complex) -> Equation:
        """The distance of a point from a segment's line or circle."""
        if segment.bulge:
            return self.apart(segment.centre, point, (point - segment.centre) / segment.radius) + self.radius(
                segment, -1
            )
        span = segment.end - segment.start
        share, normal = ((point - segment.start) / span).real, 1j * span / abs(span)
        ends = self.along(segment.start, (share - 1) * normal) + self.along(segment.end, -share * normal)
        return self.along(point, normal) + ends

    def movements(self, segment: Segment) -> list[Equation]:
        """The displacements that change a segment's line or circle."""
        if segment.bulge:
            return [self.along(segment.centre, 1), self.along(segment.centre, 1j), self.radius(segment)]
        normal = 1j * (segment.end - segment.start) / abs(segment.end - segment.start)
        return [self.along(segment.start, normal), self.along(segment.end, normal)]

    def matrix(self, rows: Sequence[Equation]) -> np.typing.NDArray[np.float64]:
        matrix = np.zeros((len(rows), self.count))
        for n, row in enumerate(rows):
            for unknown, coefficient in row:
                matrix[n, unknown] += coefficient
        return matrix

    def free_motions(self) -> np.typing.NDArray[np.float64]:
        """A basis of the displacements that keep every equation, as columns."""
        matrix = self.matrix(self.rows)
        matrix /= np.maximum(np.linalg.norm(matrix, axis=1, keepdims=True), 1e-6)
        squares, vectors = np.linalg.eigh(matrix.T @ matrix)
        return vectors[:, squares < 1e-11]


def _points_of(segment: Segment) -> tuple[complex, ...]:
    return (segment.start, segment.end, segment.centre) if segment.bulge else (segment.start, segment.end)


def _shape(system: _Equations, segment: Segment, following: Segment) -> Iterator[Equation]:
    """The equations that one segment shows by itself, and at its corner with the next."""
    start, end = segment.start, segment.end
    if segment.bulge:
        yield from (system.on(segment, point) for point in (start, end))
    elif min(abs((end - start).real), abs((end - start).imag)) < _SAME:
        yield system.turning(start, end)
    elif abs((start.conjugate() * end).imag) < _SAME * abs(end - start):
        yield system.on(segment, 0j)
    corner = abs(segment.corner_to(following))
    if corner < _SMOOTH or (not segment.bulge and not following.bulge and abs(corner - math.pi / 2) < _SMOOTH):
        before = segment.centre if segment.bulge else start
        after = following.centre if following.bulge else following.end
        yield system.turning(end, before) + system.turning(end, after, -1)


def _on_centre_lines(system: _Equations, points: Iterable[complex]) -> Iterator[Equation]:
    return (system.along(point, way) for point in points for way in (1, 1j) if abs((point / way).real) < _SAME)


def _mirrors(system: _Equations, segments: Sequence[Segment], pitch: Sequence[Segment]) -> Iterator[Equation]:
    """The equations of a contour's symmetry about the x and the y axis."""
    marks = _marks(segments)
    for side in (1, -1):
        if all(_key(side * each.middle.conjugate()) in marks for each in pitch):
            for point in (point for each in pitch for point in _points_of(each)):
                if system.knows(image := side * point.conjugate()):
                    yield system.along(point, 1) + system.along(image, -side)
                    yield system.along(point, 1j) + system.along(image, side * 1j)


def _in_line(system: _Equations, segments: Iterable[Segment]) -> Iterator[Equation]:
    """The equations that keep level or upright lines in line with each other, where they are drawn so."""
    rows: dict[tuple[complex, int], list[complex]] = defaultdict(list)
    for segment in (each for each in segments if not each.bulge):
        for way in (way for way in (1, 1j) if abs(((segment.end - segment.start) / way).real) < _SAME):
            rows[way, _key(segment.start / way)[0]].append(segment.start)
    return (system.apart(points[0], point, way) for (way, _), points in rows.items() for point in points[1:])


def _passes_through(segment: Segment, point: complex) -> bool:
    if segment.bulge:
        return abs(abs(point - segment.centre) - segment.radius) < _SAME
    span = segment.end - segment.start
    return abs(((point - segment.start) / span).imag) * abs(span) < _SAME


def _is_given_by(arc: Segment, size: Dimension) -> bool:
    """Whether a dimension states an arc's radius. One with a count applies to every arc of that radius."""
    if not isinstance(size, Radius) or abs(arc.radius - size.value) > _SAME:
        return False
    return size.count > 1 or abs(arc.centre - size.centre) < _SAME


def _dimension(system: _Equations, size: Dimension, segments: Sequence[Segment]) -> Iterator[Equation]:
    """The equations of one dimension, with those that keep its ends on the lines and arcs that they touch."""
    ends: tuple[complex, ...] = ()
    if isinstance(size, Radius):
        yield from (system.radius(arc) for arc in segments if arc.bulge and _is_given_by(arc, size))
    elif isinstance(size, Distance):
        ends = size.start, size.end
    elif isinstance(size, AngleDimension):
        ends = size.vertex, size.start, size.end
    for point in [point for point in ends if not system.knows(point)]:
        yield from _on_centre_lines(system, [point])
        yield from (system.on(segment, point) for segment in segments if _passes_through(segment, point))
    if isinstance(size, Distance):
        yield system.apart(size.start, size.end, size.direction or size.end - size.start)
    elif isinstance(size, AngleDimension):
        yield system.turning(size.vertex, size.end) + system.turning(size.vertex, size.start, -1)


def _lacks_radius(segments: Sequence[Segment], index: int, sizes: Sequence[Dimension]) -> bool:
    """Whether an arc's radius is stated nowhere. The full round that ends a slot or a bar has it from their width."""
    before, arc, after = (segments[(index + step) % len(segments)] for step in (-1, 0, 1))
    if not arc.bulge:
        return False
    radii = [size.value for size in sizes if isinstance(size, Radius)]
    if max(abs(before.corner_to(arc)), abs(arc.corner_to(after))) < _SMOOTH:
        radii += [size.value / 2 for size in sizes if isinstance(size, Distance)]
    return all(abs(radius - arc.radius) > _SAME for radius in radii)


@memoised(128)
def _undefined(
    outlines: tuple[Outline, ...], holes: tuple[complex, ...], sizes: tuple[Dimension, ...]
) -> list[Segment]:
    system, contours = _Equations((0j, *holes)), []
    for segments in (list(outline.segments()) for outline in outlines):
        order = _rotational_order(segments)
        contours.append((segments, segments[: len(segments) // order]))
        for point in (point for each in contours[-1][1] for point in _points_of(each)):
            system.add_point(point, order)
    everything = [each for segments, _ in contours for each in segments]
    for segments, pitch in contours:
        for segment, following in zip(pitch, [*segments[1:], segments[0]], strict=False):
            system.rows += [*_shape(system, segment, following), *_on_centre_lines(system, _points_of(segment))]
        system.rows += _mirrors(system, segments, pitch)
    system.rows += _in_line(system, everything)
    system.rows += [row for size in sizes for row in _dimension(system, size, everything)]
    movements = [
        (each, _lacks_radius(segments, n, sizes), system.movements(each))
        for segments, pitch in contours
        for n, each in enumerate(pitch)
    ]
    free = system.free_motions()
    return [each for each, lacks, rows in movements if lacks or (np.abs(system.matrix(rows) @ free) > _STILL).any()]


def undefined_segments(part: Part) -> list[Segment]:
    """The lines and arcs of a made part that its drawing leaves open. A contour that repeats is judged by its first pitch.

    Round holes are left out, since the drawing takes their sizes and places from the features themselves.
    """
    holes, outlines = tuple(cut.centre for cut in part.cuts if cut.outline.is_circle), dimensioned_outlines(part)
    free = _undefined(outlines, holes, part.dimensions) if outlines else []
    return [*(each for each in free if not _runs_through_air(part, each)), *_stray_bosses(part, holes)]


def _stray_bosses(part: Part, holes: Sequence[complex]) -> Iterator[Segment]:
    """Half the rim of each round step that is centred neither on the axis, nor on a hole, nor by a dimension."""
    ends = (end for size in part.dimensions if isinstance(size, Distance) for end in (size.start, size.end))
    places = {_key(point) for point in (0j, *holes, *ends)}
    rims = (slab.outline for slab in part.slabs if slab.outline.is_circle and part.process.machined and not part.bought)
    return (next(rim.segments()) for rim in rims if _key(rim.centre) not in places)


def _runs_through_air(part: Part, segment: Segment) -> bool:
    """Whether a segment only closes a cut beyond the part, and so leaves no edge."""
    cuts = [cut for cut in part.cuts if segment in cut.outline.segments()]
    line = shapely.LineString([(point.real, point.imag) for point in (segment.start, segment.middle, segment.end)])
    around = (slab for cut in cuts for slab in part.slabs if slab.top > cut.bottom and slab.bottom < cut.top)
    return bool(cuts) and not any(slab.outline.polygon.intersects(line) for slab in around)
