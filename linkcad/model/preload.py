"""The rollers of a module that are preloaded against each other, and the eccentric that sets their preload."""

import math
from dataclasses import dataclass

import numpy as np

from linkcad.geometry.components.eccentrics import SWING
from linkcad.memo import memoised
from linkcad.model.joints import Rolling, Shaft
from linkcad.model.module import Module
from linkcad.solver.motion import Motion
from linkcad.solver.preload import OpposedContacts, opposed_contacts

TAKE_UP = 0.005  # how closely a dial gauge shows that the play has just gone, mm
STUD_SWING = math.radians(60)  # of an eccentric stud either way from mid-range


def preloaded_rollers(module: Module) -> list[Rolling]:
    return [joint for joint in module.each(Rolling) if joint.preload]


def shafts_under_preload(module: Module) -> list[Shaft]:
    """The shaft of the cams that preloaded rollers run on, and that of the rollers' own part if it turns."""
    first = preloaded_rollers(module)[0]
    bodies = {module.locate(end).body for end in (first.stud, first.track)}
    return [joint for joint in module.each(Shaft) if module.locate(joint.hubs[0]).body in bodies]


@memoised(16)
def contacts_over_turn(motion: Motion) -> OpposedContacts:
    """The contacts that only push, at each row of the motion table."""
    angles = np.radians(motion.table_degrees)
    contacts = opposed_contacts(motion.touches(angles), len(angles))
    assert contacts
    return contacts


@dataclass(frozen=True, kw_only=True)
class Eccentric:
    """The stud of a roller or the housing of a shaft, which is turned to set the preload."""

    is_stud: bool
    part: str
    role: str
    locked_by: str  # the role of its nut or its screws
    throw: float  # mm

    @property
    def travel(self) -> float:
        """How far it can move its axis either way from mid-range, in mm."""
        return self.throw * math.sin(STUD_SWING if self.is_stud else SWING)


def eccentric_of(module: Module) -> Eccentric | None:
    """The eccentric that sets the module's preload, or None if the user's own frame must have one."""
    rollers = preloaded_rollers(module)
    if stud := next((joint for joint in rollers if joint.throw), None):
        nut = f"{stud.part}/nut"
        return Eccentric(is_stud=True, part=stud.part, role=stud.part, locked_by=nut, throw=abs(stud.throw))
    if shaft := next((joint for joint in shafts_under_preload(module) if joint.seat.throw), None):
        part, role = f"{shaft.label}_housing", f"{shaft.name}/housing"
        return Eccentric(is_stud=False, part=part, role=role, locked_by=f"{part}/*/screw", throw=shaft.seat.throw)
    return None
