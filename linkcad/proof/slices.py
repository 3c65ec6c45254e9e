"""Instances as stacks of slices, and which slices lie over one another."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.geometry.assembly import Instance, placed
from linkcad.geometry.outline import SAG, Outline, circle, coordinates
from linkcad.geometry.sections import Section, solid_of
from linkcad.solver.arrays import Floats, Points, unit
from linkcad.solver.motion import Mask

# Every shape is shrunk by this much, so that parts that only touch do not count as overlapping.
SKIN = 2 * SAG
Courses = dict[str, tuple[Points, Floats]]


@dataclass(frozen=True, eq=False)
class Slice:
    """One section of an instance, in the coordinates of its body. Most are ruled out before their shape is needed."""

    instance: Instance
    section: Section
    bottom: float
    top: float
    centre: complex
    radius: float

    @cached_property
    def shape(self) -> BaseGeometry:
        shape = placed(_shrunk(self.section.flat), self.instance)
        shapely.prepare(shape)
        return shape

    @cached_property
    def edge(self) -> BaseGeometry:
        edge = self.shape.boundary
        shapely.prepare(edge)
        return edge

    @cached_property
    def rectangle(self) -> BaseGeometry:
        return self.shape.envelope

    @cached_property
    def ring(self) -> tuple[float, float] | None:
        """The inner and outer radius of a ring that holds all of it, if it is round."""
        [outline, *others], cuts = self.section.outlines, self.section.cuts
        if others or not outline.is_circle:
            return None
        bores = [cut.diameter for cut in cuts if cut.is_round and cut.centre == outline.centre]
        return max(bores, default=0) / 2, outline.diameter / 2

    @cached_property
    def is_ring(self) -> bool:
        """Whether it also fills that ring, but for keyways and oil holes."""
        cuts = (cut for cut in self.section.cuts if cut.upright)
        return bool(self.ring) and all(cut.is_round and cut.centre == self.section.outlines[0].centre for cut in cuts)

    def meets(self, other: "Slice") -> bool:
        """Whether two slices of one body overlap. What is round mostly lies in a round hole, which needs no polygons."""
        return not (self._lies_in(other) or other._lies_in(self)) and self.shape.intersects(other.shape)

    def _lies_in(self, other: "Slice") -> bool:
        if not self.ring:
            return False
        return any(abs(centre - self.centre) + self.ring[1] <= radius + 1e-9 for centre, radius in other.holes)

    @cached_property
    def holes(self) -> list[tuple[complex, float]]:
        """The centre and the radius of each round one."""
        cuts = (cut for cut in self.section.cuts if cut.is_round and not cut.island)
        return [(self.instance.place.then(cut.centre).at, cut.diameter / 2) for cut in cuts]

    @property
    def point(self) -> tuple[str, complex]:
        """Its body, and its centre on that."""
        return self.instance.place.body, self.centre


def course_of(point: tuple[str, complex], courses: Courses) -> Points:
    """Of a point of a body, in the frame."""
    (origin, turn), at = courses[point[0]], point[1]
    return np.asarray(origin + unit(turn) * at) if at else origin


@lru_cache(maxsize=256)
def _shrunk(section: Section) -> BaseGeometry:
    """Round holes that stand apart are simply made larger, which is quicker than to offset their polygons."""
    holes = section.separate_holes
    if holes is None:
        return section.shape.buffer(-SKIN, join_style="mitre")
    rings = [_grown(hole, SKIN) for hole in holes]
    contour = _grown(section.outlines[0], -SKIN)
    if all(isinstance(each, shapely.Polygon) and each.area and not each.interiors for each in (contour, *rings)):
        return shapely.Polygon(shapely.get_exterior_ring(contour), shapely.get_exterior_ring(rings).tolist())
    return section.shape.buffer(-SKIN, join_style="mitre")


@lru_cache(maxsize=256)
def _grown(outline: Outline, by: float) -> BaseGeometry:
    if outline.is_circle:
        return circle(outline.diameter + 2 * by, outline.centre).polygon
    return outline.polygon.buffer(by, join_style="mitre")


def slices_of(instances: Iterable[Instance], *, upright: bool = False) -> list[Slice]:
    """If `upright`, key seats and cross holes count as filled."""
    slices = []
    for instance in instances:
        part = instance.part
        solid = solid_of(part.slabs, tuple(cut for cut in part.cuts if cut.upright)) if upright else part.solid
        for section in solid.sections:
            bottom, top = sorted((instance.place.height(section.bottom), instance.place.height(section.top)))
            centre, radius = instance.place.then(section.bounds[0]).at, section.bounds[1] - SKIN
            slices.append(Slice(instance, section, bottom, top, centre, radius))
    return slices


def copies(shape: BaseGeometry, origin: Points, turn: Floats) -> np.typing.NDArray[np.object_]:
    """Of an area, one in each pose."""
    heading = unit(turn)[:, None]

    def moved(polygon: BaseGeometry) -> np.typing.NDArray[np.object_]:
        rings = (shapely.get_coordinates(ring) @ np.array([1, 1j]) for ring in shapely.get_rings(polygon))
        shells, *holes = (
            np.asarray(shapely.linearrings(coordinates(origin[:, None] + heading * ring))) for ring in rings
        )
        return np.asarray(shapely.polygons(shells, np.stack(holes, axis=1) if holes else None))

    if shape.is_empty:
        return np.full(len(origin), shape, dtype=object)
    if isinstance(shape, shapely.Polygon):
        return moved(shape)
    return np.asarray(shapely.multipolygons(np.stack([moved(each) for each in shapely.get_parts(shape)], axis=1)))


def _rings_meet(apart: Floats, first: Sequence[Floats | float], second: Sequence[Floats | float]) -> Mask:
    """Each is its inner and outer radius."""
    near = apart < first[1] + second[1] - 2 * SKIN
    return np.asarray(near & (apart + first[1] > second[0] + 2 * SKIN) & (apart + second[1] > first[0] + 2 * SKIN))


def _meets_rings(piece: Slice, centres: Points, inner: Floats | float, outer: Floats | float) -> Mask:
    """The centres are in the coordinates of the slice's body."""
    points, reach = np.asarray(shapely.points(coordinates(centres))), np.asarray(outer - SKIN)
    near = shapely.dwithin(piece.shape, points, reach)  # type: ignore[call-overload]
    return np.asarray(near & (np.abs(centres - piece.centre) + piece.radius > inner + SKIN))


def over_disc(piece: Slice, centres: Points, radius: float, courses: Courses) -> Mask:
    """For each pose, whether it overlaps a disc that is then at this place in the frame."""
    near = np.abs(course_of(piece.point, courses) - centres) < piece.radius + radius
    if near.any():
        origin, turn = courses[piece.instance.place.body]
        near[near] = _meets_rings(piece, ((centres - origin) * unit(-turn))[near], 0, radius)
    return near


def ever_over(first: Slice, second: Slice, courses: Courses) -> bool:
    """Whether they overlap in any of these poses, as seen along z."""
    still, mover = sorted((first, second), key=lambda each: (each.is_ring, -each.radius))
    apart = np.abs(course_of(still.point, courses) - course_of(mover.point, courses))
    near = _rings_meet(apart, still.ring or (0, still.radius + SKIN), mover.ring or (0, mover.radius + SKIN))
    if still.is_ring or not near.any():
        return bool(near.any())
    (own_origin, own_turn), (origin, turn) = (courses[each.instance.place.body] for each in (still, mover))
    origin, turn = ((origin - own_origin) * unit(-own_turn))[near], (turn - own_turn)[near]
    samples = slice(None, None, 16), slice(None)  # A few poses mostly settle it.
    if mover.is_ring and mover.ring:
        centres = np.unique((origin + unit(turn) * mover.centre).round(9))
        return any(_meets_rings(still, centres[some], *mover.ring).any() for some in samples)
    return any(hits(still, mover, origin[some], turn[some]).any() for some in samples)


def hits(still: Slice, mover: Slice, origin: Points, turn: Floats) -> Mask:
    """For each pose of the mover, whether they overlap. The rectangle around it rules out many at little cost."""
    found = np.asarray(shapely.intersects(still.shape, copies(mover.rectangle, origin, turn)))
    if found.any():
        found[found] = shapely.intersects(still.shape, copies(mover.shape, origin[found], turn[found]))
    return found


def _in_frame(piece: Slice, pose: Courses) -> BaseGeometry:
    origin, turn = pose[piece.instance.place.body]
    if not (origin[0] or turn[0]):
        return piece.shape
    return shapely.transform(piece.shape, lambda xy: coordinates(origin + unit(turn) * (xy[:, 0] + 1j * xy[:, 1])))


def overlaps(slices: Sequence[Slice], pose: Courses) -> Mask:
    """For each pair, whether they overlap in this one pose, as seen along z."""
    centres = np.array([course_of(each.point, pose)[0] for each in slices])
    inner, outer = np.array([each.ring or (0, each.radius + SKIN) for each in slices]).T
    found = _rings_meet(np.abs(centres[:, None] - centres), (inner[:, None], outer[:, None]), (inner, outer))
    rings = np.array([each.is_ring for each in slices])
    shaped = np.flatnonzero(~rings)
    in_frame = np.empty(len(shaped), dtype=np.object_)
    in_frame[:] = [_in_frame(slices[n], pose) for n in shaped.tolist()]
    shapely.prepare(in_frame)
    for k, n in enumerate(shaped.tolist()):
        origin, turn = pose[slices[n].instance.place.body]
        if len(near := np.flatnonzero(found[n] & rings)):
            seen = (centres[near] - origin) * unit(-turn)
            found[n, near] = found[near, n] = _meets_rings(slices[n], seen, inner[near], outer[near])
        later = k + 1 + np.flatnonzero(found[n, shaped[k + 1 :]])
        found[n, shaped[later]] = found[shaped[later], n] = shapely.intersects(in_frame[k], in_frame[later])
    return found
