"""How each contact that rolls or slides gets its lubricant."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from linkcad.checks import Check
from linkcad.geometry.joints import Belt, Contact, Hinge, Joint, Rail, Rolling, Shaft, Slide, Strand
from linkcad.geometry.part import Part
from linkcad.mounting.fittings import Fitting
from linkcad.mounting.machine import Machine
from linkcad.mounting.turning import LEAST_OILED
from linkcad.proof.fits import rule_check
from linkcad.proof.pockets import pocket_of
from linkcad.proof.slices import over_disc
from linkcad.proof.stops import Stops

OIL, GREASE, NONE = "oil ISO VG 100", "lithium grease NLGI 2", "none"
SILICONE = "silicone grease; wax on wood"
SPOUT_DIAMETER, SPOUT_ROOM = 4.0, 15.0  # of an oil can or a grease gun, and what its bent end needs over a hole
_BRUSH = "brush it on; the faces lie open"
_PACK = "pack it in before assembly; renew it with a bent brush"
_COVERED = "fill it before assembly, and take it out to refill"
_FROM_THE_SIDE = "fill it before assembly; later a drop at either end of the journal"


@dataclass(frozen=True)
class Lubrication:
    """With no `way`, nothing reaches the contact."""

    contact: str
    lubricant: str
    way: str


def lies_open(stops: Stops, part: str, hole: complex = 0j) -> bool:
    """Whether the machine can be turned so that a spout reaches this hole in the top of a part."""
    instance = next(each for each in stops.instances if each.part.name == part)
    mouth = instance.place.then(hole, instance.part.top)
    low, high = sorted((mouth.z, mouth.height(SPOUT_ROOM)))
    centres = stops.courses[mouth.body].of(mouth.at)
    free = np.ones(len(centres), dtype=bool)
    for piece in (each for each in stops.slices if min(high, each.top) - max(low, each.bottom) > 1e-6):
        free &= ~over_disc(piece, centres, SPOUT_DIAMETER / 2, stops.courses)
    return bool(free.any())


def _journal(fitting: Fitting, diameter: float, stops: Stops, if_covered: str = _FROM_THE_SIDE) -> Lubrication:
    pin = stops.assembly.parts[fitting.pin.name]
    contact = f"{pin.name} in {fitting.bore.name}"
    if fitting.bore.bought:
        return Lubrication(contact, NONE, "the PTFE lining runs dry")
    if any(cut.radial for cut in pin.cuts):
        way = f"through the hole in the end of {pin.name}" if lies_open(stops, pin.name) else if_covered
        return Lubrication(contact, OIL, way)
    # Oil creeps along a thin journal by itself.
    thin = diameter < LEAST_OILED
    return Lubrication(contact, OIL, "a drop at either end of the journal" if thin else "")


def _in_roller(machine: Machine, joint: Rolling, stops: Stops) -> Lubrication:
    if not joint.roller.bought:
        sunk = pocket_of(machine.module.locate(joint.track))
        return _journal(machine.pins[joint.name], joint.roller.journal, stops, _COVERED if sunk else _FROM_THE_SIDE)
    way = "through the hole in the head of its stud" if lies_open(stops, joint.part) else _COVERED
    return Lubrication(f"needles of {joint.part}", GREASE, way)


def _on_track(machine: Machine, joint: Rolling | Contact) -> str:
    return _PACK if pocket_of(machine.module.locate(joint.track)) else _BRUSH


def _in_guide(cover: Part, stops: Stops) -> str:
    if not (hole := next((cut for cut in cover.cuts if cut.name == "oil hole"), None)):
        return ""
    reached = lies_open(stops, cover.name, hole.centre)
    return f"through the hole in {cover.name}" if reached else "a drop on the bar at either end of its guide"


def _of_joint(machine: Machine, joint: Joint, stops: Stops) -> Iterator[Lubrication]:
    pieces = (machine.module.locate(side[0]).piece for side in joint.sides)
    names = [piece.part.name for piece in pieces if piece]
    match joint:
        case Shaft() if joint.name in machine.shafts and machine.shafts[joint.name].flanged:
            yield Lubrication(f"bearing_{machine.shafts[joint.name].bearing.name}", GREASE, "through its nipple")
        case Belt():
            yield Lubrication("belt on its pulleys and its idler", NONE, "keep it dry; the idler's bearings are sealed")
        case Shaft() if joint.name in machine.shafts:
            yield Lubrication(
                f"bearing_{machine.shafts[joint.name].bearing.name}", NONE, "sealed, and greased for life"
            )
        case Shaft() if len(names) == 2:
            yield Lubrication(f"your {joint.name} in {names[1]}", OIL, "as your own bearing needs")
        case Hinge():
            yield _journal(machine.pins[joint.name], joint.pin.diameter, stops)
        case Rolling():
            yield Lubrication(f"{joint.part} on {names[1]}", GREASE, _on_track(machine, joint))
            if not joint.roller.solid:
                yield _in_roller(machine, joint, stops)
        case Contact():
            yield Lubrication(" on ".join(names), GREASE, _on_track(machine, joint))
        case Strand() | Rail():
            yield Lubrication(f"{joint.chain} on its sprockets and guides", OIL, "drip it between the plates")
        case Slide() if joint.name in machine.guides:
            guide = joint.called("guide")
            yield Lubrication(f"{names[0]} in {guide}", OIL, _in_guide(stops.assembly.parts[f"{guide}_cover"], stops))
        case Slide() if len(names) == 2:
            yield Lubrication(" in ".join(names), GREASE, _BRUSH)
        case Slide() if machine.site:
            yield Lubrication(f"{machine.module.locate(joint.slider).body} in its {joint.name}", GREASE, _BRUSH)


def lubrication(machine: Machine, stops: Stops) -> list[Lubrication]:
    return list(dict.fromkeys(each for joint in machine.module.joints for each in _of_joint(machine, joint, stops)))


def plain_lubrication(machine: Machine) -> list[Lubrication]:
    """Mineral oil crazes some plastics, and soaks into wood."""
    module, points = machine.module, []
    for joint in module.joints:
        pieces = (module.locate(side[0]).piece for side in joint.sides)
        if len(parts := [piece.part for piece in pieces if piece]) == 2:
            grease = GREASE if parts[0].material.is_steel else SILICONE
            points.append(Lubrication(f"{parts[0].name} on {parts[1].name}", grease, "smear it on before assembly"))
    return list(dict.fromkeys(points))


def lubrication_check(points: list[Lubrication]) -> Check:
    return rule_check(
        "lubrication",
        [point.contact for point in points if not point.way],
        met="Every contact that rolls or slides can be lubricated, or needs nothing.",
        missed="No lubricant reaches these contacts: {}.",
    )
