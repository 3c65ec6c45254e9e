"""Synthesis of a conveyor's chain loop and dwell linkage from its spec, checked through a full turn."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from linkcad.errors import DesignError
from linkcad.kinds.conveyor.solver import search
from linkcad.kinds.conveyor.solver.circuit import Timing
from linkcad.kinds.conveyor.solver.given import given_linkage
from linkcad.kinds.conveyor.solver.loop import Linkage, Loop, OuterLoop, wander
from linkcad.kinds.conveyor.solver.optimum import (
    four_bar_beside,
    goal_of,
    optimise,
    optimise_six_bar,
    published,
    six_bar_goal,
)
from linkcad.kinds.conveyor.solver.proportions import ARM, SUPPORT_UP, drive_teeth_of, loop_of, teeth_of
from linkcad.kinds.conveyor.solver.six_bar import SixBarGoal
from linkcad.kinds.conveyor.solver.three_position import INTERVALS, Candidate, candidates, choose, crank_lengths
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.memo import memoised
from linkcad.solver.arrays import Floats
from linkcad.solver.sprocket_teeth import Teeth


@dataclass(frozen=True, eq=False, kw_only=True)
class ConveyorSolution:
    """A conveyor's dwell linkage and sprockets, found by optimisation or three-position synthesis, or given in the spec."""

    teeth: Teeth  # of the deflector and the supports
    drive_teeth: int
    linkage: Linkage
    dwell: float  # radians of the input
    goal: search.Goal | None = None  # the optimisation problem, if the method is a search
    candidates: tuple[Candidate, ...] = ()  # those of the three-position method
    timing: Timing | None = None  # of the drive, if the linkage was refined on the rigid-link chain
    known_four_bars: Mapping[float, Linkage] | None = None  # the `four_bars` of an earlier build

    @property
    def deflection(self) -> tuple[float, ...]:
        """The run's deflection under load that the linkage was made to cancel, evenly over a turn, in mm."""
        return self.goal.deflection if self.goal else ()

    @cached_property
    def four_bars(self) -> Mapping[float, Linkage]:
        """The best four-bars to compare a search's linkage with, by their dwell in degrees.

        A six-bar has that of its own dwell, if there is one. A four-bar has those of shorter and longer ones too.
        """
        assert self.goal
        if self.known_four_bars is not None:
            return self.known_four_bars
        if not self.linkage.drag:
            return search.trade(self.goal)
        beside = four_bar_beside(replace(self.goal, deflection=()))
        return {round(math.degrees(self.dwell), 6): beside} if beside else {}

    @cached_property
    def wander(self) -> tuple[float, float]:
        """The wander on round sprockets, in mm, and the input angle at which its dwell window starts."""
        return wander(self.linkage, self.dwell)

    @cached_property
    def arm_angles(self) -> Floats:
        """Evenly spaced angles of the deflector's arm, from its lowest to its highest."""
        low, high = self.linkage.arm_range()
        return np.linspace(float(low), float(high), 721)


# What is worked out from a solution is remembered by its identity, so equal ones must be the same object.
_solution = memoised(search.KEPT)(ConveyorSolution)


def solve_conveyor(spec: ConveyorSpec) -> ConveyorSolution:
    """Synthesise the linkage. Within one solve, specs that pose the same problem share one solution."""
    teeth, dwell = teeth_of(spec), math.radians(spec.dwell)
    loop, drive_teeth = loop_of(spec, teeth), drive_teeth_of(spec, teeth)
    feed_of = partial(_solution, teeth=teeth, drive_teeth=drive_teeth, dwell=dwell)
    if spec.method == "six-bar":
        both_loops = six_bar_goal(spec, goal_of(spec, loop, teeth), teeth.chain.pitch)
        linkage, timing = optimise_six_bar(both_loops, teeth, drive_teeth)
        feed = feed_of(linkage=linkage, goal=both_loops, timing=timing)
    elif spec.method == "optimize":
        goal = goal_of(spec, loop, teeth)
        feed = feed_of(linkage=optimise(goal), goal=goal)
    elif spec.method == "given":
        feed = feed_of(linkage=given_linkage(spec, loop, teeth))
    else:
        found = _three_position(spec, loop)
        feed = feed_of(linkage=choose(list(found))[0].linkage, candidates=found)
    _require_deflector_in_chain(spec, feed)
    _require_clear_sprockets(loop, feed.arm_angles)
    return feed


def allowing_for(feed: ConveyorSolution, deflection: Floats) -> ConveyorSolution:
    """The solution of a search, polished to cancel this deflection of the run, which is given evenly over a turn."""
    assert feed.goal
    goal = replace(feed.goal, deflection=tuple(deflection.round(4).tolist()))
    if isinstance(goal, SixBarGoal):
        linkage, timing = optimise_six_bar(goal, feed.teeth, feed.drive_teeth)
        return replace(feed, linkage=linkage, goal=goal, timing=timing)
    return replace(feed, linkage=optimise(goal), goal=goal)


def rival_methods(spec: ConveyorSpec, feed: ConveyorSolution) -> dict[str, ConveyorSolution]:
    """The solutions to compare, by method: this one, and each simpler method's on the same loop.

    The result is empty unless the spec's method is a search.
    """
    if not feed.goal:
        return {}
    others = {"three_position": published(feed.linkage.loop)}
    if feed.linkage.drag:
        others = {"optimize": next(iter(feed.four_bars.values()), None)} | others
    simpler = {name: replace(feed, linkage=each, goal=None, timing=None) for name, each in others.items() if each}
    return {spec.method.replace("-", "_"): feed} | simpler


@memoised(search.KEPT)
def _candidates(loop: Loop, first_angle: float, interval: float | None, crank: float | None) -> tuple[Candidate, ...]:
    cranks = [crank] if crank else crank_lengths(loop.ground)
    return tuple(candidates(loop, first_angle, [interval] if interval else INTERVALS, cranks))


def _three_position(spec: ConveyorSpec, loop: Loop) -> tuple[Candidate, ...]:
    first_angle = math.radians(spec.rocker_start)
    _require_clear_sprockets(loop, np.array([first_angle]))
    if found := _candidates(loop, first_angle, spec.interval, spec.crank):
        return found
    pinned = ", ".join(f"{name} = {getattr(spec, name):g}" for name in ("crank", "interval") if spec.given(name))
    raise DesignError(f"{pinned or 'ground, arm'}: no linkage through the three positions can turn fully.")


def _require_clear_sprockets(loop: Loop, arm_angles: Floats) -> None:
    centre = loop.deflector(arm_angles)
    nearest = min(np.abs(centre - support).min() for support in (loop.first_support, loop.second_support))
    if isinstance(loop, OuterLoop):
        nearest = min(nearest, np.abs(centre - loop.second_support).min() + loop.radius - loop.drive_radius)
    if nearest <= 2 * loop.radius and isinstance(loop, OuterLoop):
        raise DesignError(
            f"arm, support_offset_y, drive_offset_y: the deflector comes within {nearest:.1f} mm of the next sprocket, "
            f"and is Ø{2 * loop.radius:.1f} mm. Use larger distances."
        )
    if nearest <= 2 * loop.radius:
        raise DesignError(
            f"arm, support_span, sprocket_teeth: the deflector comes within {nearest:.1f} mm of a support, and the "
            f"sprockets are Ø{2 * loop.radius:.1f} mm. Use arm = {ARM * loop.step:.1f} with the default supports and "
            "teeth, or larger distances."
        )


def _require_deflector_in_chain(spec: ConveyorSpec, feed: ConveyorSolution) -> None:
    loop, low, high = feed.linkage.loop, feed.arm_angles[0], feed.arm_angles[-1]
    if loop.holds_deflector(feed.arm_angles):
        return
    name, usual, unit = "support_offset_y", SUPPORT_UP * loop.step, " mm"
    if spec.method == "given":
        start = math.degrees(goal_of(spec, loop, feed.teeth).lowest_arm[0]) if spec.is_outer else spec.rocker_start
        name, usual, unit = "rocker_bend", (math.degrees(feed.linkage.bend - low) + start) % 360, "°"
    raise DesignError(
        f"{name}: the arm swings from {math.degrees(low):.1f}° to {math.degrees(high):.1f}°, which takes the "
        f"deflector out of the chain between the supports. The usual {name} is {usual:.1f}{unit}.",
        hints=[{name: round(usual, 1)}],
    )
