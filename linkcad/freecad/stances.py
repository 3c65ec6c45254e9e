"""The stances of a machine's bodies, as the records by which the workbench stands each planar mechanism in space."""

from dataclasses import asdict
from typing import Any

from linkcad.design import Design
from linkcad.messages.text import NamePath
from linkcad.model.assembly import Assembly
from linkcad.model.members import Member
from linkcad.solver.motion import FRAME

Json = dict[str, Any]


def members_of(design: Design) -> tuple[Member, ...]:
    """The members of a machine of several mechanisms. Any other design has none."""
    return design.solution.machine.members if design.solution.machine else ()


def body_members(design: Design) -> dict[str, Member]:
    """The member to which each body of a machine belongs, including the bodies that have no parts."""
    found: dict[str, Member] = {}
    for member in members_of(design):
        own = member.named
        moving = [body for body in own.poses([own.rest_angle]) if body != FRAME]
        found |= dict.fromkeys([NamePath(member.name, FRAME), *moving], member)
    return found


def stance_records(assembly: Assembly) -> Json:
    """The origin and the axes of each body's stance."""
    return {body: asdict(stance) for body, stance in assembly.stances.items()}
