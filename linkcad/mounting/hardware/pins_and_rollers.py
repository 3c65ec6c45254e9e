"""The parts and places that pins and rollers share: bushings, sleeves, and the mouth of a hole."""

from dataclasses import dataclass

from linkcad.geometry.components.holes import LEAST_WALL
from linkcad.geometry.part.drawing_limits import CLEARANCE_FIT
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle
from linkcad.messages.text import Message
from linkcad.model.module import JointLocation
from linkcad.solver.arrays import round_up
from linkcad.standards.materials import BRONZE, Material

_SLEEVE_PLAY = 0.2  # diametral clearance of a sleeve on its shaft, mm


@dataclass(frozen=True, kw_only=True)
class MountedPin:
    """A pin or a roller's stud as mounted, with the part that turns on it."""

    pin: Part
    bore: Part  # the part that turns on the pin; for a cam follower, the part that touches the track
    bearing_length: float  # loaded length of `bore`, mm
    seat_length: float  # how deep the pin sits in its hole, mm
    level: float  # z at which the load acts


def bushing(name: str, inside: float, outside: float, length: float) -> Part:
    """A turned bronze bushing, to be pressed in and then reamed."""
    slab = Slab(circle(outside), 0, round(length, 6), "s6", 1.6)
    bore = Cut(circle(inside), fit="H8", finish=0.8)
    return Part(name, (slab,), (bore,), BRONZE, notes=(Message("Ream the bore after pressing in."),))


def sleeve(
    name: str,
    *,
    shaft: float,
    outside: float,
    length: float,
    material: Material,
    play: float = _SLEEVE_PLAY,
    least_wall: float = LEAST_WALL,
) -> Part:
    """A spacer sleeve that lies loose on a shaft or a pin, and keeps two parts apart."""
    outside = max(outside, round_up(shaft + play + 2 * least_wall))
    # The general tolerance would let the bore be smaller than the shaft.
    return Part(name, (Slab(circle(outside), 0, length),), (Cut(circle(shaft + play), fit=CLEARANCE_FIT),), material)


def facing(hole: JointLocation, other: JointLocation) -> Place:
    """The place at the mouth of `hole` that faces the feature `other`, with z pointing towards that feature."""
    downward = other.level < hole.level
    return Place(hole.body, hole.centre, hole.bottom if downward else hole.top, flipped=downward)


def heights_from(place: Place, feature: JointLocation) -> tuple[float, float]:
    """The axial distances from `place` to the near and the far face of a feature."""
    near, far = sorted(round(abs(z - place.z), 6) for z in (feature.bottom, feature.top))
    return near, far


def part_with(feature: JointLocation) -> Part:
    """The part that has this feature."""
    assert feature.piece
    return feature.piece.part
