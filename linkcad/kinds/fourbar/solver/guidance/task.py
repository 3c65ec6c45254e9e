"""The task of rigid-body guidance or path generation, and the bounds that the user sets on the linkage."""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.kinds.fourbar.spec import FourBarSpec
from linkcad.solver.arrays import TURN, Floats, Points, floats, wrap

ANTICLOCKWISE, CLOCKWISE = 1, -1
EXACT_POSES = 5  # the most that a four-bar can meet in general
_CLOSING_GAP = 1.5  # A path is a loop if the step back to its start is at most this many of its longest.


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """The user's limits on the linkage."""

    region: tuple[complex, complex] | None = None  # lower left and upper right corners of the area for the fixed pivots
    pivots: tuple[complex | None, complex | None] = (None, None)  # of the crank and of the rocker, where given
    longest: float = math.inf  # the greatest link length, mm
    transmission: float = 0.0  # the least transmission angle, radians
    full_turn: bool = False  # whether the crank must turn fully
    ways: tuple[int, ...] = (ANTICLOCKWISE, CLOCKWISE)  # the allowed directions of the crank's rotation


@dataclass(frozen=True, eq=False, kw_only=True)
class GuidanceTask:
    """The points or poses that a four-bar's coupler must pass through, in order."""

    points: Points
    size: float  # the greatest distance between two of the points, mm
    bounds: Bounds
    tilts: Floats | None = None  # the body's angle at each point, if they are poses
    timing: Floats | None = None  # the rising input angles at which the points must be met, if prescribed

    @property
    def key(self) -> str:
        """The spec key that holds the task: "points" or "poses"."""
        return "points" if self.tilts is None else "poses"

    @property
    def centre(self) -> complex:
        return complex(self.points.mean())

    @property
    def arm(self) -> float:
        """The lever arm, in mm, that converts an error in the body's angle to an equivalent position error."""
        return 0.0 if self.tilts is None else self.size / 2

    @property
    def is_loop(self) -> bool:
        """Whether the points form a closed path."""
        steps = np.abs(np.diff(self.points))
        return len(steps) > EXACT_POSES and bool(abs(self.points[-1] - self.points[0]) <= _CLOSING_GAP * steps.max())

    def rows(self, most: int) -> np.typing.NDArray[np.intp]:
        """The indices of at most `most` evenly spread points, including the first and the last."""
        return np.asarray(np.linspace(0, len(self.points) - 1, min(most, len(self.points))).round(), dtype=np.intp)

    def thinned(self, most: int) -> "GuidanceTask":
        """The same task with at most `most` of its points."""
        rows = self.rows(most)
        tilts, timing = (None if values is None else values[rows] for values in (self.tilts, self.timing))
        return replace(self, points=self.points[rows], tilts=tilts, timing=timing)


def guidance_task(spec: FourBarSpec) -> GuidanceTask:
    """The task that a spec's poses or points describe. A last row that repeats the first asks for a full turn."""
    rows = floats(spec.poses or spec.points or ())
    closes = spec.closes
    rows = rows[:-1] if closes else rows
    points, angles = rows[:, 0] + 1j * rows[:, 1], np.radians(rows[:, 2]) if rows.shape[1] > 2 else None
    ways, timing = Bounds().ways, None
    if spec.points and angles is not None:
        sense = spec.sense_of_angles
        ways, timing = (sense,), sense * angles[0] + np.append(0, np.cumsum(sense * np.diff(angles) % TURN))
    if spec.rotation:
        ways = (CLOCKWISE if spec.rotation == "clockwise" else ANTICLOCKWISE,)
    tilts = wrap(angles) if spec.poses and angles is not None else None
    return GuidanceTask(
        points=points,
        size=float(np.abs(points - points[:, None]).max()),
        tilts=tilts,
        timing=timing,
        bounds=Bounds(
            region=_region(spec.pivot_region) if spec.pivot_region else None,
            pivots=(_place(spec.crank_pivot), _place(spec.rocker_pivot)),
            longest=spec.max_link_length or math.inf,
            transmission=math.radians(spec.min_transmission_angle or 0),
            full_turn=spec.full_turn or closes,
            ways=ways,
        ),
    )


def _place(point: tuple[float, float] | None) -> complex | None:
    return complex(*point) if point else None


def _region(corners: tuple[tuple[float, float], tuple[float, float]]) -> tuple[complex, complex]:
    (left, right), (bottom, top) = (sorted(values) for values in zip(*corners, strict=True))
    return complex(left, bottom), complex(right, top)
