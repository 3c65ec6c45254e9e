"""A conveyor's linkage from the user's own lengths (`method = "given"`), refused unless it can turn."""

import math
from dataclasses import replace

import numpy as np

from linkcad.errors import DesignError
from linkcad.kinds.conveyor.solver.drag_link import DragLink
from linkcad.kinds.conveyor.solver.loop import Linkage, Loop
from linkcad.kinds.conveyor.solver.optimum import goal_of, lowest_deflector
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.solver.arrays import Floats, floats, round_down, round_up
from linkcad.solver.sprocket_teeth import Teeth

# A linkage that only just turns cannot be built. Lengths to use keep the transmission angle of the published one.
USABLE_TRANSMISSION = math.radians(15)
_TRIED = 1001  # lengths across the range in which a linkage turns
_SWING = np.linspace(0, 1, 9)


def given_linkage(spec: ConveyorSpec, loop: Loop, teeth: Teeth) -> Linkage:
    assert spec.crank and spec.coupler and spec.rocker and spec.rocker_bend
    linkage = Linkage(
        loop, spec.crank, spec.coupler, spec.rocker, math.radians(spec.rocker_bend), drag=_drag_link(spec)
    )
    if spec.crank >= min(loop.ground, spec.rocker):
        raise DesignError(
            f"crank = {spec.crank:g}: the linkage cannot turn, since the crank must be its shortest link.",
            hints=[{"crank": round(0.085 * min(loop.ground, 2 * spec.rocker))}],
        )
    shortest, longest = linkage.fourbar.coupler_range()
    if shortest < spec.coupler < longest:
        return linkage
    usable = _usable_couplers(spec, linkage, teeth)
    advice = "None of those keeps the deflector in the chain with this rocker_bend."
    if len(usable):
        advice = f"Use {usable[0]:g} to {usable[-1]:g} mm, which also keep the deflector in the chain."
    raise DesignError(
        f"coupler = {spec.coupler:g}: the linkage cannot turn. With this crank, rocker and ground, that takes a coupler "
        f"in the range {round_up(shortest + 0.05, 0.1):g} to {round_down(longest - 0.05, 0.1):g} mm. {advice}",
        hints=[{"coupler": float(usable[n])} for n in (0, len(usable) // 2, -1) if len(usable)],
    )


@np.errstate(invalid="ignore")
def _usable_couplers(spec: ConveyorSpec, linkage: Linkage, teeth: Teeth) -> Floats:
    """The first unbroken row of coupler lengths that leave the deflector and its arm the room that a search would."""
    goal, loop = goal_of(spec, linkage.loop, teeth), linkage.loop
    lengths = np.unique(np.linspace(*linkage.fourbar.coupler_range(), _TRIED).round(1))
    many = replace(linkage, coupler=lengths[:, None])
    low, high = many.arm_range()
    arm = low + (high - low) * _SWING
    margins = [
        many.fourbar.least_transmission_angle() - USABLE_TRANSMISSION,
        *goal.room(arm),
        *goal.arm_room(low, high),
    ]
    if (floor := lowest_deflector(loop, teeth.chain.pitch)) is not None:
        margins += [
            loop.deflector(arm).real - loop.first_support.real,
            loop.second_support.real - loop.deflector(arm).real,
            loop.deflector(low).imag - floor,
        ]
    [usable] = np.nonzero((np.concatenate(margins, axis=-1) > 0).all(axis=-1))
    return floats(lengths[usable[usable - usable[:1] == np.arange(len(usable))]])


def _drag_link(spec: ConveyorSpec) -> DragLink | None:
    if spec.drag_offset is None:
        return None
    assert spec.drag_crank and spec.drag_coupler and spec.drag_follower and spec.drag_phase is not None
    drag = DragLink(
        offset=spec.drag_offset,
        crank=spec.drag_crank,
        coupler=spec.drag_coupler,
        follower=spec.drag_follower,
        phase=math.radians(spec.drag_phase),
        direction=math.radians(spec.drag_direction),
        branch=1 if spec.drag_branch == "plus" else -1,
    )
    # Grashof's rule, with the offset as the shortest link.
    short, middle, long = sorted((spec.drag_crank, spec.drag_coupler, spec.drag_follower))
    if spec.drag_offset < (turning := short + middle - long):
        return drag
    offsets = np.linspace(0, max(0, turning), _TRIED).round(1)
    usable = replace(drag, offset=offsets).fourbar.least_transmission_angle() >= USABLE_TRANSMISSION
    most = float(offsets[usable & (offsets >= 1)].max(initial=0))
    advice = f"Use {most:g} mm or less." if most else "None does with these three lengths."
    raise DesignError(
        f"drag_offset = {spec.drag_offset:g}: the drag link's arms cannot both turn fully. {advice}",
        hints=[{"drag_offset": round(share * most, 1)} for share in (1, 0.6) if most],
    )
