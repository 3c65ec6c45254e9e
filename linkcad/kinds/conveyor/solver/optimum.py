"""The conveyor's optimising methods: their limits from the spec, their refusals, and simpler linkages for comparison."""

import math
from collections.abc import Callable
from dataclasses import fields, replace
from typing import TypeVar

import numpy as np

from linkcad.errors import DesignError
from linkcad.kinds.conveyor.solver import search, six_bar, three_position
from linkcad.kinds.conveyor.solver.circuit import Timing
from linkcad.kinds.conveyor.solver.loop import Linkage, Loop, OuterLoop
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.memo import memoised
from linkcad.solver.arrays import round_up
from linkcad.solver.sprocket_teeth import Teeth

AnyGoal = TypeVar("AnyGoal", bound=search.Goal)
ARM_GAP = 0.33  # steps from the arm's centre line to a fixed sprocket's axis: room for both hubs
OVER_RETURN_RUN = 1.5  # pitches between the chain under the deflector and the return run
PUBLISHED_START = math.radians(23.5)
_PUBLISHED_ARM = 0.0, math.radians(45)  # the range of the arm's lowest angle
_SIX_BAR_ARM = math.radians(-15), _PUBLISHED_ARM[1]
_RISING_ARM = (
    math.radians(120),
    math.radians(300),
)  # the crank angles at which a dwell may start as the arm's angle grows


class NoDwellLinkage(DesignError):
    """The error for a search that finds no linkage within the limits of its `goal`."""

    def __init__(self, goal: search.Goal) -> None:
        super().__init__("No linkage meets the limits.")
        self.goal = goal


def goal_of(spec: ConveyorSpec, loop: Loop, teeth: Teeth) -> search.Goal:
    """The four-bar's optimisation problem, with the spec's limits."""
    longest = spec.max_link_length or loop.ground
    if longest < 0.3 * loop.ground:
        raise DesignError(
            f"max_link_length = {longest:g}: too short to span the ground, of {loop.ground:g} mm.",
            hints=[{"max_link_length": round_up(loop.ground)}],
        )
    larger_drive = loop.drive_radius - loop.radius if isinstance(loop, OuterLoop) else 0.0
    goal = search.Goal(
        loop=loop,
        dwell=math.radians(spec.dwell),
        transmission=math.radians(spec.min_transmission_angle),
        load_factor=spec.max_load_factor,
        wrap=math.radians(spec.min_wrap_angle),
        longest=longest,
        sprocket_gap=teeth.tip_diameter + teeth.chain.pitch + max(0.0, larger_drive),
        arm_gap=ARM_GAP * loop.step,
        lowest_arm=_PUBLISHED_ARM,
        starts=_RISING_ARM,
    )
    return _over_free_swing(goal) if isinstance(loop, OuterLoop) else goal


@np.errstate(invalid="ignore")
def _over_free_swing(goal: search.Goal) -> search.Goal:
    """The problem with its ranges on the longest swing that the loop leaves to the arm, if it leaves any.

    The run dwells while the loop shortens, which may be in either half of the crank's turn.
    """
    arm = np.radians(np.arange(-180, 361))
    is_free = np.min([*goal.room(arm), *goal.arm_room(arm, arm)], axis=0) > 0
    edges = np.flatnonzero(np.diff(np.concatenate([[False], is_free, [False]]))).reshape(-1, 2)
    if not len(edges):
        return goal
    first, last = edges[np.diff(edges).argmax()]
    low, high = float(arm[first]), float(arm[last - 1])
    later = 0.0 if goal.loop.length(high) < goal.loop.length(low) else math.pi
    return replace(goal, lowest_arm=(low, high), starts=(_RISING_ARM[0] - later, _RISING_ARM[1] - later))


@memoised(search.KEPT)
def optimise(goal: search.Goal) -> Linkage:
    """The four-bar with the least wander. Raise `NoDwellLinkage` if there is none."""
    found = search.best(goal)
    if found is None:
        raise NoDwellLinkage(goal)
    return search.single(goal, found)


def lowest_deflector(loop: Loop, pitch: float) -> float | None:
    """The lowest y of the deflector's axis that clears the return run, which is highest with the smallest drive.

    In the outer layout no run passes under the deflector.
    """
    if isinstance(loop, OuterLoop):
        return None
    return_run = loop.first_support.imag - 5 * loop.radius
    return return_run + OVER_RETURN_RUN * pitch + loop.radius


def six_bar_goal(spec: ConveyorSpec, goal: search.Goal, pitch: float) -> six_bar.SixBarGoal:
    """The four-bar's problem, extended by limits on acceleration and on clearance over the return run."""
    return six_bar.SixBarGoal(
        **vars(goal if isinstance(goal.loop, OuterLoop) else replace(goal, lowest_arm=_SIX_BAR_ARM)),
        acceleration=spec.max_acceleration_ratio or six_bar.usual_acceleration(goal.dwell),
        floor=lowest_deflector(goal.loop, pitch),
    )


@memoised(search.KEPT)
def four_bar_beside(goal: search.Goal) -> Linkage | None:
    """The four-bar that `method = "optimize"` finds within the same limits, for comparison; None if there is none."""
    own = search.Goal(**{field.name: getattr(goal, field.name) for field in fields(search.Goal)})
    own = replace(own, lowest_arm=own.lowest_arm if isinstance(own.loop, OuterLoop) else _PUBLISHED_ARM)
    found = search.best(own)
    return None if found is None else search.single(own, found)


def optimise_six_bar(goal: six_bar.SixBarGoal, teeth: Teeth, drive_teeth: int) -> tuple[Linkage, Timing]:
    """The six-bar and drive timing with the least wander. Raise `NoDwellLinkage` if there is none."""
    if found := six_bar.best(goal, pitch=teeth.chain.pitch, teeth=teeth.count, drive_teeth=drive_teeth):
        return found
    raise NoDwellLinkage(goal)


def limit_in_the_way(goal: search.Goal) -> DesignError:
    """The refusal of a failed search that names its cause. Finding that takes further searches."""
    if not isinstance(goal, six_bar.SixBarGoal):
        return _refusal(goal, lambda eased: search.best(eased) is not None)
    usual = six_bar.usual_acceleration(goal.dwell)
    gentler = "max_acceleration_ratio", usual, replace(goal, acceleration=usual)
    return _refusal(goal, six_bar.is_possible, gentler)


def _refusal(goal: AnyGoal, solves: Callable[[AnyGoal], bool], *first: tuple[str, float, AnyGoal]) -> DesignError:
    """The error for a failed search. Limits are relaxed one at a time, to find which is in the way."""
    longer = round_up(1.5 * goal.loop.ground)
    for name, value, eased in (
        *first,
        ("min_transmission_angle", 40, replace(goal, transmission=math.radians(40))),
        ("max_load_factor", 1, replace(goal, load_factor=max(1, goal.load_factor))),
        ("max_load_factor", 3, replace(goal, load_factor=3)),
        ("max_link_length", longer, replace(goal, longest=longer)),
        ("min_wrap_angle", 10, replace(goal, wrap=math.radians(10))),
    ):
        if eased != goal and solves(eased):
            return DesignError(
                f"{name}: no linkage meets it together with the other limits. One does with {name} = {value:g}.",
                hints=[{name: value}],
            )
    names = "arm, support_offset_y, drive_offset_x" if isinstance(goal.loop, OuterLoop) else "arm, support_span"
    return DesignError(
        f"{names}, sprocket_teeth: no linkage keeps the deflector in the chain and clear of the supports."
    )


@memoised(search.KEPT)
def published(loop: Loop) -> Linkage | None:
    """The linkage that the published three-position method chooses for this loop; None if it finds none."""
    if isinstance(loop, OuterLoop):
        return None
    cranks = three_position.crank_lengths(loop.ground)
    try:
        found = three_position.candidates(loop, PUBLISHED_START, three_position.INTERVALS, cranks)
    except DesignError:
        return None
    return three_position.choose(found)[0].linkage if found else None
