"""How each contact that rolls or slides gets its lubricant."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from linkcad.checks import Check
from linkcad.geometry.joints import Belt, Contact, Hinge, Joint, Rail, Rolling, Shaft, Slide, Strand
from linkcad.geometry.part import Part
from linkcad.mounting.fittings import Fitting
from linkcad.mounting.machine import Machine
from linkcad.mounting.turning import LEAST_OILED
from linkcad.proof.fits import rule_check
from linkcad.proof.pockets import pocket_of

OIL, GREASE, NONE = "oil ISO VG 100", "lithium grease NLGI 2", "none"
SILICONE = "silicone grease; wax on wood"
_BRUSH = "brush it on; the faces lie open"
_COVERED = "fill its stud before assembly, and take it out to refill"


@dataclass(frozen=True)
class Lubrication:
    """With no `way`, nothing reaches the contact."""

    contact: str
    lubricant: str
    way: str


def _journal(fitting: Fitting, diameter: float, parts: dict[str, Part]) -> Lubrication:
    pin = parts[fitting.pin.name]
    contact = f"{pin.name} in {fitting.bore.name}"
    if fitting.bore.bought:
        return Lubrication(contact, NONE, "the PTFE lining runs dry")
    if any(cut.radial for cut in pin.cuts):
        return Lubrication(contact, OIL, f"through the hole in the end of {pin.name}")
    # Oil creeps along a thin journal by itself.
    thin = diameter < LEAST_OILED
    return Lubrication(contact, OIL, "a drop at either end of the journal" if thin else "")


def _in_roller(machine: Machine, joint: Rolling) -> Lubrication:
    """In a groove or a pocket, the head of its stud faces the floor."""
    if joint.roller.bought:
        point = Lubrication(f"needles of {joint.part}", GREASE, "through the hole in the head of its stud")
    else:
        point = _journal(machine.pins[joint.name], joint.roller.journal, machine.assembly.parts)
    covered = point.way.startswith("through") and pocket_of(machine.module.locate(joint.track))
    return replace(point, way=_COVERED) if covered else point


def _of_joint(machine: Machine, joint: Joint) -> Iterator[Lubrication]:
    parts = machine.assembly.parts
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
            yield _journal(machine.pins[joint.name], joint.pin.diameter, parts)
        case Rolling():
            yield Lubrication(f"{joint.part} on {names[1]}", GREASE, _BRUSH)
            if not joint.roller.solid:
                yield _in_roller(machine, joint)
        case Contact():
            yield Lubrication(" on ".join(names), GREASE, _BRUSH)
        case Strand() | Rail():
            yield Lubrication(f"{joint.chain} on its sprockets and guides", OIL, "drip it between the plates")
        case Slide() if joint.name in machine.guides:
            guide = joint.called("guide")
            oiled = any(cut.name == "oil hole" for cut in parts[f"{guide}_cover"].cuts)
            yield Lubrication(f"{names[0]} in {guide}", OIL, f"through the hole in {guide}_cover" if oiled else "")
        case Slide() if len(names) == 2:
            yield Lubrication(" in ".join(names), GREASE, _BRUSH)
        case Slide() if machine.site:
            yield Lubrication(f"{machine.module.locate(joint.slider).body} in its {joint.name}", GREASE, _BRUSH)


def lubrication(machine: Machine) -> list[Lubrication]:
    return list(dict.fromkeys(each for joint in machine.module.joints for each in _of_joint(machine, joint)))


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
