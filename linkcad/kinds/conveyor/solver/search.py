"""Optimisation of a conveyor's linkage for the least wander: seeded differential evolution, then minimax refinement."""

import math
import os
import threading
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from linkcad.kinds.conveyor.solver.loop import Linkage, Loop, periodic
from linkcad.memo import memoised
from linkcad.solver.arrays import TURN, Floats, floats

if TYPE_CHECKING:
    from threadpoolctl import ThreadpoolController

# A machine longer by one ground length must wander this share less to be preferred.
COMPACTNESS = 0.02
_WINDOW = np.linspace(0, 1, 47)
_SWING = np.linspace(0, 1, 5)
_ARM_SAMPLES = 1001  # over the range of the arm's lowest angle
_BETWEEN_ARM_SAMPLES = 0.02  # the most that a margin can gain between two of them
_NEARLY_MET = 0.05  # a breach of the limits that a polish may still remove
_NUDGE = 1e-7
KEPT = 32  # syntheses that are remembered for the advice
MARGIN = 2e-4  # The polish ends slightly outside its limits, so it is given limits slightly inside the true ones.
# BLAS has one thread count for the whole process. Polishes take turns, so that none lifts the limit under another,
# and the last one restores the caller's count. While another thread holds a limit of its own, threadpoolctl keeps that one.
_BLAS_LIMIT = threading.Lock()


@dataclass(frozen=True, kw_only=True)
class Goal:
    """The optimisation problem for a conveyor's four-bar: its chain loop, dwell and limits. Angles are in radians."""

    loop: Loop
    dwell: float  # the input angle over which the run should stand still
    transmission: float  # the least transmission angle
    load_factor: float  # the greatest load factor
    wrap: float  # the least angle of wrap on the deflector
    longest: float  # the greatest length of coupler or rocker, mm
    sprocket_gap: float  # the least distance from the deflector's axis to a support's, mm
    arm_gap: float  # the least distance from the arm's centre line to a fixed sprocket's axis, mm
    lowest_arm: tuple[float, float]  # the range in which the arm's lowest angle is sought
    starts: tuple[float, float]  # the range in which the crank angle at the start of the dwell is sought
    deflection: tuple[float, ...] = ()  # of the run under its load, evenly over a turn of the input, mm

    # The unknowns x are crank, coupler and rocker over the ground, the arm's lowest angle, and the crank angle at
    # which the dwell window starts. Each is a row of x, and each column is one candidate.
    @property
    def bounds(self) -> list[tuple[float, float]]:
        step, longest = self.loop.step / self.loop.ground, self.longest / self.loop.ground
        return [
            (0.08 * step, 0.5 * step),
            (0.15, longest),
            (0.15, longest),
            self.lowest_arm,
            self.starts,
        ]

    def linkage(self, x: Floats) -> Linkage:
        crank, coupler, rocker = (length[..., None] * self.loop.ground for length in x[:3])
        straight = Linkage(self.loop, crank, coupler, rocker, 0.0)
        return replace(straight, bend=x[3][..., None] - straight.arm_range()[0])

    def start(self, x: Floats) -> Floats:
        """The input angle at which the window starts."""
        return floats(x[4])

    def travel(self, x: Floats) -> Floats:
        """The travel of the working run over the dwell window, in steps."""
        angles = self.start(x)[..., None] + self.dwell * _WINDOW
        return floats((self.linkage(x).travel(angles) + periodic(self.deflection, angles)) / self.loop.step)

    def margins(self, x: Floats) -> Floats:
        """The margin to each limit, positive where the limit is met."""
        linkage, loop = self.linkage(x), self.loop
        low, high = linkage.arm_range()
        arm = low + (high - low) * _SWING
        extremes = linkage.fourbar.transmission_angle([0, math.pi])
        return np.concatenate(
            [
                (extremes - math.pi / 2) * [1, -1] + math.pi / 2 - self.transmission,
                np.sin(extremes) * linkage.rocker / loop.arm - 1 / self.load_factor,
                *self.room(arm),
                *self.arm_room(low, high),
            ],
            axis=-1,
        )

    def room(self, arm: Floats) -> list[Floats]:
        """The margins of the wraps, and of the deflector's distance from each neighbour, at these angles of the arm."""
        loop = self.loop
        distances = (np.abs(loop.deflector(arm) - support) for support in (loop.first_support, loop.second_support))
        gaps = ((distance - self.sprocket_gap) / loop.step for distance in distances)
        return [loop.wrap(arm) - self.wrap, *gaps, *loop.fixed_wraps(arm)]

    def arm_room(self, low: Floats, high: Floats) -> list[Floats]:
        """The margins of the arm's distance from the fixed sprockets' shafts, as it swings between these angles."""
        return [(distance - self.arm_gap) / self.loop.step for distance in self.loop.arm_distances(low, high)]

    @np.errstate(invalid="ignore")
    def is_impossible(self) -> bool:
        """Whether the bounds alone show that no linkage meets the limits, so that a search would be in vain.

        Over a turn, the cosine of the transmission angle spans 2 OA·OC / (AB·BC), and the load factor is at least CD / BC.
        """
        (shortest_crank, _), _, _, lowest_arm, *_ = self.bounds
        binds = shortest_crank * (self.loop.ground / self.longest) ** 2 > math.cos(self.transmission)
        has_room = (np.min(self.room(np.linspace(*lowest_arm, _ARM_SAMPLES)), axis=0) > -_BETWEEN_ARM_SAMPLES).any()
        return binds or self.loop.arm > self.load_factor * self.longest or not has_room

    def breach(self, x: Floats) -> Floats:
        """The sum of the amounts by which the limits are exceeded."""
        return floats(np.maximum(0, -np.nan_to_num(self.margins(x), nan=-2)).sum(axis=-1))

    def weight(self, x: Floats) -> Floats:
        """The factor on the wander that penalises a long coupler and rocker."""
        return floats(1 + COMPACTNESS * (x[1] + x[2]))

    def cost(self, x: Floats) -> Floats:
        """The weighted wander, in steps, plus a penalty for each limit that is exceeded."""
        return floats(np.nan_to_num(np.ptp(self.travel(x), axis=-1), nan=5) * self.weight(x) + self.breach(x))

    @np.errstate(invalid="ignore")
    def meets(self, x: Floats) -> bool:
        return bool((self.margins(x) >= 0).all() and np.isfinite(self.travel(x)).all())


@memoised(1)
def _libraries() -> "ThreadpoolController":
    """The controller of the numerical libraries' thread pools. It sees only loaded libraries, so import SciPy first."""
    # As it is imported, threadpoolctl sets this variable for OpenMP, which the search does not use.
    was_set = "KMP_DUPLICATE_LIB_OK" in os.environ
    from threadpoolctl import ThreadpoolController

    if not was_set:
        os.environ.pop("KMP_DUPLICATE_LIB_OK", None)
    return ThreadpoolController()


def polish(goal: Goal, start: Floats, steps: int = 30, precision: float = 1e-6) -> Floats:
    """Refine a candidate by minimax optimisation, and return `start` if that is no improvement.

    A lower and an upper bound on the travel in the dwell window are two more unknowns, and their gap is minimised.
    """
    from scipy.optimize import minimize

    count = len(start) + 2

    @lru_cache(maxsize=1)
    def nudged(point: bytes) -> Floats:
        """The constraints with each unknown perturbed in turn, and last unperturbed.

        Evaluated together, they take little longer than one.
        """
        x = np.frombuffer(point)[:, None] + _NUDGE * np.eye(count, count + 1)
        travel = goal.travel(x)
        travel -= travel[:, :1]
        rows = travel - x[-2][:, None], x[-1][:, None] - travel, goal.margins(x) - MARGIN
        return floats(np.nan_to_num(np.concatenate(rows, axis=-1), nan=-1))

    def slopes(x: Floats) -> Floats:
        return floats((nudged(x.tobytes())[:-1] - nudged(x.tobytes())[-1]).T / _NUDGE)

    def cost(x: Floats) -> tuple[float, Floats]:
        spread, weight, gradient = x[-1] - x[-2], float(goal.weight(x)), np.zeros(count)
        gradient[1:3], gradient[-2:] = COMPACTNESS * spread, (-weight, weight)
        return 10 * spread * weight, 10 * gradient

    # Threads would add in another order, and so lead to another of the many optima on a computer with more cores.
    with np.errstate(invalid="ignore"), _BLAS_LIMIT, _libraries().limit(limits=1, user_api="blas"):
        travel = np.nan_to_num(goal.travel(start) - goal.travel(start)[0])
        found = minimize(
            cost,
            [*start, travel.min(), travel.max()],
            jac=True,
            method="SLSQP",
            bounds=[*goal.bounds, (-1, 1), (-1, 1)],
            constraints={"type": "ineq", "fun": lambda x: nudged(x.tobytes())[-1], "jac": slopes},
            options={"maxiter": steps, "ftol": precision},
        ).x[:-2]
        better = goal.meets(found) and (not goal.meets(start) or goal.cost(found) < goal.cost(start))
    return floats(found if better else start)


def evolve(goal: Goal, *, seed: int, size: int, generations: int) -> Floats:
    """The differential evolution of Storn and Price, with `size` candidates for each unknown."""
    from scipy.optimize import differential_evolution

    with np.errstate(invalid="ignore"):
        return floats(differential_evolution(
            goal.cost, goal.bounds, strategy="randtobest1bin", popsize=size, maxiter=generations, recombination=0.9,
            tol=0, rng=seed, polish=False, vectorized=True, updating="deferred",
        ).x)  # fmt: skip


def looks_possible(goal: Goal) -> bool:
    """Whether a short search that ignores the wander comes near to meeting the limits."""
    from scipy.optimize import differential_evolution

    if goal.is_impossible():
        return False
    with np.errstate(invalid="ignore"):
        return bool(differential_evolution(
            goal.breach, goal.bounds, popsize=8, maxiter=40, rng=0, polish=False, vectorized=True, updating="deferred",
            callback=lambda intermediate_result: intermediate_result.fun < _NEARLY_MET,
        ).fun < _NEARLY_MET)  # fmt: skip


@memoised(KEPT)
def best(goal: Goal) -> Floats | None:
    """The unknowns of the linkage with the least wander; None if the search finds none within the limits."""
    if goal.deflection:
        unloaded = best(replace(goal, deflection=()))
        return None if unloaded is None else polish(goal, unloaded)
    if goal.is_impossible():
        return None
    found = polish(goal, evolve(goal, seed=2018, size=12, generations=60))
    return found if goal.meets(found) else None


def single(goal: Goal, x: Floats) -> Linkage:
    """The linkage of one candidate, with floats in place of arrays."""
    many = goal.linkage(x)
    lengths = (floats(value).item() for value in (many.crank, many.coupler, many.rocker, many.bend))
    if drag := many.drag:
        offset, crank, coupler, follower, phase = (
            floats(value).item() for value in (drag.offset, drag.crank, drag.coupler, drag.follower, drag.phase)
        )
        drag = replace(drag, offset=offset, crank=crank, coupler=coupler, follower=follower, phase=phase % TURN)
    return Linkage(goal.loop, *lengths, drag=drag)


@memoised(8)
def trade(goal: Goal) -> dict[float, Linkage]:
    """The best linkage for this dwell and for shorter and longer ones, by dwell in degrees.

    Each is refined from its neighbour's solution.
    """
    own = best(goal)
    assert own is not None
    found = {round(math.degrees(goal.dwell), 6): single(goal, own)}
    for way in (-1, 1):
        x = own
        for degrees in (round(math.degrees(goal.dwell) + 15 * way * n, 6) for n in (1, 2)):
            if 10 <= degrees <= 240:
                x = polish(replace(goal, dwell=math.radians(degrees)), x - [0, 0, 0, 0, way * math.radians(7.5)], 15)
                found[degrees] = single(goal, x)
    return dict(sorted(found.items()))
