"""The lubrication schedule: the lubricant for each rolling or sliding contact, and how it gets there."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from linkcad.analysis.assembly.lubricants import GREASE, SILICONE, Lubrication, food_grade, one_on_another
from linkcad.analysis.interference.slices import overlaps_disc
from linkcad.analysis.joints.dispatch import analyses_of
from linkcad.analysis.stackup.axial_location import AxialLocation
from linkcad.analysis.stackup.fits import rule_check
from linkcad.checks import Check
from linkcad.messages.text import Message
from linkcad.mounting.machine import Machine

SPOUT_DIAMETER, SPOUT_ROOM = 4.0, 15.0  # mm: the spout of an oil can or grease gun, and its headroom over a hole


def is_accessible(stops: AxialLocation, part: str, hole: complex = 0j) -> bool:
    """Whether the machine can be turned to a position in which a spout reaches this hole in the top of a part."""
    instance = next(each for each in stops.instances if each.part.name == part)
    mouth = instance.place.then(hole, instance.part.top)
    low, high = sorted((mouth.z, mouth.height(SPOUT_ROOM)))
    centres = stops.courses[mouth.body].of(mouth.at)
    free = np.ones(len(centres), dtype=bool)
    for piece in (each for each in stops.slices if min(high, each.top) - max(low, each.bottom) > 1e-6):
        free &= ~overlaps_disc(piece, centres, SPOUT_DIAMETER / 2, stops.courses)
    return bool(free.any())


def lubrication(machine: Machine, stops: AxialLocation) -> list[Lubrication]:
    """The lubrication points of a machine whose parts are machined."""
    accessible, joints = partial(is_accessible, stops), analyses_of(machine.module)
    return _schedule(machine, (point for joint in joints for point in joint.lubrication(machine, accessible)))


def unmachined_lubrication(machine: Machine) -> list[Lubrication]:
    """The lubrication points of unmachined parts.

    All but steel get silicone grease or wax, because mineral oil crazes some plastics and soaks into wood.
    """
    module, points = machine.module, []
    for joint in module.joints:
        pieces = (module.locate(side[0]).piece for side in joint.sides)
        if len(parts := [piece.part for piece in pieces if piece]) == 2:
            grease = GREASE if parts[0].material.is_steel else SILICONE
            points.append(one_on_another(parts[0].name, parts[1].name, grease, Message("smear it on before assembly")))
    return _schedule(machine, points)


def _schedule(machine: Machine, points: Iterable[Lubrication]) -> list[Lubrication]:
    return list(dict.fromkeys(map(food_grade, points) if machine.surroundings.washdown else points))


def lubrication_check(points: list[Lubrication]) -> Check:
    """Check that lubricant can reach every contact that needs it."""
    return rule_check(
        "lubrication",
        [point.contact for point in points if not point.way],
        met=Message("Every contact that rolls or slides can be lubricated, or needs nothing."),
        missed=lambda faults: Message("No lubricant reaches these contacts: {}.", faults),
    )
