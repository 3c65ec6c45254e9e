"""The places of the units that a shaft drives: in line with its front end, or beside it at the end of a belt."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from linkcad.analysis.interference.units import SweptBoxes, swept_boxes, together
from linkcad.composing.groups import Group
from linkcad.composing.mechanisms import Mechanism
from linkcad.detailing.unit_drives import has_room
from linkcad.errors import DesignError, Overrides, SpecError
from linkcad.geometry.components.belts import RIM, face_width
from linkcad.geometry.part.place import Place
from linkcad.model.members import Member
from linkcad.model.stance import Stance
from linkcad.mounting.drives.unit_drives import BeltDrive, GearboxDrive
from linkcad.solver.arrays import floats, round_up
from linkcad.spec.output import BasePlateSpec
from linkcad.standards.pillow_blocks import PillowBlock

ROOM = 15.0  # that the placing leaves between units, mm
_STEP = 10.0
_WAYS = (1, -1, 1j, -1j)  # in which a belt may run, the preferred first
_MOTOR = 120.0, 300.0  # the radius and the length that are kept free for a gearmotor behind the main shaft, mm
_LONGEST_BELT = 6000


def keep_out(radius: float, start: float, end: float) -> SweptBoxes:
    """The box round a cylinder on the shaft's axis."""
    return SweptBoxes([""], floats([[-radius, -radius, start]]), floats([[radius, radius, end]]))


def room_for_motor(tip: float) -> SweptBoxes:
    return keep_out(_MOTOR[0], tip - _MOTOR[1], tip)


def room_for_pedestal(block: PillowBlock, level: float, camshaft: SweptBoxes) -> SweptBoxes:
    """The box under a pillow block at this z, down to the soles of the camshaft's feet."""
    low = -block.length / 2, camshaft.low[:, 1].min(), level - block.width / 2
    return SweptBoxes([""], floats([low]), floats([[block.length / 2, -block.centre_height, level + block.width / 2]]))


def _given_position(group: Group) -> tuple[str, float | None]:
    driven = group.branch.driven
    return f"mechanism.{group.name}.position", driven.brief.keys.position if isinstance(driven, Mechanism) else None


def forbid_position(group: Group) -> None:
    key, position = _given_position(group)
    if position is not None:
        raise SpecError(
            f"{key}: not used for a mechanism that is not in line with a camshaft. Leave it out.", hints=[{key: None}]
        )


def axis_offset(group: Group) -> float:
    """The distance from the tip of a group's input to its vertical axis, if it has a gearbox."""
    return sum(each.reach for each in group.branch.drives if isinstance(each, GearboxDrive))


def in_line(group: Group, least: float, obstacles: SweptBoxes) -> float:
    """The z of the tip of a group in line with the shaft: where the user wants it, or the first that is clear from `least` on."""
    key, position = _given_position(group)
    if position is not None:
        if position < (nearest := round_up(least + axis_offset(group))):
            raise DesignError(
                f"{key} = {position:g}: too near the shaft's last bearing. It must be {nearest:g} mm or more.",
                hints=[{key: nearest}],
            )
        return position - axis_offset(group)
    tips = (least + _STEP * n for n in itertools.count())
    return next(z for z in tips if group.boxes.within(Stance.of(Place(z=z))).gaps_to(obstacles).min() >= ROOM)


def room_for_pulley(group: Group) -> float:
    """The greatest radius of a pulley on the group's input that passes its other parts, in mm."""
    boxes = group.boxes.without(group.shafts)
    beside = boxes.low[:, 2] <= group.end.length
    return float(np.maximum(boxes.low[beside, :2], -boxes.high[beside, :2]).max(axis=1).min(initial=math.inf))


def _lengths(belt: BeltDrive) -> Iterator[float]:
    """The belt's lengths that keep its pulleys apart: those from stock, and then those made to order."""
    stock = belt.lengths
    lengths = *stock, *range(round(round_up(stock[-1] + 1, 100)), _LONGEST_BELT + 1, 100)
    return (each for each in lengths if each >= belt.length_at(belt.radius + belt.driven_radius + 2 * RIM + ROOM))


def _away_from_the_pulley(group: Group) -> list[Overrides]:
    """The override that takes a unit's output shaft to the side away from its input, if it has one to move."""
    driven = group.branch.driven
    spec = driven.brief.spec if isinstance(driven, Mechanism) else None
    is_beside = isinstance(spec, BasePlateSpec) and spec.output_side != "opposite"
    return [{f"mechanism.{group.name}.output_side": "opposite"}] if is_beside else []


def by_belt(
    group: Group, belt: BeltDrive, level: float, sense: int, obstacles: Sequence[SweptBoxes], on_shaft: SweptBoxes
) -> tuple[BeltDrive, Member, Stance]:
    """The shortest belt with which a group stands clear, that belt's member, and the group's stance.

    The driving pulley starts at the z of `level`. The group faces backward if it turns the other way than the shaft. The
    belt must also clear the `obstacles`, but not what is `on_shaft`.
    """
    forbid_position(group)
    backward, width, others = group.sense != sense, face_width(belt.belt), together(obstacles)
    everything, own = together([others, on_shaft]), group.boxes.without(group.shafts)
    for length, way in itertools.product(_lengths(belt), _WAYS):
        drive = replace(belt, length=length)
        tip = level + (width - drive.tip if backward else drive.tip)
        stance = Stance.of(Place(at=way * drive.distance, z=tip, turn=math.pi * backward, flipped=backward))
        if group.boxes.within(stance).gaps_to(everything).min() < ROOM:
            continue
        turn, key = float(np.angle(way)), math.pi - group.key if backward else group.key
        member = drive.member(group.name, sense, key=key - turn, backward=backward).within(
            Stance.of(Place(z=level, turn=turn))
        )
        boxes = swept_boxes(member)
        if boxes.gaps_to(others).min() >= ROOM / 3 and boxes.gaps_to(own.within(stance)).min() > 0:
            return drive, member, stance
    if not has_room(belt.driven_radius, room := room_for_pulley(group)):
        raise DesignError(
            f"mechanism.{group.name}: its {belt.ratio}:1 belt needs a pulley of Ø{2 * (belt.driven_radius + RIM):.0f} mm, "
            f"and its other parts leave room for Ø{2 * room:.0f} mm. Use a larger mechanism, a thinner camshaft or less load.",
            hints=_away_from_the_pulley(group),
        )
    raise DesignError(
        f"mechanism.{group.name}: its belt finds no free way from the main shaft. Give it another direction."
    )


def beside(group: Group, upright: Stance, obstacles: SweptBoxes) -> Stance:
    """The stance of working parts on a shaft of their own: to the right of all the others, and clear of them."""
    forbid_position(group)
    return upright.moved(
        [round_up(obstacles.high[:, 0].max() - group.boxes.within(upright).low[:, 0].min() + 2 * ROOM, _STEP), 0, 0]
    )
