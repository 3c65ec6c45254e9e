"""The choice of the coupling, the gearbox or the belt that drives a unit: the lightest that meets its checks."""

from collections.abc import Iterable
from typing import TypeVar

from linkcad.analysis.strength.unit_drives import judge_drive
from linkcad.detailing.preloads import BELT_TENSION, LEAST_BELT_TENSION
from linkcad.geometry.components.belts import RIM
from linkcad.geometry.components.shaft_seats import HUB_TO_BORE
from linkcad.mounting.drives.unit_drives import BeltDrive, CouplingDrive, GearboxDrive, KeyedEnd
from linkcad.solver.arrays import MM_PER_METRE, round_up
from linkcad.solver.belt import pitch_radius
from linkcad.standards.belts import BELTS, ToothProfile
from linkcad.standards.locking_bushes import locking_bush_within
from linkcad.standards.transmissions import BEVEL_GEARBOXES, JAW_COUPLINGS
from linkcad.standards.washdown import DRY, Surroundings

D = TypeVar("D", CouplingDrive, GearboxDrive, BeltDrive)


def _lightest(candidates: Iterable[D], torque: float, speed: float) -> D:
    """The first candidate with the fewest warnings and no failure. If all fail, the last is returned."""
    judged = [(each, [check.status for check in judge_drive(each, torque, speed).checks]) for each in candidates]
    sound = (each for each in judged if "failed" not in each[1])
    return min(sound, key=lambda each: each[1].count("warning"), default=judged[-1])[0]


def choose_coupling(
    driving: float | KeyedEnd, end: KeyedEnd, torque: float, speed: float, surroundings: Surroundings = DRY
) -> CouplingDrive:
    """The coupling for a greatest `torque` in N·m, from a keyed end or from a plain shaft of the diameter `driving`."""
    shaft, keyed_on = (driving.diameter, driving) if isinstance(driving, KeyedEnd) else (driving, None)
    roomy = (each for each in JAW_COUPLINGS if each.greatest_bore >= max(shaft, end.diameter))
    return _lightest(
        (
            CouplingDrive(coupling=each, shaft=shaft, end=end, keyed_on=keyed_on, surroundings=surroundings)
            for each in roomy
        ),
        torque,
        speed,
    )


def choose_gearbox(torque: float, speed: float, surroundings: Surroundings = DRY) -> GearboxDrive:
    return _lightest((GearboxDrive(gearbox=each, surroundings=surroundings) for each in BEVEL_GEARBOXES), torque, speed)


def choose_belt(
    shaft: float,
    end: KeyedEnd,
    torque: float,
    speed: float,
    *,
    surroundings: Surroundings = DRY,
    room: float,
    stock: bool = False,
    ratio: int = 1,
) -> BeltDrive:
    """The belt and its tension for a driven `end` that takes a greatest `torque` in N·m, at a `speed` in rev/min.

    The `shaft` turns `ratio` times as fast. The belt's length is left open, among all `stock` ones if so asked.
    """
    candidates, hub = [], HUB_TO_BORE * max(locking_bush_within(shaft).diameter, end.diameter / ratio) / 2
    for belt in BELTS:
        if teeth := _driving_teeth(belt.profile, ratio, hub, room):
            pull = MM_PER_METRE * torque / pitch_radius(belt.profile, ratio * teeth)
            tension = round_up(max(BELT_TENSION * pull, LEAST_BELT_TENSION * belt.allowed_tension), 10)
            lengths = belt.profile.stock if stock else belt.profile.common
            candidates.append(
                BeltDrive(
                    belt=belt,
                    teeth=teeth,
                    ratio=ratio,
                    shaft=shaft,
                    end=end,
                    tension=tension,
                    lengths=lengths,
                    surroundings=surroundings,
                )
            )
    roomy = [each for each in candidates if has_room(each.driven_radius, room)]
    suitable = [
        each for each in roomy if all(check.status != "failed" for check in judge_drive(each, torque, speed).checks)
    ]
    suitable.sort(key=lambda each: each.driven_teeth not in each.belt.profile.pulleys)
    return _lightest(suitable or candidates, torque, speed)


def has_room(radius: float, room: float) -> bool:
    """Whether a flanged pulley of this pitch radius turns freely within the radius `room`."""
    return radius + RIM + 1 < room


def _driving_teeth(profile: ToothProfile, ratio: int, hub: float, room: float) -> int | None:
    """The teeth of a stock driving pulley that holds a `hub` of this radius, or None if none does.

    The largest pair of stock pulleys that has `room` is taken, since that has the least backlash and the least pull.
    Otherwise the pair is the smallest, and its driven pulley may be made to order.
    """
    sound = [teeth for teeth in profile.pulleys if pitch_radius(profile, teeth) - profile.tooth_height >= hub]
    in_stock = (teeth for teeth in sound if ratio * teeth in profile.pulleys)
    roomy = (teeth for teeth in in_stock if has_room(pitch_radius(profile, ratio * teeth), room))
    return max(roomy, default=min(sound, default=None))
