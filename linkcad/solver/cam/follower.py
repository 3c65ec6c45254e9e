"""The follower's motion against the cam angle, and the path that it makes the roller take."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from linkcad.solver.arrays import TURN, Floats, Points, floats, unit
from linkcad.solver.laws import LAWS
from linkcad.solver.pitch_curve import PitchCurve, Trace, greatest_between
from linkcad.spec.cam import CamSegment


@dataclass(frozen=True, eq=False)
class Lift:
    """`at(angle, order)` is the lift or a derivative. The lift runs from 0 to `stroke`, in mm or radians."""

    at: Callable[[Floats, int], Floats]
    joints: tuple[float, ...]
    stroke: float

    def peak(self, order: int) -> float:
        """The greatest size of a derivative."""
        return greatest_between(lambda angle: np.abs(self.at(angle, order)), self.joints)


def lift_from_segments(segments: Sequence[CamSegment], scale: float) -> Lift:
    starts = np.radians(np.cumsum([0, *(row.angle for row in segments)]))
    starts[-1] = TURN
    levels = scale * np.cumsum([0, *(row.lift for row in segments)])
    levels -= levels.min()

    def at(angle: Floats, order: int) -> Floats:
        within = floats(angle) % TURN
        index = np.clip(np.searchsorted(starts, within, side="right") - 1, 0, len(segments) - 1)
        result = np.zeros_like(within)
        for n in np.unique(index):
            span, chosen = starts[n + 1] - starts[n], index == n
            shape = LAWS[segments[n].law]((within[chosen] - starts[n]) / span, order)
            result[chosen] = (levels[n + 1] - levels[n]) * shape / span**order + (0 if order else levels[n])
        return result

    joints = [
        starts[n] + t * (starts[n + 1] - starts[n]) for n, row in enumerate(segments) for t in LAWS[row.law].joints[:-1]
    ]
    return Lift(at, (*joints, TURN), float(levels.max()))


def lift_from_points(angles: Floats, positions: Floats) -> tuple[Lift, float]:
    """A periodic cubic spline through the points, and its lowest position, from which the lift is counted."""
    from scipy.interpolate import CubicSpline

    joints = (*angles, angles[0] + TURN)
    spline = CubicSpline(joints, [*positions, positions[0]], bc_type="periodic")
    low, high = -greatest_between(lambda angle: -spline(angle), joints), greatest_between(spline, joints)
    return Lift(lambda angle, order: floats(spline(angle, order) - (0 if order else low)), joints, high - low), low


@dataclass(frozen=True)
class Slide:
    """A straight path parallel to x. `start` is the point at zero lift."""

    start: complex

    def point(self, lift: Floats) -> Points:
        return np.asarray(self.start + lift)

    def rate(self, lift: Floats) -> tuple[Points, complex]:
        """The derivative of the point by the lift, and the factor that gives the next derivative from it."""
        return np.ones_like(lift, dtype=complex), 0j


@dataclass(frozen=True)
class Swing:
    """An arc about `pivot`. `arm` points from there to the roller at zero lift; lift turns it anticlockwise."""

    pivot: complex
    arm: complex

    def point(self, lift: Floats) -> Points:
        return self.pivot + self.arm * unit(lift)

    def rate(self, lift: Floats) -> tuple[Points, complex]:
        return 1j * self.arm * unit(lift), 1j


def opening(distance: float, length: float, radius: Floats | float) -> Floats:
    """The angle at an arm's pivot between the cam's axis and a roller at `radius`; not a number if out of reach."""
    with np.errstate(invalid="ignore"):
        return floats(np.arccos((distance**2 + length**2 - floats(radius) ** 2) / (2 * distance * length)))


def swing_onto_axis(distance: float, length: float, lowest: float, first_lift: float) -> Swing:
    """The arm that opens by `lowest` at zero lift, placed so that the roller is on +x at `first_lift`. It trails."""
    arm = -cmath.rect(length, lowest)
    turn = cmath.rect(1, -cmath.phase(distance + arm * cmath.rect(1, first_lift)))
    return Swing(distance * turn, arm * turn)


@lru_cache(maxsize=64)
def pitch_curve(lift: Lift, path: Slide | Swing) -> PitchCurve:
    def follower(angle: Floats) -> Trace:
        position, speed, acceleration = (lift.at(angle, order) for order in range(3))
        rate, bending = path.rate(position)
        return path.point(position), rate * speed, rate * (acceleration + bending * speed**2)

    return PitchCurve(follower, lift.joints)


def pressure_angle(lift: Lift, path: Slide | Swing, angle: Floats) -> Floats:
    return pitch_curve(lift, path).pressure_angle(angle, path.rate(lift.at(angle, 0))[0])


@lru_cache(maxsize=64)
def greatest_pressure_angle(lift: Lift, path: Slide | Swing) -> float:
    """In degrees."""
    return math.degrees(greatest_between(lambda angle: np.abs(pressure_angle(lift, path, angle)), lift.joints))
