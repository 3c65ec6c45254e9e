"""What a shape fills at each height, and the volume and moments that follow."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.geometry.features import Cut, Slab
from linkcad.geometry.outline import Outline, circle
from linkcad.solver.arrays import Points, cross, dot

_HULL_DETAIL = 0.05


@dataclass(frozen=True)
class Section:
    """What a part fills between two heights: the `outlines` less the `cuts`."""

    bottom: float
    top: float
    outlines: tuple[Outline, ...]
    cuts: tuple[Cut, ...]

    @cached_property
    def shape(self) -> BaseGeometry:
        return _remainder(self.outlines, self.cuts)

    @cached_property
    def separate_holes(self) -> list[Outline] | None:
        return _separate_holes(self.outlines, self.cuts)

    @property
    def area(self) -> float:
        holes = self.separate_holes
        return self.shape.area if holes is None else self.outlines[0].area - sum(hole.area for hole in holes)

    @cached_property
    def flat(self) -> "Section":
        """Without its heights, so that what is worked out in the plane serves all that look alike."""
        return Section(0, 0, self.outlines, self.cuts)

    @cached_property
    def bounds(self) -> tuple[complex, float]:
        """A circle around it: about the part's axis where that is nearly as tight, since most parts turn about it."""
        if len(self.outlines) == 1 and self.outlines[0].is_circle:
            return self.outlines[0].centre, self.outlines[0].diameter / 2
        shape = self.shape if self.separate_holes is None else self.outlines[0].polygon
        points, (left, bottom, right, top) = _points(shape), shape.bounds
        middle = complex(left + right, bottom + top) / 2
        about_axis, about_middle = float(np.abs(points).max()), float(np.abs(points - middle).max())
        return (0j, about_axis) if about_axis < 1.1 * about_middle else (middle, about_middle)


@dataclass(frozen=True)
class Moments:
    """Integrals over a volume or a mass, with p = x + yj: of 1, p, |p|², z and p z. They add, part by part."""

    total: float = 0.0
    first: complex = 0j
    polar: float = 0.0
    height: float = 0.0
    product: complex = 0j

    def __add__(self, other: "Moments") -> "Moments":
        return Moments(
            self.total + other.total,
            self.first + other.first,
            self.polar + other.polar,
            self.height + other.height,
            self.product + other.product,
        )

    def __mul__(self, k: float) -> "Moments":
        return Moments(k * self.total, k * self.first, k * self.polar, k * self.height, k * self.product)

    @property
    def centre(self) -> complex:
        return self.first / self.total


class Solid:
    """Slabs less cuts. Side reliefs and the round ends of keys count as square in its sections, on the safe side."""

    def __init__(self, slabs: tuple[Slab, ...], cuts: tuple[Cut, ...]) -> None:
        self.slabs, self.cuts = slabs, cuts

    @cached_property
    def sections(self) -> tuple[Section, ...]:
        low, high = min(slab.bottom for slab in self.slabs), max(slab.top for slab in self.slabs)
        features: list[Slab | Cut] = [*self.slabs, *self.cuts]
        levels = sorted({round(min(max(z, low), high), 9) for f in features for z in (f.bottom, f.top)})
        found = []
        for bottom, top in pairwise(levels):
            middle = (bottom + top) / 2
            outlines = tuple(slab.outline for slab in self.slabs if slab.bottom < middle < slab.top)
            cuts = tuple(cut for cut in self.cuts if cut.bottom < middle < cut.top)
            found.append(Section(bottom, top, outlines, cuts))
        return tuple(found)

    @cached_property
    def volume(self) -> float:
        total = sum(section.area * (section.top - section.bottom) for section in self.sections)
        for slab in self.slabs:
            if slab.rod:
                total *= math.pi / 4
            if slab.relief:
                total -= _relieved(slab)
        return float(total)

    @cached_property
    def moments(self) -> Moments:
        total = Moments()
        for section in self.sections:
            flat, middle = _area_moments(section.outlines, section.cuts), (section.bottom + section.top) / 2
            layer = Moments(flat.total, flat.first, flat.polar, flat.total * middle, flat.first * middle)
            total += layer * (section.top - section.bottom)
        return total * (self.volume / total.total)

    @cached_property
    def hull(self) -> Points:
        """Points around it, seen along z."""
        return _hull(frozenset(slab.outline for slab in self.slabs))

    @cached_property
    def sound(self) -> bool:
        """Whether no contour crosses itself."""
        outlines = [*(slab.outline for slab in self.slabs), *(cut.outline for cut in self.cuts)]
        return all(_is_sound(outline) for outline in outlines)

    @cached_property
    def blank(self) -> Outline:
        return max((slab.outline for slab in self.slabs), key=lambda outline: outline.area)

    @cached_property
    def holes_apart(self) -> bool:
        """Whether the through holes keep clear of each other and of the blank's edge."""
        holes = tuple(cut.outline for cut in self.cuts if cut.through)
        return len(_outermost(self.blank, holes) or ()) == len(holes)


# A search lays out the same shapes again and again.
solid_of = lru_cache(maxsize=512)(Solid)


def _separate_holes(outlines: tuple[Outline, ...], cuts: tuple[Cut, ...]) -> list[Outline] | None:
    """Where they all lie apart inside one contour. Then they are simply taken off, which spares cutting them out."""
    if len(outlines) > 1 or any(cut.island or not cut.upright or cut.turn for cut in cuts):
        return None
    return _outermost(outlines[0], tuple(cut.outline for cut in cuts))


@lru_cache(maxsize=512)
def _remainder(outlines: tuple[Outline, ...], cuts: tuple[Cut, ...]) -> BaseGeometry:
    if separate := _separate_holes(outlines, cuts):
        return shapely.Polygon(outlines[0].polygon.exterior, [hole.polygon.exterior for hole in separate])
    shape = outlines[0].polygon if len(outlines) == 1 else shapely.MultiPolygon([each.polygon for each in outlines])
    holes = [cut.polygon for cut in cuts if len(outlines) == 1 or cut.polygon.intersects(shape)]
    if not holes:
        return shape
    return shape.difference(holes[0] if len(holes) == 1 else shapely.union_all(holes))


@lru_cache(maxsize=512)
def _outermost(contour: Outline, holes: tuple[Outline, ...]) -> list[Outline] | None:
    """The holes that lie in no other. None if any crosses the contour or another."""
    kept: list[Outline] = []
    for hole in sorted(holes, key=lambda hole: -hole.area):
        if any(hole.is_circle and other.is_circle and hole.centre == other.centre for other in kept):
            continue
        if not _inside(hole, contour) or not all(_apart(hole, other) for other in kept):
            return None
        kept.append(hole)
    return kept


@lru_cache(maxsize=512)
def _hull(outlines: frozenset[Outline]) -> Points:
    shapes = shapely.GeometryCollection([outline.polygon for outline in outlines])
    return _points(shapes.convex_hull.simplify(_HULL_DETAIL, preserve_topology=False))


@lru_cache(maxsize=512)
def _is_sound(outline: Outline) -> bool:
    return outline.is_circle or outline.polygon.is_valid


@lru_cache(maxsize=1024)
def _inside(hole: Outline, contour: Outline) -> bool:
    if hole.is_circle and contour.is_circle:
        return abs(hole.centre - contour.centre) < (contour.diameter - hole.diameter) / 2
    return bool(shapely.contains_properly(contour.polygon, hole.polygon))


def _apart(first: Outline, second: Outline) -> bool:
    if first.is_circle and second.is_circle:
        return abs(first.centre - second.centre) > (first.diameter + second.diameter) / 2
    return not first.polygon.intersects(second.polygon)


@lru_cache(maxsize=16)
def _relieved(slab: Slab) -> float:
    """The volume that the side relief takes off both faces, ring by ring."""
    assert slab.relief
    edges = np.linspace(slab.relief.start_radius, slab.relief.tip_radius, 7)
    inside = [slab.outline.polygon.intersection(circle(2 * edge).polygon).area for edge in edges]
    rings = zip(np.diff(inside), (edges[1:] + edges[:-1]) / 2, strict=True)
    return float(sum(2 * area * slab.relief.drop(radius) for area, radius in rings))


def _points(shape: BaseGeometry) -> Points:
    return np.asarray(shapely.get_coordinates(shape) @ np.array([1, 1j]))


@lru_cache(maxsize=512)
def _area_moments(outlines: tuple[Outline, ...], cuts: tuple[Cut, ...]) -> Moments:
    """Of the remainder, in its plane."""
    if (holes := _separate_holes(outlines, cuts)) is not None:
        return sum((_inside_moments(hole) * -1 for hole in holes), _inside_moments(outlines[0]))
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(_remainder(outlines, cuts))))
    return sum((_ring_moments(_points(ring)) for ring in rings), Moments())


@lru_cache(maxsize=512)
def _inside_moments(outline: Outline) -> Moments:
    if not outline.is_circle:
        return _ring_moments(_points(outline.polygon))
    centre, radius = outline.centre, outline.diameter / 2
    return Moments(1.0, centre, radius**2 / 2 + abs(centre) ** 2) * (math.pi * radius**2)


def _ring_moments(corners: Points) -> Moments:
    """Summed over the triangles between the origin and each edge. Those of a clockwise ring count less than nothing."""
    a, b = corners[:-1], corners[1:]
    areas = cross(a, b) / 2
    polar = areas @ (dot(a, a) + dot(a, b) + dot(b, b)) / 6
    return Moments(float(areas.sum()), complex((areas * (a + b)).sum() / 3), float(polar))
