"""A part describes itself: outlines and heights, material, fits, and the dimensions that a machinist needs."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.errors import DesignError
from linkcad.geometry.outline import Outline, circle
from linkcad.solver.arrays import Floats, Points
from linkcad.standards.fasteners import SCREWS
from linkcad.standards.keys import Key
from linkcad.standards.materials import STEEL, Material


@dataclass(frozen=True)
class SideRelief:
    """Both faces of a wheel of `teeth` fall away along an arc of `radius`, by `amount` at `tip_radius`."""

    teeth: int
    tip_radius: float
    radius: float
    amount: float

    @property
    def start_radius(self) -> float:
        return self.tip_radius - math.sqrt(self.amount * (2 * self.radius - self.amount))

    def drop(self, radius: float) -> float:
        return self.radius - math.sqrt(self.radius**2 - max(0, radius - self.start_radius) ** 2)


@dataclass(frozen=True)
class Slab:
    """Material inside an outline, between two heights. `fit` is an ISO 286 class; `finish` is Ra in µm.

    A `rounded` slab is a rectangle with ends that are round when seen along x, like a parallel key. A `rod` is a
    rectangle that stands for a cylinder lying along x. `undersize` is a tolerance below the size, for want of a class.
    """

    outline: Outline
    bottom: float
    top: float
    fit: str = ""
    finish: float | None = None
    relief: SideRelief | None = None
    rounded: bool = False
    rod: bool = False
    undersize: float = 0.0


@dataclass(frozen=True)
class Keyway:
    """The sizes of a keyed bore or of a key seat, on a shaft of `diameter`. It points along +x."""

    diameter: float
    key: Key


@dataclass(frozen=True)
class Cut:
    """Material taken away inside an outline but outside its `island`; right through, unless heights are given.

    A `thread` is modelled at its nominal diameter. A `rounded` cut is a key seat. A `mounting` hole fixes the
    machine to the user's frame.
    """

    outline: Outline
    bottom: float = -math.inf
    top: float = math.inf
    fit: str = ""
    finish: float | None = None
    island: Outline | None = None
    thread: str = ""
    keyway: Keyway | None = None
    mounting: bool = False
    rounded: bool = False

    @property
    def through(self) -> bool:
        return self.bottom == -math.inf and self.top == math.inf

    @property
    def opening(self) -> Outline:
        """What is cut or drilled: for a thread, the hole before it is tapped."""
        if not self.thread:
            return self.outline
        return circle(next(screw.tap_drill for screw in SCREWS if screw.thread == self.thread), self.outline.centre)

    @property
    def polygon(self) -> BaseGeometry:
        return self.outline.polygon.difference(self.island.polygon) if self.island else self.outline.polygon


@dataclass(frozen=True)
class Distance:
    """Between two points of the main view, measured along `direction` if one is given."""

    start: complex
    end: complex
    direction: complex | None = None
    tolerance: float = 0.0
    fit: str = ""
    count: int = 1

    @property
    def value(self) -> float:
        span = self.end - self.start
        return abs((span / self.direction).real if self.direction else span)


def position_tolerance(length: float) -> float:
    """Either way, on a distance between bores: half of IT9, which an ordinary milling machine holds."""
    return max(0.02, round(0.02 * (0.45 * math.cbrt(length) + 0.001 * length), 2))


@dataclass(frozen=True)
class Radius:
    """Of an arc of the main view that passes through `point`."""

    centre: complex
    point: complex
    count: int = 1
    tolerance: float = 0.0


@dataclass(frozen=True)
class Spread:
    """The angle at `vertex`, anticlockwise from one point to the other."""

    vertex: complex
    start: complex
    end: complex
    tolerance: float = 0.0
    count: int = 1


Dimension = Distance | Radius | Spread


def mirrored(size: Dimension) -> Dimension:
    """About the x axis."""
    if isinstance(size, Radius):
        return replace(size, centre=size.centre.conjugate(), point=size.point.conjugate())
    ends = replace(size, start=size.end.conjugate(), end=size.start.conjugate())
    return replace(ends, vertex=ends.vertex.conjugate()) if isinstance(ends, Spread) else ends


@dataclass(frozen=True)
class Datum:
    """A row of the data table on a drawing."""

    label: str
    symbol: str
    value: float | int | str
    unit: str = ""
    deviations: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class Profile:
    """A free-form curve that a drawing gives as a table of radii. `points` traces it once as its parameter turns."""

    title: str
    points: Callable[[Floats], Points]


@dataclass(frozen=True)
class Section:
    """What a part fills between two heights. It lies within `radius` of `centre`."""

    bottom: float
    top: float
    shape: BaseGeometry
    centre: complex
    radius: float


@dataclass(frozen=True)
class Part:
    """The main axis is z. A `plate` gets a cut file, so its pockets open upward. Slabs do not overlap.

    A part with a `designation` is bought, and its shape is only an envelope, filled to the share `solidity`.
    Circular features and heights need no `dimensions`: drawings take those from the slabs and cuts.
    """

    name: str
    slabs: tuple[Slab, ...]
    cuts: tuple[Cut, ...] = ()
    material: Material = STEEL
    plate: bool = False
    designation: str = ""
    solidity: float = 1.0
    hardened: str = ""
    dimensions: tuple[Dimension, ...] = ()
    data: tuple[Datum, ...] = ()
    notes: tuple[str, ...] = ()
    profile: Profile | None = None
    tolerances: tuple[tuple[float, float], ...] = ()

    def tolerance_on(self, nominal: float) -> float | None:
        """What the analysis of errors asks of a size. A size of 0 stands for the free-form contour."""
        return next((amount for size, amount in self.tolerances if abs(size - nominal) < 1e-5), None)

    def bare(self) -> "Part":
        """Its name and shape alone, which can be sent to another process."""
        return Part(self.name, self.slabs, self.cuts, plate=self.plate)

    @property
    def bought(self) -> bool:
        return bool(self.designation)

    @property
    def turned(self) -> bool:
        return not self.plate and all(s.outline.is_circle and abs(s.outline.centre) < 1e-9 for s in self.slabs)

    @property
    def bottom(self) -> float:
        return min(slab.bottom for slab in self.slabs)

    @property
    def top(self) -> float:
        return max(slab.top for slab in self.slabs)

    @property
    def blank(self) -> Outline:
        """The outline that is cut from the plate."""
        return max((slab.outline for slab in self.slabs), key=lambda outline: outline.area)

    def require_whole(self) -> None:
        """Refuse a part whose contours cross themselves or each other."""
        outlines = [*(slab.outline for slab in self.slabs), *(cut.outline for cut in self.cuts)]
        sound = all(outline.polygon.is_valid for outline in outlines)
        if sound and self.plate and (holes := [cut.polygon for cut in self.cuts if cut.through]):
            inside = shapely.contains_properly(self.blank.polygon, holes).all()
            sound = bool(inside) and shapely.get_num_geometries(shapely.union_all(holes)) == len(holes)
        if not sound:
            raise DesignError(
                f"{self.name}: its holes and edges run into each other at these sizes. "
                "Use smaller shafts and pins, or a larger machine."
            )

    @cached_property
    def sections(self) -> tuple[Section, ...]:
        """Side reliefs and the round ends of keys count as square here, which errs on the safe side."""
        features: list[Slab | Cut] = [*self.slabs, *self.cuts]
        levels = sorted({round(min(max(z, self.bottom), self.top), 9) for f in features for z in (f.bottom, f.top)})
        found = []
        for bottom, top in pairwise(levels):
            middle = (bottom + top) / 2
            outlines = [slab.outline for slab in self.slabs if slab.bottom < middle < slab.top]
            shape: BaseGeometry = (
                outlines[0].polygon if len(outlines) == 1 else shapely.MultiPolygon([o.polygon for o in outlines])
            )
            if len(outlines) == 1 and outlines[0].is_circle:
                centre, radius = outlines[0].centre, outlines[0].diameter / 2
            else:
                centre, radius = _bounding_circle(shape)
            cuts = [cut.polygon for cut in self.cuts if cut.bottom < middle < cut.top]
            if cuts := [cut for cut in cuts if len(outlines) == 1 or cut.intersects(shape)]:
                shape = shape.difference(_union(cuts))
            found.append(Section(bottom, top, shape, centre, radius))
        return tuple(found)

    @cached_property
    def volume(self) -> float:
        total = sum(section.shape.area * (section.top - section.bottom) for section in self.sections)
        for slab in self.slabs:
            if slab.rod:
                total *= math.pi / 4
            if relief := slab.relief:
                edges = np.linspace(relief.start_radius, relief.tip_radius, 7)
                inside = [slab.outline.polygon.intersection(circle(2 * edge).polygon).area for edge in edges]
                total -= sum(
                    2 * area * relief.drop(radius)
                    for area, radius in zip(np.diff(inside), (edges[1:] + edges[:-1]) / 2, strict=True)
                )
        return float(total)

    @property
    def mass(self) -> float:
        """In kilograms."""
        return self.volume * self.solidity * self.material.density * 1e-9


def _union(shapes: list[BaseGeometry] | list[shapely.Polygon]) -> BaseGeometry:
    return shapes[0] if len(shapes) == 1 else shapely.union_all(shapes)


def _bounding_circle(shape: BaseGeometry) -> tuple[complex, float]:
    """About the part's axis where that is nearly as tight, since most parts turn about it."""
    points = shapely.get_coordinates(shape) @ np.array([1, 1j])
    left, bottom, right, top = shape.bounds
    middle = complex(left + right, bottom + top) / 2
    about_axis, about_middle = float(np.abs(points).max()), float(np.abs(points - middle).max())
    return (0j, about_axis) if about_axis < 1.1 * about_middle else (middle, about_middle)
