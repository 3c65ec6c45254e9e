"""The envelope of a worm gearmotor with its torque arm."""

import math
from dataclasses import replace

from linkcad.geometry.part.features import Cut, Keyway, Slab
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.geometry.planar.outline import circle, hub_with_arms, rectangle
from linkcad.memo import memoised
from linkcad.messages.text import Figure, Message
from linkcad.standards.designations import BoughtKind, Designation, size_of
from linkcad.standards.gearmotors import Gearmotor, WormBox
from linkcad.standards.keys import key_for

GEARMOTOR = "gearmotor"
_OVER_ARM = 1.0  # how far the hollow shaft stands out from the torque arm, mm
_HOLLOW_TO_BORE = 1.7
_LAND = 0.5  # of the bore, at each end of the ring that the key sweeps, mm


def arm_level(box: WormBox) -> float:
    """The z of the middle of the torque arm and of its bush, in the gearmotor's coordinates."""
    return box.hollow - _OVER_ARM - box.arm.thickness / 2


def _rod(start: float, end: float, across: float, level: float, diameter: float) -> Slab:
    outline = rectangle(complex(start, across - diameter / 2), complex(end, across + diameter / 2))
    return Slab(outline, level - diameter / 2, level + diameter / 2, rod=True)


def _designation(gearmotor: Gearmotor) -> Designation:
    box, motor = gearmotor.box, gearmotor.motor
    phrase = Message(
        "{}, i = {}, for {} N·m, bore Ø{}, with torque arm {}; motor {} B14, {} kW, 4 poles",
        box.name,
        size_of(gearmotor.ratio),
        size_of(gearmotor.catalogue_torque),
        size_of(box.bore),
        size_of(box.arm.length),
        motor.frame,
        Figure(f"{motor.power:g}"),
    )
    return Designation(f"Worm gearmotor {phrase}", kind=BoughtKind.GEARMOTOR, sizes=(box.size,), phrase=phrase)


@memoised(32)
def worm_gearmotor(gearmotor: Gearmotor, side: int, arm: complex) -> Part:
    """A gearmotor whose hollow shaft runs from z = 0 along the z axis, with the torque arm at its upper end.

    The motor lies along +x, on the `side` 1 or −1 of the x axis, and the arm points along the unit vector `arm`. The
    envelope stands still, so its keyway is the ring that the key sweeps.
    """
    box, motor, key = gearmotor.box, gearmotor.motor, key_for(gearmotor.box.bore)
    face, middle, level = _OVER_ARM + box.arm.thickness, box.hollow / 2, arm_level(box)
    hollow, eye = circle(round(_HOLLOW_TO_BORE * box.bore)), arm * box.arm.length
    low, high = sorted((-side * box.under, side * (box.height - box.under)))
    bush, ends = circle(box.arm.eye + box.arm.bore / 2, eye), (level - box.arm.width / 2, level + box.arm.width / 2)
    slabs = (
        Slab(hollow, 0, face),
        Slab(rectangle(complex(-box.length / 2, low), complex(box.length / 2, high), 4), face, box.hollow - face),
        Slab(hub_with_arms(box.under - 2, (eye, box.arm.eye)), box.hollow - face, box.hollow - _OVER_ARM),
        Slab(hollow, box.hollow - _OVER_ARM, box.hollow),
        Slab(bush, ends[0], box.hollow - face),
        Slab(bush, box.hollow - _OVER_ARM, ends[1]),
        _rod(box.length / 2, box.flange, side * box.size, middle, 2 * (box.height - box.under - box.size) - 10),
        _rod(box.flange, box.flange + motor.length, side * box.size, middle, motor.diameter),
    )
    swept = math.ceil(2 * math.hypot(box.bore / 2 + key.hub_depth, key.width / 2))
    cuts = (
        Cut(circle(box.bore), 0, box.hollow, fit="H7"),
        Cut(circle(swept), _LAND, box.hollow - _LAND, keyway=Keyway(box.bore, key)),
        Cut(circle(box.arm.bore, eye), *ends),
    )
    part = Part(GEARMOTOR, slabs, cuts, designation=_designation(gearmotor), sort=PartCategory.BEARING)
    return replace(part, solidity=gearmotor.mass / part.mass)
