"""The geometry of assembly sections, on cutting planes parallel to z. In a section, x runs along the plane and y is −z."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.part.views import turned_step, without_teeth
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.geometry.planar.outline import coordinates
from linkcad.model.assembly import Instance
from linkcad.standards.designations import BoughtKind

ON_PLANE = 1e-4  # a point nearer than this to a plane lies in it, mm
_BESIDE = 1e-6  # the cut is made this far off the plane, to miss the vertices of outlines, mm
_GRID = 1e-4
_FAR = 1e6


@dataclass(frozen=True, kw_only=True)
class CuttingPlane:
    """A bounded cutting plane parallel to z. It is viewed from the left-hand side of the direction `along`."""

    origin: complex  # a point of the plane, in xy
    along: complex  # the plane's unit direction in xy
    ends: tuple[float, float]  # the limits of the view along the plane, from `origin`, mm
    heights: tuple[float, float]  # the limits of the view in z, mm
    axes: tuple[float, ...] = (0.0,)  # the positions along the plane of the shafts that it shows

    def place_of(self, point: complex) -> complex:
        """A point in the plane's axes: the real part is along the plane, and the imaginary part is off it."""
        return (point - self.origin) / self.along

    def holds(self, point: complex) -> bool:
        """Whether a point lies in the plane, taken as unbounded."""
        return abs(self.place_of(point).imag) < ON_PLANE

    def has_axis(self, point: complex) -> bool:
        """Whether one of the shafts that the plane shows stands at this point."""
        return any(abs(self.place_of(point) - axis) < 10 * ON_PLANE for axis in self.axes)

    @property
    def window(self) -> shapely.Polygon:
        """The rectangle that the view covers, in section coordinates."""
        return shapely.box(self.ends[0], -self.heights[1], self.ends[1], -self.heights[0])

    def merged(self, other: "CuttingPlane") -> "CuttingPlane | None":
        """One plane that covers both, or None unless they are coplanar and not far apart."""
        if not (self.holds(other.origin) and abs((other.along / self.along).imag) < 1e-6):
            return None
        ends = sorted(self.place_of(other.origin + end * other.along).real for end in other.ends)
        low, high = min(self.ends[0], ends[0]), max(self.ends[1], ends[1])
        if high - low > 2.2 * (self.ends[1] - self.ends[0] + ends[1] - ends[0]):
            return None
        heights = min(self.heights[0], other.heights[0]), max(self.heights[1], other.heights[1])
        axes = tuple(dict.fromkeys((*self.axes, round(self.place_of(other.origin).real, 6))))
        return replace(self, ends=(low, high), heights=heights, axes=axes)


@dataclass(frozen=True, eq=False)
class SectionedInstance:
    """One instance as a section view shows it, in section coordinates."""

    instance: Instance
    shape: BaseGeometry
    cut: bool  # False for a part that is drawn whole, without hatching
    steps: tuple[BaseGeometry, ...] = ()  # the outlines of the steps of a turned part that is drawn whole
    balls: tuple[tuple[complex, float], ...] = ()  # the centre and diameter of each bearing ball
    teeth: tuple[BaseGeometry, ...] = ()  # the outlines of teeth, which are left unhatched

    @cached_property
    def spots(self) -> tuple[float, list[complex]]:
        """Where a leader may end: the radius of the largest inscribed circle, and the centre of such a circle in each
        of the widest pieces.
        """
        pieces = sorted(
            (each for each in shapely.get_parts(self.shape) if each.area), key=lambda each: -round(each.area, 3)
        )[:4]
        circles = [shapely.maximum_inscribed_circle(each, math.sqrt(each.area) / 30) for each in pieces]
        reach = max((each.length for each in circles), default=0.0)
        return reach, [complex(*each.coords[0]) for each in circles if each.length > 0.6 * reach]


def stays_whole(part: Part) -> bool:
    """Whether a part is left unsectioned when cut lengthwise, as solid shafts, pins, screws, nuts, washers, keys and
    springs are.
    """
    if part.sort in (PartCategory.KEY, PartCategory.NUT) or part.slabs[0].rod or part.is_washer:
        return True
    return part.turned and not any(cut.through for cut in part.cuts)


def is_drive_unit(part: Part) -> bool:
    """Whether a part is a bought gear unit. A section gives its outline alone, as its inside is not known."""
    return bool(part.designation and part.designation.kind in (BoughtKind.GEARMOTOR, BoughtKind.GEARBOX))


def is_bearing(part: Part) -> bool:
    return part.sort is PartCategory.BEARING and not is_drive_unit(part)


def slices(instances: Sequence[Instance], plane: CuttingPlane) -> list[SectionedInstance]:
    """Section the instances within the plane's window.

    A key shows in front of its shaft, and a shaft hides what is inside it.
    """
    found = [each for instance in instances if _may_meet(instance, plane) and (each := _slice(instance, plane))]
    whole = sorted(
        (each for each in found if not each.cut),
        key=lambda each: (each.instance.part.sort is not PartCategory.KEY, _is_inner(each)),
    )
    shown = [each for each in found if each.cut]
    for n, each in enumerate(whole):
        nearer = [other.shape for other in whole[:n] if other.shape.intersects(each.shape)]
        shape = each.shape.difference(shapely.union_all(nearer)) if nearer else each.shape
        shown += [replace(each, shape=shape)] if shape.area > 1e-3 else []
    return shown


def _is_inner(each: SectionedInstance) -> tuple[bool, float]:
    """The sort key that orders unsectioned parts from front to back: a nut or washer before its screw, and a shaft
    before the screw in its end.
    """
    return not any(cut.through for cut in each.instance.part.cuts), -each.shape.area


def _may_meet(instance: Instance, plane: CuttingPlane) -> bool:
    low, high = instance.heights
    if high <= plane.heights[0] or low >= plane.heights[1]:
        return False
    hull = (instance.place.points(instance.part.solid.hull) - plane.origin) / plane.along
    return bool(
        hull.imag.min() < 0 < hull.imag.max() and hull.real.min() < plane.ends[1] and hull.real.max() > plane.ends[0]
    )


def _slice(instance: Instance, plane: CuttingPlane) -> SectionedInstance | None:
    part, place = instance.part, instance.place
    axis, lengthwise = plane.place_of(place.at).real, plane.holds(place.at)

    def placed(shape: BaseGeometry) -> BaseGeometry:
        """Transform a shape from the part's own radius and z to section coordinates."""
        return affinity.affine_transform(shape, [1, 0, 0, 1 if place.flipped else -1, axis, -place.z])

    steps: list[BaseGeometry] = []
    if lengthwise and part.turned:
        steps = [placed(turned_step(part, slab)) for slab in part.slabs]
    whole = stays_whole(part) and (lengthwise or not part.turned)
    if whole and steps:
        shape = shapely.union_all(steps, grid_size=_GRID)
    else:
        shape = shapely.union_all(list(_boxes(instance, plane)), grid_size=_GRID)
        shape = shape.intersection(shapely.union_all(steps)) if steps and part.chamfers else shape
        for slab in (slab for slab in part.slabs if slab.relief and lengthwise):
            shape = shape.difference(placed(_relieved(slab)))
    shape = shape.intersection(plane.window)
    if shape.area < 1e-3:
        return None
    balls = _balls(part) if is_bearing(part) and lengthwise else []
    centres = ((complex(axis + at.real, -place.height(at.imag)), size) for at, size in balls)
    shown = tuple((at, size) for at, size in centres if plane.ends[0] < at.real < plane.ends[1])
    if whole:
        return SectionedInstance(instance, _areas(shape), cut=False, steps=tuple(steps))
    teeth = tuple(map(placed, without_teeth(part)[1])) if lengthwise else ()
    return SectionedInstance(instance, _areas(shape), cut=True, balls=shown, teeth=teeth)


def _areas(shape: BaseGeometry) -> BaseGeometry:
    return shapely.MultiPolygon([each for each in shapely.get_parts(shapely.get_parts(shape)) if each.area > 1e-6])


def _boxes(instance: Instance, plane: CuttingPlane) -> Iterator[BaseGeometry]:
    """The rectangles in which the plane cuts an instance's prisms."""
    place, ends = instance.place, plane.origin + plane.along * (np.array(plane.ends) + 1j * _BESIDE)
    own = (ends - place.at) * cmath.rect(1, -place.turn)
    line = shapely.LineString(coordinates(own.conjugate() if place.flipped else own))
    for section in instance.part.sections:
        low, high = (-place.height(z) for z in (section.bottom, section.top))
        for piece in (each for each in shapely.get_parts(section.shape.intersection(line)) if each.length > 1e-4):
            left, right = plane.ends[0] + shapely.line_locate_point(line, shapely.get_point(piece, [0, -1]))
            yield shapely.box(left, low, right, high)


def _relieved(slab: Slab) -> BaseGeometry:
    """The area that side relief removes from the teeth, in radius and z."""
    assert slab.relief
    relief, radii = slab.relief, np.linspace(slab.relief.start_radius, slab.relief.tip_radius, 7)
    corners = [(side, face, way) for side in (1, -1) for face, way in ((slab.bottom, 1), (slab.top, -1))]
    return shapely.MultiPolygon(
        [
            shapely.Polygon(
                [
                    *((side * r, face + way * relief.drop(r)) for r in radii),
                    (side * _FAR, face + way * relief.amount),
                    (side * _FAR, face),
                ]
            )
            for side, face, way in corners
        ]
    )


def _balls(part: Part) -> list[tuple[complex, float]]:
    """One bearing ball on each side of the axis: its centre, as signed radius and z, and its diameter."""
    race = next((slab for slab in part.slabs if slab.outline.is_circle), part.slabs[0])
    # A pillow block is round only over its axis, towards +x.
    outside = race.outline.diameter if race.outline.is_circle else 2 * float(part.solid.hull.real.max())
    bore = next(cut.diameter for cut in part.cuts if not cut.centre)
    bottom = race.bottom if part.turned else part.bottom
    size = min(0.55 * (outside - bore) / 2, 0.65 * (race.top - bottom))
    radius = (outside + bore) / 4
    return [(complex(side * radius, (bottom + race.top) / 2), size) for side in (1, -1)]
