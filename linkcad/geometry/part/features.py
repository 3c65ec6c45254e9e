"""The features that make up a part's shape: extruded slabs, cuts and working faces.

Joints and dimensions refer to a feature by its name.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from shapely.geometry.base import BaseGeometry

from linkcad.geometry.planar.outline import Outline, circle
from linkcad.geometry.planar.profile import Footprint
from linkcad.standards.fasteners import tap_drill
from linkcad.standards.keys import Key
from linkcad.standards.threads import Thread


@dataclass(frozen=True)
class SideRelief:
    """The side relief of sprocket teeth: both faces curve inward along an arc towards the tips."""

    teeth: int  # the number of teeth
    tip_radius: float
    radius: float  # of the arc, mm
    amount: float  # the depth of the relief on each face at `tip_radius`, mm

    @property
    def start_radius(self) -> float:
        """The distance from the axis at which the relief begins."""
        return self.tip_radius - math.sqrt(self.amount * (2 * self.radius - self.amount))

    def drop(self, radius: float) -> float:
        """The depth of the relief on each face, at this distance from the axis."""
        return self.radius - math.sqrt(self.radius**2 - max(0, radius - self.start_radius) ** 2)


@dataclass(frozen=True)
class Slab:
    """An extrusion of material: an outline swept along z from `bottom` to `top`."""

    outline: Outline
    bottom: float
    top: float
    fit: str = ""  # an ISO 286 tolerance class
    finish: float | None = None  # the roughness Ra, µm
    relief: SideRelief | None = None
    rounded: bool = False  # a rectangle whose ends are round when seen along x, like a parallel key
    rod: bool = False  # a rectangle that stands for a cylinder along x
    undersize: float = 0.0  # the tolerance below the nominal size where no class applies, mm
    grips: bool = False  # expanded in its hole by screws
    thread: Thread | None = None  # the designation of a thread, which is modelled at its nominal diameter
    locates: bool = False  # centres another part although its class is h9, and so needs a run-out


@dataclass(frozen=True)
class Keyway:
    """The sizes of a keyed bore or of a key seat, for a shaft of `diameter`."""

    diameter: float
    key: Key
    angle: float = 0.0  # the direction of a bore's keyway, anticlockwise from +x, radians


@dataclass(frozen=True, kw_only=True)
class Taper:
    """A cone that widens a bore towards the part's front. Only the solid, the mass and the part's sheet have it."""

    mouth: float  # the diameter in the front, mm
    end: float  # the diameter at which it runs out into the bore, mm
    depth: float
    pilot: float  # the diameter that the cut file gives the bore, mm

    @property
    def volume(self) -> float:
        """The volume that the cone takes beyond the bore."""
        return math.pi * self.depth * (self.mouth**2 + self.mouth * self.end - 2 * self.end**2) / 12

    def half_profile(self, front: float) -> list[tuple[float, float]]:
        """The radius and the height of each corner of the cone's half section, for a front at this height."""
        return [(0, front - self.depth), (self.end / 2, front - self.depth), (self.mouth / 2, front), (0, front)]


@dataclass(frozen=True)
class Cut:
    """A hole, pocket or groove: material removed inside an outline, right through unless heights are given."""

    outline: Outline
    bottom: float = -math.inf
    top: float = math.inf
    fit: str = ""  # an ISO 286 tolerance class
    finish: float | None = None  # the roughness Ra, µm
    island: Outline | None = None  # material that is left standing inside the outline
    thread: Thread | None = None  # the designation of a thread, which is modelled at its nominal diameter
    keyway: Keyway | None = None
    mounting: bool = False  # a hole that fixes the machine to the user's frame
    rounded: bool = False  # a round-ended key seat
    turn: float = 0.0  # the rotation of a key seat or a radial hole about the main axis, radians
    name: str = ""
    span: tuple[float, float] | None = None  # the heights between which it holds its mate; by default, all
    position: tuple[float | None, float | None] = (None, None)  # ± on x and on y, mm; None for the usual
    radial: bool = False  # a rectangle that stands for a hole drilled along x
    free: bool = False  # needs no exact position
    orients: bool = False  # the secondary datum, which fixes the part's rotation about its main axis
    together: bool = False  # match-drilled with the mating parts, so it needs no exact position either
    grips: bool = False  # tightened on its shaft by screws
    tight: bool = False  # in an unmachined part, must hold a shaft or a pin of its own size
    on_circle: bool = False  # on a bolt circle in the part's data table, so it needs no x and y dimensions
    anchor: bool = False  # a radial hole that takes the user's anchor bolt
    tabled: bool = False  # has all its sizes in the part's data table or its cut file, and none in the views
    taper: Taper | None = None

    @property
    def through(self) -> bool:
        return self.bottom == -math.inf and self.top == math.inf

    @property
    def upright(self) -> bool:
        """Whether its walls run along z."""
        return not (self.rounded or self.radial)

    @property
    def is_round(self) -> bool:
        """Whether it is a hole along z, with or without a keyway."""
        return self.upright and (self.outline.is_circle or self.keyway is not None)

    @property
    def opening(self) -> Outline:
        """The outline that is cut or drilled: for a thread, the tap-drill hole."""
        if not self.thread or self.radial:
            return self.outline
        return circle(tap_drill(self.thread), self.outline.centre)

    @property
    def centre(self) -> complex:
        """The centre of a round hole. A keyed bore lies on the main axis."""
        return self.outline.centre if self.outline.is_circle else 0j

    @property
    def diameter(self) -> float:
        return self.keyway.diameter if self.keyway else self.outline.diameter

    @cached_property
    def footprint(self) -> Footprint:
        return Footprint(self.outline, self.island, self.turn, self.upright, self.is_round)

    @property
    def polygon(self) -> BaseGeometry:
        return self.footprint.polygon


@dataclass(frozen=True)
class Face:
    """A named working surface on a part's contour, which bears on another part: teeth, a slot, the sides of a bar."""

    name: str
    bottom: float
    top: float
    width: float = 0.0
    along: complex = 0j  # the direction of a slot that runs out from the main axis
    open: bool = False  # the slot is open at its outer end, so each wall bends alone as a cantilever
    # the section between two slots' ends: its position along the slot, its width
    neck: tuple[float, float] | None = None
