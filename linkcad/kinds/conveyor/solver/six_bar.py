"""Optimisation of a conveyor's six-bar (`method = "six-bar"`).

The drag link and the crank-rocker are searched together on round sprockets, and then refined on the rigid-link chain.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.kinds.conveyor.solver import search
from linkcad.kinds.conveyor.solver.circuit import Timing
from linkcad.kinds.conveyor.solver.drag_link import DragLink
from linkcad.kinds.conveyor.solver.linkage_circuits import circuit_for
from linkcad.kinds.conveyor.solver.loop import Linkage, periodic
from linkcad.memo import memoised
from linkcad.progress import report
from linkcad.solver.arrays import TURN, Floats, floats

USUAL_ACCELERATION, USUAL_DWELL = 0.5, math.radians(115)
# Room for the parts, in mm: the shortest crank that holds a shaft and a pin, and the same for an arm with a raised hub.
SHORTEST_CRANK, SHORTEST_DRAG_ARM = 14.0, 26.0
CRANK_TO_STEP = 0.15  # the least; a shorter crank leaves only a thin shaft for the load
DRAG_ARM_TO_STEP = 0.33  # of the shorter arm; the drag link moves alike at any size
# To cancel the ripple of the links, the polish may let the wander on round sprockets grow by this factor, or to this share
# of the step. A linkage that relied on the ripple any more would be too sensitive to its timing.
ROUND_GROWS, ROUND_TO_STEP = 1.5, 0.0007
_STARTS = (1, -1, 1, -1)  # the branch of each global search
_POLISHED = 2  # how many of their results are refined on the rigid-link chain
_TURN_SAMPLES, _ROUGH_SAMPLES = 120, 30
_RIGID_WINDOW = np.linspace(0, 1, 93)
_BETWEEN_SAMPLES = 0.995  # factor on the acceleration limit, since the peak may lie between two samples
_NOMINAL_SPAN = 8  # steps from the head to the loop's far sprocket; only the fraction of a pitch matters


def usual_acceleration(dwell: float) -> float:
    """The default limit on the run's acceleration, in steps per rad².

    A longer dwell leaves less of the turn for the step, so beyond `USUAL_DWELL` the limit grows as the inverse square
    of what is left.
    """
    return round(USUAL_ACCELERATION * max(1, (TURN - USUAL_DWELL) / (TURN - dwell)) ** 2, 2)


@dataclass(frozen=True, kw_only=True)
class SixBarGoal(search.Goal):
    """The optimisation problem for a six-bar on round sprockets.

    The first five unknowns are the four-bar's. Then come the drag link's crank, coupler and offset, each over its
    follower, and the input angle at which the dwell window starts.
    """

    acceleration: float  # the greatest acceleration of the run, steps per rad²
    floor: float | None  # the lowest y of the deflector's axis that clears a return run under it, mm
    branch: int = 1  # of the drag link
    samples: int = _TURN_SAMPLES  # input angles per turn at which the acceleration is checked

    @property
    def bounds(self) -> list[tuple[float, float]]:
        (_, longest), *others = super().bounds
        shortest = max(CRANK_TO_STEP * self.loop.step, SHORTEST_CRANK) / self.loop.ground
        drag = (0.6, 2.0), (0.8, 2.0), (0.05, 0.6)
        return [(shortest, longest), *others, *drag, (-1.0, TURN + 1)]

    def linkage(self, x: Floats) -> Linkage:
        crank, coupler, offset, start = (value[..., None] for value in x[5:9])
        follower = max(DRAG_ARM_TO_STEP * self.loop.step, SHORTEST_DRAG_ARM) / np.minimum(1, crank)
        drag = DragLink(
            offset=offset * follower,
            crank=crank * follower,
            coupler=coupler * follower,
            follower=follower,
            branch=self.branch,
        )
        return replace(super().linkage(x), drag=replace(drag, phase=drag.crank_angle(start) - x[4][..., None]))

    def start(self, x: Floats) -> Floats:
        return floats(x[8])

    def margins(self, x: Floats) -> Floats:
        linkage = self.linkage(x)
        assert linkage.drag
        extremes = linkage.drag.fourbar.transmission_angle([0, math.pi])
        acceleration = linkage.travel_derivatives(np.arange(self.samples) * TURN / self.samples)[1] / self.loop.step
        lowest = self.loop.deflector(x[3][..., None]).imag
        return np.concatenate(
            [
                super().margins(x),
                (extremes - math.pi / 2) * [1, -1] + math.pi / 2 - self.transmission,
                *([] if self.floor is None else [(lowest - self.floor) / self.loop.step]),
                _BETWEEN_SAMPLES * self.acceleration - np.abs(acceleration),
            ],
            axis=-1,
        )


@dataclass(frozen=True, kw_only=True)
class RigidGoal(SixBarGoal):
    """The optimisation problem for a six-bar on the rigid-link chain. The drive's `Timing` adds two unknowns."""

    pitch: float
    teeth: int
    drive_teeth: int
    on_round: float  # the greatest wander allowed on round sprockets, in steps

    @property
    def bounds(self) -> list[tuple[float, float]]:
        return [*super().bounds, (-1.0, 2.0), (-1.0, 2.0)]

    def travel(self, x: Floats) -> Floats:
        loop = self.loop
        span = (round(_NOMINAL_SPAN * loop.step / self.pitch) + x[10][..., None]) * self.pitch
        circuit = circuit_for(
            self.linkage(x), self.pitch, self.teeth, self.drive_teeth, head=loop.second_support.real - span
        )
        angles = self.start(x)[..., None] + self.dwell * _RIGID_WINDOW
        return (circuit.travel(angles, x[9][..., None]) + periodic(self.deflection, angles)) / loop.step

    def margins(self, x: Floats) -> Floats:
        smooth = super().travel(x)
        from_middle = np.abs(smooth - smooth.mean(axis=-1, keepdims=True))
        return np.concatenate([super().margins(x), search.MARGIN + self.on_round / 2 - from_middle], axis=-1)

    def meets(self, x: Floats) -> bool:
        """Whether the user's limits are met.

        `on_round` is not one of them, and the refinement may end slightly over it.
        """
        return bool((super().margins(x) >= 0).all() and np.isfinite(self.travel(x)).all())

    def cost(self, x: Floats) -> Floats:
        return floats(np.ptp(self.travel(x), axis=-1) * self.weight(x))


@memoised(search.KEPT)
def on_round_sprockets(goal: SixBarGoal) -> list[tuple[SixBarGoal, Floats]]:
    """The six-bars found on round sprockets, best first, each as its problem and its unknowns.

    There are many local optima, so the search starts several times.
    """
    if goal.is_impossible():
        return []
    found = []
    for number, branch in enumerate(_STARTS):
        report(f"Searching six-bars, {number} of {len(_STARTS)} starts done")
        own = replace(goal, branch=branch)
        rough = search.evolve(replace(own, samples=_ROUGH_SAMPLES), seed=number, size=8, generations=50)
        x = search.polish(own, rough, steps=60, precision=1e-7)
        if own.meets(x):
            found.append((own, x))
    return sorted(found, key=lambda each: float(each[0].cost(each[1])))


def is_possible(goal: SixBarGoal) -> bool:
    """Whether the search finds a six-bar within the limits. It is spared where a short one comes nowhere near."""
    return search.looks_possible(replace(goal, samples=_ROUGH_SAMPLES)) and bool(on_round_sprockets(goal))


def _best_timings(goal: RigidGoal, x: Floats, count: int) -> list[Floats]:
    """The candidate with each of its best timings, from a grid."""
    phases, spans = (grid.ravel() for grid in np.meshgrid(np.arange(8) / 8, np.arange(6) / 6))
    many = np.vstack([np.repeat(x[:, None], len(phases), axis=1), phases, spans])
    return list(many.T[np.argsort(goal.cost(many), kind="stable")[:count]])


@memoised(search.KEPT)
def _refined(goal: SixBarGoal, pitch: float, teeth: int, drive_teeth: int) -> tuple[RigidGoal, Floats] | None:
    """The problem and the unknowns of the best six-bar on the rigid-link chain, without any deflection."""
    found, starts = [], on_round_sprockets(goal)[:_POLISHED]
    for number, (own, x) in enumerate(starts):
        report(f"Polishing on the rigid chain, {number} of {len(starts)} done")
        on_round = max(ROUND_TO_STEP, ROUND_GROWS * float(np.ptp(own.travel(x))))
        rigid = RigidGoal(**vars(own), pitch=pitch, teeth=teeth, drive_teeth=drive_teeth, on_round=on_round)
        found += [(rigid, search.polish(rigid, timed, precision=1e-7)) for timed in _best_timings(rigid, x, 2)]
    return min(found, key=lambda each: float(each[0].cost(each[1])), default=None)


@memoised(search.KEPT)
def best(goal: SixBarGoal, *, pitch: float, teeth: int, drive_teeth: int) -> tuple[Linkage, Timing] | None:
    """The six-bar and drive timing with the least wander on the rigid-link chain; None if none meets the limits.

    With a `deflection`, it is the best of the unloaded ones, polished further. The sizes that gave the deflection
    then still suit it.
    """
    if not (found := _refined(replace(goal, deflection=()), pitch, teeth, drive_teeth)):
        return None
    rigid, x = found
    if goal.deflection:
        report("Polishing under the load")
        rigid = replace(rigid, deflection=goal.deflection)
        x = search.polish(rigid, x, precision=1e-7)
    return search.single(rigid, x), Timing(phase=float(x[9]), span=float(x[10]))
