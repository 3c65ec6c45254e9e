"""The clearance between members of a machine that stand at any angle, from a box round all that each part sweeps."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from linkcad.checks import Check, Rule
from linkcad.messages.text import Message, Name
from linkcad.model.members import Member
from linkcad.model.stance import Stance
from linkcad.solver.arrays import TURN, Floats, Points, floats, unit, wrap
from linkcad.solver.motion import Trajectory

LEAST_CLEARANCE = 5.0  # between parts of different units, which the user's frame places, mm
_ANGLES = np.linspace(0, TURN, 181)
_ROUND = unit(np.linspace(0, TURN, 48, endpoint=False))
_SAME_ANGLE = 1e-6  # radians
_BETWEEN_SAMPLES = 0.5  # more than a part of ordinary size strays from the chord between two poses, mm


@dataclass(frozen=True, eq=False)
class SweptBoxes:
    """Boxes with their edges along the axes, one for each slab of each instance, that hold those over the whole cycle."""

    names: Sequence[str]  # of the instances
    low: Floats  # a row of x, y and z for each box
    high: Floats

    def within(self, stance: Stance) -> "SweptBoxes":
        """The boxes in outer coordinates whose axes are parallel to their own."""
        corners = stance.points(self.low), stance.points(self.high)
        return SweptBoxes(self.names, np.minimum(*corners), np.maximum(*corners))

    def without(self, names: Iterable[str]) -> "SweptBoxes":
        kept = ~np.isin(self.names, list(names))
        return SweptBoxes(list(itertools.compress(self.names, kept)), self.low[kept], self.high[kept])

    def gaps_to(self, other: "SweptBoxes") -> Floats:
        """The distance from each of these boxes to each of the others, which is 0 where they overlap."""
        apart = np.maximum(self.low[:, None] - other.high, other.low - self.high[:, None]).clip(min=0)
        return floats(np.sqrt((apart**2).sum(axis=2)))


def together(boxes: Iterable[SweptBoxes]) -> SweptBoxes:
    names, lows, highs = zip(*((each.names, each.low, each.high) for each in boxes), strict=True)
    return SweptBoxes(list(itertools.chain(*names)), np.vstack(lows), np.vstack(highs))


def swept_boxes(member: Member) -> SweptBoxes:
    """The boxes of a member's parts and of the room for its tools, in the coordinates in which it stands."""
    assembly, names, corners = member.named, [], []
    poses = assembly.poses(_ANGLES, bodies=())

    def add(name: str, points: Points, heights: Iterable[float], margin: float) -> None:
        plan = np.column_stack([points.real, points.imag, 0 * points.real]) @ member.stance.axes
        along = np.outer(list(heights), member.stance.z_axis) + member.stance.origin
        sideways = margin * np.sqrt(1 - np.square(member.stance.z_axis))
        names.append(name)
        corners.append(
            (plan.min(axis=0) + along.min(axis=0) - sideways, plan.max(axis=0) + along.max(axis=0) + sideways)
        )

    for each in (*assembly.without_riders, *assembly.rooms):
        pose = poses[each.place.body]
        moves = bool(np.ptp(pose.turn) or np.abs(pose.origin - pose.origin[0]).max())
        pose = pose.only(slice(None if moves else 1))
        if abs(wrap(pose.turn[-1] - pose.turn[0])) > _SAME_ANGLE:  # An indexed part passes every angle in later cycles.
            pose = Trajectory(np.broadcast_to(pose.origin, _ANGLES.shape), _ANGLES)
        for slab in each.part.slabs:
            heights = map(each.place.height, (slab.bottom, slab.top))
            if slab.outline.is_circle:
                add(each.name, pose.of(each.place.point(slab.outline.centre)), heights, slab.outline.diameter / 2)
            else:
                outline = each.place.points(slab.outline.points(_BETWEEN_SAMPLES / 2))
                extremes = outline[np.unique(np.outer(_ROUND.conj(), outline).real.argmax(axis=1))]
                add(
                    each.name,
                    (pose.origin[:, None] + pose.heading[:, None] * extremes).ravel(),
                    heights,
                    _BETWEEN_SAMPLES,
                )
    for band in assembly.flexible:
        riding = {band.name, *(band.riders.names if band.riders else ())}
        levels = [z for each in assembly.instances if each.part.name in riding for z in each.heights]
        add(band.name, band.path(_ANGLES[::15]).ravel(), levels, band.reach)
    return SweptBoxes(names, *floats(corners).transpose(1, 0, 2))


def unit_clearance(pairs: Iterable[tuple[SweptBoxes, SweptBoxes]]) -> list[Check]:
    """The check of the least clearance within these pairs of groups of boxes, or none if there is no pair."""
    closest = []
    for first, second in pairs:
        gaps = first.gaps_to(second)
        one, other = divmod(int(gaps.round(6).argmin()), gaps.shape[1])
        closest.append((round(float(gaps[one, other]), 2), first.names[one], second.names[other]))
    if not closest:
        return []
    gap, *names = min(closest)
    rule = Rule(
        name="unit_clearance",
        what=Message("The distance between the boxes that {} and {} sweep", *map(Name, names)),
        unit="mm",
        advice=Message("Change the position or the direction of one of them."),
    )
    return [rule.at_least(gap, LEAST_CLEARANCE, fails=gap <= 0)]
