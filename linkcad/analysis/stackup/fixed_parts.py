"""The check that each working part on the frame is clamped to it, and located in the plane of motion."""

from collections.abc import Iterator

from linkcad.analysis.stackup.axial_location import AxialLocation
from linkcad.analysis.stackup.fits import rule_check
from linkcad.checks import Check
from linkcad.messages.text import Message, Name, Text
from linkcad.model.joints import Bolted, Spaced
from linkcad.mounting.machine import Machine


def fixed_parts_checks(machine: Machine, stops: AxialLocation) -> Iterator[Check]:
    """Check the parts of the fixed joints, if there are any and the machine has a frame of its own.

    A part is clamped if screws, in it or in its pins, join it to the base without end play. It is located if two pins
    have a fit in both.
    """
    module, instances = machine.module, stops.instances
    ends = [joint.sides[0][0] for joint in (*module.each(Bolted), *module.each(Spaced))]
    if not (ends and machine.site):
        return
    base = next(n for n, each in enumerate(instances) if each.part.name == machine.site.plates[0])
    roles = {piece.role for end in ends if (piece := module.locate(end).piece)}

    def pins(holder: int) -> set[int]:
        return {mate.inner for mate in stops.mates if mate.outer == holder and mate.fitted}

    faults: list[Text] = []
    for n, name in ((n, Name(each.part.name)) for n, each in enumerate(instances) if each.role in roles):
        screwed = any(mate.screwed and mate.outer in {n, *pins(n)} for mate in stops.mates)
        if not screwed or stops.groups[n] != stops.groups[base]:
            faults.append(Message("{}, along the axes", name))
        if len(pins(n) & pins(base)) < 2:
            faults.append(Message("{}, across the axes", name))
    yield rule_check(
        "fixed_parts",
        faults,
        met=Message("Every fixed working part is clamped to the frame, and located on two pins."),
        missed=lambda faults: Message("These fixed parts could shift under their load: {}.", faults),
    )
