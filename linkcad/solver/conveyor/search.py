"""The linkage with the least wander: a seeded global search, then a minimax polish."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from linkcad.solver.arrays import Floats, cross, floats, unit
from linkcad.solver.conveyor.loop import Linkage, Loop

# A machine longer by one ground length must wander this share less to be preferred.
COMPACTNESS = 0.02
_WINDOW = np.linspace(0, 1, 47)
_SWING = np.linspace(0, 1, 5)
_NUDGE = 1e-7
_MARGIN = 2e-4  # The polish ends slightly outside its limits, so it is given limits slightly inside the true ones.


@dataclass(frozen=True)
class Goal:
    """Angles in radians. `sprocket_gap` is the least distance from the deflector's axis to a support's."""

    loop: Loop
    dwell: float
    transmission: float
    load_factor: float
    wrap: float
    longest: float
    sprocket_gap: float
    arm_gap: float

    # A candidate is crank, coupler and rocker in grounds, the arm's lowest angle, and the crank angle at which the
    # window starts. Each is a row, so that the columns are many candidates.
    @property
    def bounds(self) -> list[tuple[float, float]]:
        step, longest = self.loop.step / self.loop.ground, self.longest / self.loop.ground
        return [
            (0.08 * step, 0.5 * step),
            (0.15, longest),
            (0.15, longest),
            (0.0, math.radians(45)),
            (math.radians(120), math.radians(300)),
        ]

    def linkage(self, x: Floats) -> Linkage:
        crank, coupler, rocker = (length[..., None] * self.loop.ground for length in x[:3])
        straight = Linkage(self.loop, crank, coupler, rocker, 0.0)
        return replace(straight, bend=x[3][..., None] - straight.arm_range()[0])

    def travel(self, x: Floats) -> Floats:
        """Over the window, in steps."""
        return floats(self.linkage(x).travel(x[4][..., None] + self.dwell * _WINDOW) / self.loop.step)

    def margins(self, x: Floats) -> Floats:
        """One for each limit, positive where it is met."""
        linkage, loop = self.linkage(x), self.loop
        low, high = linkage.arm_range()
        arm = low + (high - low) * _SWING
        fall, rise, _, _ = loop.strands(arm)
        centre, extremes = loop.deflector(arm), linkage.fourbar.transmission_angle([0, math.pi])
        return np.concatenate(
            [
                (extremes - math.pi / 2) * [1, -1] + math.pi / 2 - self.transmission,
                np.sin(extremes) * linkage.rocker / loop.arm - 1 / self.load_factor,
                fall + rise - self.wrap,
                (np.abs(centre - loop.first_support) - self.sprocket_gap) / loop.step,
                (np.abs(centre - loop.second_support) - self.sprocket_gap) / loop.step,
                (cross(unit(high), loop.first_support - loop.ground) - self.arm_gap) / loop.step,
            ],
            axis=-1,
        )

    def weight(self, x: Floats) -> Floats:
        return floats(1 + COMPACTNESS * (x[1] + x[2]))

    def cost(self, x: Floats) -> Floats:
        breach = np.maximum(0, -np.nan_to_num(self.margins(x), nan=-2)).sum(axis=-1)
        return floats(np.nan_to_num(np.ptp(self.travel(x), axis=-1), nan=5) * self.weight(x) + breach)

    def meets(self, x: Floats) -> bool:
        return bool((self.margins(x) >= 0).all() and np.isfinite(self.travel(x)).all())


def polish(goal: Goal, start: Floats, steps: int = 30) -> Floats:
    """Squeeze the window between a floor and a ceiling, which are two more unknowns."""
    from scipy.optimize import minimize

    @lru_cache(maxsize=1)
    def nudged(point: bytes) -> Floats:
        """The limits with each unknown nudged in turn, and last as they are. All eight cost little more than one."""
        x = np.frombuffer(point)[:, None] + _NUDGE * np.eye(7, 8)
        travel = goal.travel(x)
        travel -= travel[:, :1]
        rows = travel - x[5][:, None], x[6][:, None] - travel, goal.margins(x) - _MARGIN
        return floats(np.nan_to_num(np.concatenate(rows, axis=-1), nan=-1))

    def slopes(x: Floats) -> Floats:
        return floats((nudged(x.tobytes())[:7] - nudged(x.tobytes())[7]).T / _NUDGE)

    def cost(x: Floats) -> tuple[float, Floats]:
        spread, weight = x[6] - x[5], float(goal.weight(x))
        return 10 * spread * weight, 10 * floats([0, COMPACTNESS * spread, COMPACTNESS * spread, 0, 0, -weight, weight])

    with np.errstate(invalid="ignore"):
        travel = np.nan_to_num(goal.travel(start) - goal.travel(start)[0])
        found = minimize(
            cost,
            [*start, travel.min(), travel.max()],
            jac=True,
            method="SLSQP",
            bounds=[*goal.bounds, (-1, 1), (-1, 1)],
            constraints={"type": "ineq", "fun": lambda x: nudged(x.tobytes())[7], "jac": slopes},
            options={"maxiter": steps, "ftol": 1e-6},
        ).x[:5]
        better = goal.meets(found) and (not goal.meets(start) or goal.cost(found) < goal.cost(start))
    return floats(found if better else start)


@lru_cache(maxsize=8)
def best(goal: Goal) -> Floats | None:
    from scipy.optimize import differential_evolution

    with np.errstate(invalid="ignore"):
        rough = differential_evolution(
            goal.cost, goal.bounds, strategy="randtobest1bin", popsize=12, maxiter=60, recombination=0.9, tol=0,
            rng=2018, polish=False, vectorized=True, updating="deferred",
        ).x  # fmt: skip
        found = polish(goal, rough)
        return found if goal.meets(found) else None


def single(goal: Goal, x: Floats) -> Linkage:
    many = goal.linkage(x)
    return Linkage(goal.loop, *(floats(value).item() for value in (many.crank, many.coupler, many.rocker, many.bend)))


@lru_cache(maxsize=8)
def trade(goal: Goal) -> dict[float, Linkage]:
    """The best linkage for shorter and longer dwells too, each found from its neighbour's. Keys are in degrees."""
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
