"""Groups of members that are placed as one: a unit, a camshaft, or either of them with its bevel gearbox.

In a group's own coordinates the tip of its input shaft is at the origin, and it extends from there towards +z.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from linkcad.analysis.interference.units import SweptBoxes, swept_boxes, together
from linkcad.composing.mechanisms import Mechanism
from linkcad.composing.orientation import own_direction
from linkcad.composing.train import Branch, duty_of_input
from linkcad.detailing.unit_drives import choose_coupling, choose_gearbox
from linkcad.geometry.part.place import Place
from linkcad.model.combining import input_shaft
from linkcad.model.members import Member
from linkcad.model.places import Y_AXIS, Z_AXIS
from linkcad.model.stance import Stance
from linkcad.mounting.drives.unit_drives import KeyedEnd
from linkcad.standards.washdown import Surroundings

Joined = tuple[str, str]  # the names of a transmission's member and of one whose shaft it sits on


@dataclass(frozen=True, eq=False, kw_only=True)
class Group:
    """Members that stand rigidly together, and the branch of the drive train that they make."""

    branch: Branch
    members: tuple[Member, ...]  # the one with the input shaft first
    end: KeyedEnd
    key: float  # the direction of the input's key at machine angle 0, radians
    sense: int
    joined: tuple[Joined, ...] = ()
    shafts: tuple[str, ...] = ()  # the instances that transmissions sit on: shafts and the keys of their ends

    @property
    def name(self) -> str:
        return self.branch.driven.name

    @cached_property
    def boxes(self) -> SweptBoxes:
        return together(map(swept_boxes, self.members))

    def within(self, stance: Stance) -> tuple[Member, ...]:
        return tuple(member.within(stance) for member in self.members)


def shaft_instances(member: Member, shaft: str) -> tuple[str, ...]:
    """The names in the machine of a member's shaft with this role, and of the key in its end."""
    own = zip(member.assembly.instances, member.named.instances, strict=True)
    return tuple(named.name for each, named in own if each.role == shaft or each.role.startswith(f"{shaft}/end/"))


def grouped(
    branch: Branch, members: Iterable[Member], turn: float, shafts: tuple[str, ...], joined: tuple[Joined, ...] = ()
) -> Group:
    """The group of these members, turned about the input of the first by `turn` radians."""
    first, *_ = members = tuple(members)
    place = first.stance.carrying(next(each for each in first.assembly.places_at(first.lead) if each.name == "input"))
    turned = Stance.of(Place(turn=turn))
    stance = turned.moved(-turned.points(place.origin))
    return Group(
        branch=branch,
        members=tuple(member.within(stance) for member in members),
        end=KeyedEnd(diameter=place.size["diameter"], length=place.size["length"]),
        key=turn + math.atan2(place.x_axis[1], place.x_axis[0]),
        sense=first.sense * round(first.stance.z_axis[2]),
        joined=joined,
        shafts=shafts,
    )


def unit_group(mechanism: Mechanism) -> Group:
    """A mechanism on its own input shaft, turned to the direction that the user gave."""
    direction, member = mechanism.brief.keys.direction, mechanism.member
    turn = 0.0 if direction is None else math.radians(direction) - own_direction(mechanism.machine.module)
    shafts = shaft_instances(member, input_shaft(mechanism.machine.module).name)
    return grouped(Branch(driven=mechanism), [member], turn, shafts)


def standing_up(height: float) -> Stance:
    """The stance of a vertical group whose origin lies on the horizontal shaft's axis, at this z. Its x runs along that shaft."""
    return Stance((0.0, 0.0, height), Z_AXIS, Y_AXIS)


def on_gearbox(group: Group, sense: int, speed: float, surroundings: Surroundings) -> Group:
    """The group stood on a bevel gearbox and its coupling, for a horizontal shaft that turns anticlockwise if `sense` is 1."""
    torque, speed = duty_of_input(group.branch, speed)
    gearbox = choose_gearbox(torque, speed, surroundings)
    coupling = choose_coupling(gearbox.end, group.end, torque, speed, surroundings)
    upright, start = standing_up(gearbox.reach), gearbox.reach - coupling.depth(gearbox.end.length)
    box = gearbox.member(group.name, alike=group.sense != sense).within(upright)
    link = replace(coupling.member(group.name, group.sense, group.key), cycles=group.branch.cycles)
    link = link.within(upright.then(Stance.of(Place(z=start))))
    return Group(
        branch=replace(group.branch, drives=(gearbox, coupling)),
        members=(box, link, *group.within(upright.then(Stance.of(Place(z=start + coupling.reach))))),
        end=gearbox.end,
        key=0.0,
        sense=sense,
        joined=(*group.joined, (link.name, box.name), (link.name, group.members[0].name)),
        shafts=(*group.shafts, *(each.name for each in box.named.instances)),
    )
