"""Hidden-line removal for views of an assembly: the visible edges, and points on the visible faces.

Every part is a stack of prisms along z. These are rasterised into a depth buffer (z-buffer, after E. Catmull) that
holds nearness to the viewer. The edges stay exact lines, and use the buffer only to test their visibility.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image, ImageDraw
from shapely.geometry.base import BaseGeometry

from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.place import Place
from linkcad.geometry.part.sections import Solid, solid_of
from linkcad.geometry.planar.outline import coordinates, corners_of
from linkcad.geometry.planar.profile import Profile
from linkcad.memo import memoised
from linkcad.model.assembly import Instance
from linkcad.solver.arrays import Floats, Points, cross, unit
from linkcad.solver.motion import Mask

PIXELS = 1700  # the depth buffer's size along its longer side
_CORNER = 0.45  # radians; a sharper turn is a corner, as the polygon of an arc turns by less
_ROD_STEPS = 7
_FAR = -1e9


@dataclass(frozen=True)
class ViewDirection:
    """A parallel projection of the assembly onto the paper."""

    x: complex  # the image of the unit x vector on the paper; likewise y and z
    y: complex
    z: complex
    eye: complex  # the xy component of the direction towards the viewer
    lift: float  # the z component of that direction

    def on_paper(self, points: Points, z: Floats | float) -> Points:
        return np.asarray(points.real * self.x + points.imag * self.y + z * self.z)


FRONT = ViewDirection(1, 1j, 0, 0, 1)
ABOVE = ViewDirection(1, 0, -1j, 1j, 0)
_RIGHT, _UP = math.sqrt(1 / 2), math.sqrt(1 / 6)
ISOMETRIC = ViewDirection(complex(_RIGHT, _UP), 2j * _UP, complex(_RIGHT, -_UP), -1 + 1j, 1)


@dataclass(frozen=True, eq=False)
class _Prism:
    """A profile extruded along z from `bottom` to `top`."""

    rings: list[tuple[Points, bool]]  # the boundary loops, each with whether it is a hole
    bottom: float
    top: float


def _rings(shape: BaseGeometry) -> list[tuple[Points, bool]]:
    """A shape's boundary loops, each with whether it is a hole.

    Larger pieces come first, since a smaller one may lie in a hole.
    """
    pieces = sorted(
        (each for each in shapely.get_parts(shape) if isinstance(each, shapely.Polygon)), key=lambda each: -each.area
    )
    rings = (enumerate(shapely.get_rings(piece)) for piece in pieces if piece.area > 1e-6)
    return [(corners_of(ring), n > 0) for each in rings for n, ring in each]


@memoised(256)
def _prisms(solid: Solid) -> list[_Prism]:
    """A solid as prisms along z. A round rod that lies across z is approximated by a few boxes."""
    upright = _without_rods(solid)
    prisms = [_Prism(_rings(each.shape), each.bottom, each.top) for each in upright.sections] if upright else []
    for slab in (slab for slab in solid.slabs if slab.rod):
        (left, low, right, high), middle = slab.outline.polygon.bounds, (slab.bottom + slab.top) / 2
        steps = max(_ROD_STEPS, round((high - low) / 3))  # A motor needs more than a spring does.
        for spoke in (high - low) / 2 * unit(np.linspace(0.1, 1.47, steps)):
            box = shapely.box(left, (low + high) / 2 - spoke.real, right, (low + high) / 2 + spoke.real)
            prisms.append(_Prism(_rings(box), middle - spoke.imag, middle + spoke.imag))
    return prisms


def _without_rods(solid: Solid) -> Solid | None:
    """The solid without its round rods across z, or None if it has nothing else."""
    slabs = tuple(slab for slab in solid.slabs if not slab.rod)
    return solid if slabs == solid.slabs else solid_of(slabs, solid.cuts) if slabs else None


@memoised(256)
def _faces(solid: Solid) -> list[tuple[Points, float, bool]]:
    """The boundaries of the faces normal to z, each with its z and whether the face looks towards +z."""
    sections, found = solid.sections, []
    for n, section in enumerate(sections):
        for z, other, up in ((section.bottom, sections[:n][-1:], False), (section.top, sections[n + 1 : n + 2], True)):
            found += [(rim, z, up) for rim in _rims(section.profile, other[0].profile if other else None)]
    return found


@memoised(512)
def _rims(plan: Profile, covered_by: Profile | None) -> list[Points]:
    return [ring for ring, _ in _rings(plan.shape.difference(covered_by.shape) if covered_by else plan.shape)]


def _upright_edges(ring: Points, eye: complex) -> Points:
    """The points of a loop at which an edge along z is drawn: its corners and its silhouette points."""
    leaving = ring[1:] - ring[:-1]
    arriving = np.concatenate([leaving[-1:], leaving[:-1]])
    sharp = np.abs(np.angle(leaving / np.where(arriving == 0, 1, arriving))) > _CORNER
    return np.asarray(ring[:-1][sharp | ((cross(eye, leaving) > 1e-12) != (cross(eye, arriving) > 1e-12))])


def _rod_edges(slab: Slab, place: Place, direction: ViewDirection) -> Iterator[tuple[Points, Floats]]:
    """The edges of a round rod: its two end circles and its two silhouette lines."""
    (left, low, right, high), middle = slab.outline.polygon.bounds, place.height((slab.bottom + slab.top) / 2)
    radius, sideways = (high - low) / 2, place.points(1j) - place.at
    towards = math.atan2(direction.lift, (direction.eye.conjugate() * sideways).real)
    across, around = (low + high) / 2, radius * unit(np.linspace(0, math.tau, 49))
    for x in (left, right):
        yield place.points(x + 1j * (across + around.real)), middle + around.imag
    for spoke in radius * unit(towards + np.array([1, -1]) * math.pi / 2):
        yield place.points(np.array([left, right]) + 1j * (across + spoke.real)), np.full(2, middle + spoke.imag)


def _edges(instance: Instance, direction: ViewDirection) -> Iterator[tuple[Points, Floats]]:
    """An instance's edges before the visibility test, each as xy points and their z values."""
    place, solid = instance.place, _without_rods(instance.part.solid)
    for slab in (slab for slab in instance.part.slabs if slab.rod):
        yield from _rod_edges(slab, place, direction)
    if solid is None:
        return
    for ring, z, up in _faces(solid):
        if direction.eye or up != place.flipped:
            yield place.points(ring), np.full(len(ring), place.height(z))
    for prism in _prisms(solid) if direction.eye else ():
        heights = np.array([place.height(prism.bottom), place.height(prism.top)])
        for ring, _ in prism.rings:
            yield from ((np.array([at, at]), heights) for at in _upright_edges(place.points(ring), direction.eye))


def _without_anchor_holes(instance: Instance) -> Instance:
    """An instance without the holes that run across z, which prisms would show as squares. A view draws them as circles."""
    cuts = tuple(cut for cut in instance.part.cuts if not cut.anchor)
    return instance if cuts == instance.part.cuts else replace(instance, part=replace(instance.part, cuts=cuts))


class HiddenLineView:
    """A view of instances from one direction, with hidden lines removed.

    All instances must be placed in the frame's coordinates. Lengths on the paper are at full size.
    """

    def __init__(self, instances: Sequence[Instance], direction: ViewDirection) -> None:
        instances = list(map(_without_anchor_holes, instances))
        self.instances, self.direction = instances, direction
        # In the raster, z runs along the rows.
        self._turn = abs(direction.z) / direction.z if direction.z else 1 + 0j
        hulls = [
            direction.on_paper(each.place.points(each.part.solid.hull), z) for each in instances for z in each.heights
        ]
        self.corners = corners = np.concatenate(hulls)
        turned = corners * self._turn
        size = complex(np.ptp(turned.real), np.ptp(turned.imag))
        self._pixel = max(size.real, size.imag) / PIXELS
        self._origin = complex(turned.real.min(), turned.imag.min()) - 6 * self._pixel * (1 + 1j)
        shape = round(size.imag / self._pixel) + 14, round(size.real / self._pixel) + 14
        self._nearness, self._owner = np.full(shape, _FAR, np.float32), np.full(shape, -1, np.int16)
        for number, instance in enumerate(instances):
            for prism in _prisms(instance.part.solid):
                low, high = sorted(map(instance.place.height, (prism.bottom, prism.top)))
                rings = [(instance.place.points(ring), hole) for ring, hole in prism.rings]
                if rings:
                    self._draw(number, *(self._swept if direction.lift else self._edgewise)(rings, low, high))

    def _in_raster(self, points: Points, z: Floats | float) -> Points:
        return np.asarray((self.direction.on_paper(points, z) * self._turn - self._origin) / self._pixel)

    def _swept(self, rings: list[tuple[Points, bool]], low: float, high: float) -> tuple[int, int, NDArray[np.float32]]:
        """Rasterise a prism for a view with a component along z, in which nearness is z. Returns the first row, the
        first column and the nearness of each pixel.

        Behind the upper face, the walls recede along the rows.
        """
        mask, row, column = _filled([(self._in_raster(ring, high), hole) for ring, hole in rings])
        steps = int((high - low) * abs(self.direction.z) / self._pixel)
        if not steps:
            return row, column, np.where(mask, np.float32(high), np.float32(_FAR))
        mask = np.concatenate([np.zeros((len(mask), steps), bool), mask], axis=1)
        places = np.arange(mask.shape[1], dtype=np.int16)
        behind = np.minimum.accumulate(np.where(mask, places, np.int16(30_000))[:, ::-1], axis=1)[:, ::-1] - places
        heights = np.float32(high) - behind * np.float32(self._pixel / abs(self.direction.z))
        return row, column - steps, np.where(behind <= steps, heights, np.float32(_FAR))

    def _edgewise(
        self, rings: list[tuple[Points, bool]], low: float, high: float
    ) -> tuple[int, int, NDArray[np.float32]]:
        """Rasterise a prism for the view from above, in which nearness is the greatest y at each x."""
        mask, row, bottom = _filled(
            [(ring.imag / self._pixel + 1j * self._in_raster(ring, 0).imag, hole) for ring, hole in rings]
        )
        upmost = np.where(
            mask.any(axis=1), (bottom + mask.shape[1] - 1 - mask[:, ::-1].argmax(axis=1)) * self._pixel, _FAR
        )
        first, last = (round(float(self._in_raster(np.zeros(1, complex), z)[0].real)) for z in (low, high))
        return row, first, np.broadcast_to(upmost.astype(np.float32)[:, None], (len(mask), max(1, last - first)))

    def _draw(self, number: int, row: int, column: int, nearness: NDArray[np.float32]) -> None:
        window = np.s_[row : row + nearness.shape[0], column : column + nearness.shape[1]]
        nearer = nearness > self._nearness[window]
        np.copyto(self._nearness[window], nearness, where=nearer)
        np.copyto(self._owner[window], number, where=nearer)

    def is_seen(self, points: Points, z: Floats) -> Mask:
        """Whether each point is visible, which it is if nothing is nearer on at least one of its sides."""
        at, direction = self._in_raster(points, z), self.direction
        # The margin of the buffer is empty, so a point outside it is looked up there.
        rows, columns = (
            np.rint(each).astype(int).clip(1, size - 2)
            for each, size in zip((at.imag, at.real), self._nearness.shape, strict=True)
        )
        around = np.min(
            [self._nearness[rows + down, columns + across] for down in (-1, 0, 1) for across in (-1, 0, 1)], axis=0
        )
        slack = 1e-2 if not direction.z else 1.5 * self._pixel
        return np.asarray((z if direction.lift else points.imag) >= around - slack)

    @cached_property
    def edges(self) -> BaseGeometry:
        """The visible edges, as lines on the paper."""
        return self.edges_where(self.is_seen)

    def edges_where(self, is_seen: Callable[[Points, Floats], Mask]) -> BaseGeometry:
        """The edges as lines on the paper, as far as they pass a test of visibility."""
        lines = [line for instance in self.instances for line in _edges(instance, self.direction)]
        points, z = (np.concatenate(each) for each in zip(*lines, strict=True))
        goes_on = np.ones(len(points), bool)
        goes_on[np.cumsum([len(each) for each, _ in lines]) - 1] = False
        # Each segment is looked up about every second pixel.
        steps = np.abs(np.diff(self._in_raster(points, z), append=0)) / 2
        counts = np.where(goes_on, np.ceil(steps).clip(1), 1).astype(int)
        index = np.repeat(np.arange(len(points)), counts)
        share = (np.arange(len(index)) - np.repeat(np.cumsum(counts) - counts, counts)) / counts[index]
        following = np.minimum(index + 1, len(points) - 1)
        points, z = (each[index] + share * (each[following] - each[index]) for each in (points, z))
        seen = is_seen(points, z)
        drawn = seen & np.roll(seen, -1) & goes_on[index]
        starts, ends = (np.flatnonzero(drawn & ~np.roll(drawn, way)) for way in (1, -1))
        paper = self.direction.on_paper(points, z)
        runs = [paper[start : end + 2] for start, end in zip(starts, ends, strict=True)]
        return _tidied(runs, self._pixel, level=not self.direction.lift) if runs else shapely.MultiLineString()

    def surface_at(self, paper: Points) -> tuple[Points, Floats]:
        """The xy and z of the nearest surface at points of the paper that show one."""
        at, direction = (paper * self._turn - self._origin) / self._pixel, self.direction
        nearness = self._nearness[np.rint(at.imag).astype(int), np.rint(at.real).astype(int)].astype(float)
        if not direction.lift:
            return np.asarray((paper / direction.x).real + 1j * nearness), (paper / direction.z).real
        level, area = paper - nearness * direction.z, cross(direction.x, direction.y)
        return np.asarray((cross(level, direction.y) + 1j * cross(direction.x, level)) / area), nearness

    @cached_property
    def _inmost(self) -> dict[int, tuple[int, NDArray[np.int64]]]:
        """For each instance, by index: the greatest margin in pixels found within its visible area, and the pixels that
        have that margin.
        """
        found: dict[int, tuple[int, NDArray[np.int64]]] = {}
        owner = self._owner[::2, ::2]
        inside = owner >= 0
        for reach in (1, 2, 4):
            for shift in ((reach, 0), (-reach, 0), (0, reach), (0, -reach)):
                inside = inside & (np.roll(owner, shift, (0, 1)) == owner)
            places = np.argwhere(inside)
            order = np.argsort(owner[inside], kind="stable")
            numbers, firsts = np.unique(owner[inside][order], return_index=True)
            groups = np.split(2 * places[order], firsts[1:]) if len(numbers) else []
            found |= {int(number): (2 * reach, group) for number, group in zip(numbers, groups, strict=True)}
        return found

    def spots(self, names: set[str]) -> tuple[float, list[complex]]:
        """Where a leader may end on the named parts: the margin in mm, and points on the paper that lie so far inside
        their visible area.
        """
        own = [
            self._inmost[n] for n, each in enumerate(self.instances) if each.part.name in names and n in self._inmost
        ]
        reach = max((each for each, _ in own), default=0)
        pixels = np.concatenate([each for size, each in own if size == reach] or [np.zeros((0, 2), int)])
        chosen = (
            pixels[np.unique((np.array([0.1, 0.37, 0.63, 0.9]) * len(pixels)).astype(int))] if len(pixels) else pixels
        )
        return reach * self._pixel, [
            complex((column + 1j * row) * self._pixel + self._origin) / self._turn for row, column in chosen
        ]


def _filled(rings: list[tuple[Points, bool]]) -> tuple[Mask, int, int]:
    """Rasterise a polygon with holes. Returns the mask, and the row and column at which it starts."""
    outer = np.concatenate([ring for ring, hole in rings if not hole])
    column, row = round(outer.real.min()), round(outer.imag.min())
    image = Image.new("1", (round(outer.real.max()) - column + 1, round(outer.imag.max()) - row + 1))
    pen = ImageDraw.Draw(image)
    for ring, hole in rings:
        whole = np.rint(ring - complex(column, row))
        corners = whole[np.append(True, np.diff(whole) != 0)]
        pen.polygon(
            coordinates(np.append(corners, corners[0])).ravel().tolist(), fill=not hole, outline=1 if hole else None
        )
    return np.asarray(image), row, column


def _tidied(runs: list[Points], pixel: float, *, level: bool) -> BaseGeometry:
    """Merge polylines, dropping specks and duplicates.

    In a `level` view (normal to z) every line but the rim of a rod is horizontal or vertical, and collinear ones are joined.
    """
    if level:
        spans: dict[tuple[complex, float], list[tuple[float, float]]] = defaultdict(list)
        rims = []
        for run in runs:
            low, high = coordinates(run).min(axis=0).tolist(), coordinates(run).max(axis=0).tolist()
            if min(high[0] - low[0], high[1] - low[1]) > pixel:
                rims.append(run)
                continue
            axis = 0 if high[0] - low[0] > high[1] - low[1] else 1
            along = (1, 1j)[axis]
            spans[along, round(float((run[0] / along).imag), 2)].append((low[axis], high[axis]))
        runs = rims + [
            (np.array(span) + 1j * across) * along
            for (along, across), each in spans.items()
            for span in _joined(each, 2 * pixel)
        ]
    lines = shapely.linestrings(
        coordinates(np.concatenate(runs)), indices=np.repeat(np.arange(len(runs)), list(map(len, runs)))
    )
    simple = np.asarray(
        shapely.simplify(shapely.set_precision(lines, pixel / 50, mode="pointwise"), pixel / 5, preserve_topology=False)
    )
    distinct = {shapely.normalize(line).wkb: line for line in simple[shapely.length(simple) > 0]}
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(list(distinct.values()))))
    return shapely.multilinestrings(merged[shapely.length(merged) > 2.5 * pixel])  # type: ignore[return-value]


def _joined(spans: list[tuple[float, float]], gap: float) -> list[tuple[float, float]]:
    """Merge intervals that overlap or lie within `gap` of each other."""
    joined: list[tuple[float, float]] = []
    for low, high in sorted(spans):
        if joined and low <= joined[-1][1] + gap:
            joined[-1] = joined[-1][0], max(joined[-1][1], high)
        else:
            joined.append((low, high))
    return joined
