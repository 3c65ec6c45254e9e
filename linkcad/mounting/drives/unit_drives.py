"""The transmissions between a camshaft and the units that it drives: a jaw coupling, a bevel gearbox or a toothed belt.

Each is a member of its own, whose z runs along the driving shaft and whose input angle is that shaft's.
"""

import math
from dataclasses import dataclass, replace

from linkcad.geometry.components.belts import (
    RIM,
    belt_part,
    clamped_pulley,
    end_pulley,
    end_pulley_length,
    end_screw,
    face_width,
)
from linkcad.geometry.components.bought import locking_bush
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.components.transmissions import bevel_gearbox, jaw_coupling
from linkcad.geometry.part.place import Place
from linkcad.model.assembly import AssemblyBuilder
from linkcad.model.members import Member
from linkcad.model.pairs import KinematicChain, Pair, PairType
from linkcad.model.washdown import assembly_in
from linkcad.mounting.places import mounting_places
from linkcad.solver.arrays import round_up
from linkcad.solver.belt import belt_length, centre_distance, pitch_radius
from linkcad.solver.motion import FRAME
from linkcad.standards.belts import ADJUSTMENT, ToothedBelt
from linkcad.standards.locking_bushes import LockingBush, locking_bush_within
from linkcad.standards.transmissions import BevelGearbox, JawCoupling
from linkcad.standards.washdown import DRY, Surroundings

DRIVING, DRIVEN = "driving", "driven"
_LEAST_TAKE_UP = 5.0  # mm
_OFF_SHOULDER = 1.0  # from a coupling to the shoulder of a shaft end that is no longer than its hub, mm


@dataclass(frozen=True, kw_only=True)
class KeyedEnd:
    """The keyed shaft end by which a unit or a gearbox is driven, in mm."""

    diameter: float
    length: float


@dataclass(frozen=True, kw_only=True)
class CouplingDrive:
    """A jaw coupling from a shaft of diameter `shaft` to a keyed end in line with it."""

    coupling: JawCoupling
    shaft: float
    end: KeyedEnd
    keyed_on: KeyedEnd | None = None  # the driving shaft's end, if that has a key
    surroundings: Surroundings = DRY

    @property
    def keyed(self) -> bool:
        """Whether it is keyed on the driving shaft too. Otherwise it is clamped there, and sets the timing."""
        return self.keyed_on is not None

    def depth(self, length: float) -> float:
        """How far a shaft end of this length enters its hub."""
        return min(self.coupling.hub, length - _OFF_SHOULDER)

    @property
    def reach(self) -> float:
        """The distance from the coupling's rear face to the tip of the driven end."""
        return self.coupling.length - self.depth(self.end.length)

    def member(self, owner: str, sense: int, key: float) -> Member:
        """The coupling with its rear face at z = 0, and its keyway in the direction `key` at machine angle 0."""
        layout, name = AssemblyBuilder(), "gearbox_coupling" if self.keyed else "coupling"
        part = jaw_coupling(name, self.coupling, (self.shaft, self.end.diameter), clamped=not self.keyed)
        layout.add(part, Place(DRIVING, turn=key))
        return _member(self.surroundings, owner, name, layout, {DRIVING: (0j, sense)})


@dataclass(frozen=True, kw_only=True)
class GearboxDrive:
    """A bevel gearbox that turns the drive from the horizontal to the vertical."""

    gearbox: BevelGearbox
    surroundings: Surroundings = DRY

    @property
    def end(self) -> KeyedEnd:
        return KeyedEnd(diameter=self.gearbox.shaft, length=self.gearbox.shaft_length)

    @property
    def reach(self) -> float:
        """The distance from the middle of the cube to the tip of either shaft."""
        return self.gearbox.side / 2 + self.gearbox.shaft_length

    def member(self, owner: str, *, alike: bool) -> Member:
        layout = AssemblyBuilder()
        layout.add(bevel_gearbox("gearbox", self.gearbox, alike=alike), Place())
        return _member(self.surroundings, owner, "gearbox", layout, {})


@dataclass(frozen=True, kw_only=True)
class BeltDrive:
    """A toothed belt from a pulley that is clamped on a shaft of diameter `shaft` to one on a keyed end."""

    belt: ToothedBelt
    teeth: int  # of the driving pulley
    ratio: int = 1  # the turns of the driving pulley in one of the driven pulley
    shaft: float
    end: KeyedEnd
    tension: float  # in each strand at rest, N
    lengths: tuple[int, ...]  # from which its own is taken, unless all are too short
    length: float = 0.0  # mm; 0 until the unit has been placed
    surroundings: Surroundings = DRY

    @property
    def driven_teeth(self) -> int:
        return self.ratio * self.teeth

    @property
    def radius(self) -> float:
        """The pitch radius of the driving pulley, in mm."""
        return pitch_radius(self.belt.profile, self.teeth)

    @property
    def driven_radius(self) -> float:
        return pitch_radius(self.belt.profile, self.driven_teeth)

    def length_at(self, distance: float) -> float:
        """The length of belt that a centre distance takes, in mm."""
        return belt_length(((0j, self.radius), (complex(distance), self.driven_radius)))

    @property
    def distance(self) -> float:
        """The centre distance in mm. Until the belt has a length, it is the least at which the pulleys pass each other."""
        radii = self.radius, self.driven_radius
        return round(centre_distance(self.length, radii), 9) if self.length else sum(radii) + 2 * RIM

    @property
    def slant(self) -> float:
        """The angle of each strand to the line of centres, in radians."""
        return math.asin((self.driven_radius - self.radius) / self.distance)

    @property
    def teeth_in_mesh(self) -> int:
        """The number of whole teeth within the belt's wrap on the driving pulley, which is the smaller."""
        return math.floor(self.teeth * (0.5 - self.slant / math.pi))

    @property
    def take_up(self) -> float:
        """How far the driven unit must be able to move either way on the user's frame, in mm."""
        return max(_LEAST_TAKE_UP, round_up(ADJUSTMENT * self.length / (2 * math.cos(self.slant))))

    @property
    def bush(self) -> LockingBush:
        return locking_bush_within(self.shaft)

    @property
    def on_shaft(self) -> float:
        """The length of the driving shaft that the pulley and its bush take."""
        return max(face_width(self.belt), self.bush.length) + self.bush.overall - self.bush.length

    @property
    def tip(self) -> float:
        """The z of the tip of the driven end, whose shoulder lies against its pulley, if the unit extends towards +z."""
        return end_pulley_length(self.belt, Seat(self.end.diameter), self.end.length) - self.end.length

    def member(self, owner: str, sense: int, *, key: float, backward: bool) -> Member:
        """The drive with its pulleys' rear faces at z = 0 and the driven one along +x, where its keyway points at `key`.

        The unit extends towards −z if it faces `backward`.
        """
        layout, width, axis = AssemblyBuilder(), face_width(self.belt), complex(self.distance)
        driving = clamped_pulley("driving_pulley", self.belt, self.teeth, self.bush)
        layout.add(driving, Place(DRIVING))
        layout.add(locking_bush(self.bush), Place(DRIVING, z=driving.top), role="driving_pulley/bush")
        seat, place = Seat(self.end.diameter), Place(DRIVEN, z=width if backward else 0.0, turn=key, flipped=backward)
        layout.add(end_pulley("driven_pulley", self.belt, self.driven_teeth, seat, self.end.length), place)
        for screw, at in end_screw(self.belt, seat, self.end.length).placed(DRIVEN):
            layout.add(screw, place.then(at.at, at.z), role="driven_pulley/set_screw")
        discs = (0j, self.radius), (axis, self.driven_radius)
        layout.add(belt_part("timing_belt", self.belt, discs, self.length), Place(z=width / 2))
        wheels = {DRIVING: (0j, float(sense)), DRIVEN: (axis, sense / self.ratio)}
        return _member(self.surroundings, owner, "timing_belt", layout, wheels)


UnitDrive = CouplingDrive | GearboxDrive | BeltDrive


def _member(
    surroundings: Surroundings, owner: str, name: str, layout: AssemblyBuilder, wheels: dict[str, tuple[complex, float]]
) -> Member:
    """A transmission as a member. Each of its `wheels` has a fixed axis, and a rate of turning over that of the input."""
    turning = layout.close(lambda angle: {body: (axis, rate * angle) for body, (axis, rate) in wheels.items()})
    assembly = assembly_in(surroundings, turning)
    # The member's name starts that of each instance, so the part that it is named after does not repeat it.
    instances = (replace(each, name="body") if each.name == name else each for each in assembly.instances)
    assembly = replace(assembly, instances=tuple(instances))
    pairs = [
        Pair(name=body, type=PairType.REVOLUTE, first=Place(at=at), second=Place(body))
        for body, (at, _) in wheels.items()
    ]
    if DRIVEN in wheels:
        ends = {"first": Place(DRIVING), "second": Place(DRIVEN)}
        radii = 1.0, wheels[DRIVING][1] / wheels[DRIVEN][1]
        pairs.append(Pair(name=name, type=PairType.RATIO, radii=radii, same_sense=True, **ends))
    return Member(
        name=f"{owner}_{name}",
        owner=owner,
        assembly=replace(assembly, places=mounting_places(assembly)),
        kinematics=KinematicChain(input=DRIVING if wheels else FRAME, pairs=tuple(pairs)),
    )
