"""The notes that the sheets of a machine for washdown have: on threads, and on the places where water stays."""

from dataclasses import replace

from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message
from linkcad.model.washdown import assembly_in
from linkcad.mounting.joints.rolling import TIGHTEN_FOLLOWERS
from linkcad.mounting.machine import Machine
from linkcad.standards.designations import BoughtKind
from linkcad.standards.washdown import WASHDOWN

_SLOPE = 3.0  # degrees, at which water runs off a face, after EN 1672-2
_DRAINING = Message("For washdown, install it so that flat faces slope by {}° or more, or dry them after each wash.")
_THREAD_FRICTION = 0.14  # the coefficient for which the tightening torques hold
_GALLING = Message(
    "Against galling, put an NSF H1 paste with a friction of about {} on threads without locking compound."
)
_POCKET = Message("The pocket holds water. Install the part so that it drains, or dry it after each wash.")


def with_washdown_notes(machine: Machine) -> Machine:
    """The machine with the notes that its surroundings need. Parts that detailing has added become stainless too."""
    if not machine.surroundings.washdown:
        return machine
    assembly = assembly_in(machine.surroundings, machine.assembly)
    parts = {
        name: replace(part, notes=(*part.notes, _POCKET))
        for name, part in assembly.parts.items()
        if not part.bought and _POCKET not in part.notes and _has_pocket(part)
    }
    notes = tuple(
        (text, round(WASHDOWN.strength(BoughtKind.CAM_FOLLOWER, figure), 1) if text == TIGHTEN_FOLLOWERS else figure)
        for text, figure in assembly.notes
    )
    notes += ((_GALLING, _THREAD_FRICTION), (_DRAINING, _SLOPE)) if machine.site else ()
    return replace(machine, assembly=replace(assembly.with_parts(parts), notes=notes))


def _has_pocket(part: Part) -> bool:
    """Whether a plate has a recess with a floor and walls all round. Round ones are filled by their pins and bearings."""
    recesses = (
        cut.outline for cut in part.cuts if not (cut.through or cut.outline.is_circle or cut.keyway or cut.radial)
    )
    return part.plate and any(part.blank.polygon.contains_properly(each.polygon) for each in recesses)
