"""The chain loop from support M round deflector D to the next fixed sprocket, and the linkage that swings D.

Sprockets are circles here. The input angle θ and the crank's run clockwise from +x; all other angles run anticlockwise.
"""

import math
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from linkcad.kinds.conveyor.solver.drag_link import DragLink
from linkcad.solver.arrays import TURN, Floats, Points, cross, dot, floats, unit
from linkcad.solver.fourbar import FourBar, Lengths

DWELL_TEST = 0.001  # the run counts as still if it moves less than this many steps per degree of crank
LEAST_SUPPORT_WRAP = math.radians(15)  # with less, the chain would lift off the support as it is stopped
LEAST_DRIVE_WRAP = math.radians(90)  # enough for a chain that a spring keeps taut


@dataclass(frozen=True)
class Loop:
    """The geometry of the chain loop that the swinging deflector lengthens and shortens, in mm.

    The crank's pivot O is the origin, and the rocker's pivot C is at (`ground`, 0). In this, the published layout, the
    chain runs over M, under D and over support P.
    """

    sense: ClassVar[int] = -1  # 1 if the chain wraps the deflector clockwise, as it does all other sprockets

    step: float  # the chain's advance for each turn of the input
    ground: float
    arm: float  # CD: from the rocker's pivot to the deflector's axis
    first_support: complex  # M
    second_support: complex  # P
    radius: float  # the pitch radius of the deflector and the supports

    def deflector(self, arm_angle: ArrayLike) -> Points:
        """The position of the deflector's axis D at the arm angle ψ."""
        return self.ground + self.arm * unit(arm_angle)

    def strands(self, arm_angle: ArrayLike) -> tuple[Floats, Floats, Floats, Floats]:
        """The downward slope α of the strand from M to D, the upward slope β of that from D to P, and their two lengths."""
        centre = self.deflector(arm_angle)
        down, up = centre - self.first_support, self.second_support - centre
        with np.errstate(invalid="ignore"):
            first, second = (np.sqrt(np.abs(span) ** 2 - 4 * self.radius**2) for span in (down, up))
        fall = np.arctan2(2 * self.radius, first) - np.angle(down)
        rise = np.arctan2(2 * self.radius, second) + np.angle(up)
        return fall, rise, first, second

    def wrap(self, arm_angle: ArrayLike) -> Floats:
        """The angle of wrap on the deflector."""
        fall, rise, _, _ = self.strands(arm_angle)
        return -self.sense * (fall + rise)

    def fixed_wraps(self, arm_angle: ArrayLike) -> list[Floats]:
        """The margins of the wraps on the fixed sprockets, where the deflector could take those too low."""
        return []

    def arm_distances(self, low: Floats, high: Floats) -> list[Floats]:
        """The least distances of the arm's centre line from the shafts that it swings towards, between these angles."""
        return [cross(unit(high), self.first_support - self.ground)]

    def holds_deflector(self, arm_angle: ArrayLike) -> bool:
        """Whether the deflector is in the chain, between its neighbours, at all these angles of the arm."""
        across = self.deflector(arm_angle).real
        between = self.first_support.real < across.min() and across.max() < self.second_support.real
        return bool(between and self.wrap(arm_angle).min() > 0)

    def length(self, arm_angle: ArrayLike) -> Floats:
        """The length of chain l(ψ) from the top of M to the top of P."""
        fall, rise, first, second = self.strands(arm_angle)
        return first + second + 2 * self.radius * (fall + rise)

    def length_derivatives(self, arm_angle: ArrayLike) -> tuple[Floats, Floats]:
        """The first and second derivatives of the loop's length by the arm angle ψ."""
        fall, rise, first, second = self.strands(arm_angle)
        arm = self.arm * unit(arm_angle)
        pull_in, pull_out = unit(-fall), -unit(rise)
        swing = cross(pull_in, 1j * arm) ** 2 / first + cross(pull_out, 1j * arm) ** 2 / second
        return dot(pull_in + pull_out, 1j * arm), swing - dot(pull_in + pull_out, arm)


@dataclass(frozen=True)
class OuterLoop(Loop):
    """The loop of the layout with no reverse bend: the chain runs round the outside of M, D and the drive Q.

    `second_support` is the axis of Q.
    """

    sense: ClassVar[int] = 1

    drive_radius: float  # the mean radius at which the drive draws the chain

    def strands(self, arm_angle: ArrayLike) -> tuple[Floats, Floats, Floats, Floats]:
        """The downward slope α of the strand from M to D, the upward slope β of that from D to Q, and their two lengths.

        The second strand may point anywhere from straight ahead to back and upwards, where β is below −π.
        """
        centre, step = self.deflector(arm_angle), self.drive_radius - self.radius
        down, onward = centre - self.first_support, self.second_support - centre
        with np.errstate(invalid="ignore"):
            second = np.sqrt(np.abs(onward) ** 2 - step**2)
        rise = np.angle(1j * onward) - math.pi / 2 + np.arctan2(step, second)
        return floats(math.pi / 2 - np.angle(1j * down)), floats(rise), np.abs(down), second

    def fixed_wraps(self, arm_angle: ArrayLike) -> list[Floats]:
        """The margin of the wrap on M and, for a drive that turns the chain back to a distant take-up, of that on Q."""
        fall, rise, _, _ = self.strands(arm_angle)
        is_ahead = self.second_support.real > self.first_support.real
        return [fall - LEAST_SUPPORT_WRAP, *([rise + math.pi - LEAST_DRIVE_WRAP] if is_ahead else [])]

    def arm_distances(self, low: Floats, high: Floats) -> list[Floats]:
        shafts = (at - self.ground for at in (self.first_support, self.second_support))
        seen_from_arm = [at * unit(-angle) for at in shafts for angle in (low, high)]
        return [floats(np.abs(at - np.clip(at.real, 0, self.arm))) for at in seen_from_arm]

    def holds_deflector(self, arm_angle: ArrayLike) -> bool:
        return bool(self.strands(arm_angle)[0].min() > 0 and self.wrap(arm_angle).min() > 0)

    def length(self, arm_angle: ArrayLike) -> Floats:
        """The length of chain l(ψ) from the top of M to the bottom of Q."""
        _, rise, first, second = self.strands(arm_angle)
        return first + second - self.radius * rise + self.drive_radius * (rise + math.pi)


@dataclass(frozen=True, eq=False)
class Linkage:
    """The crank-rocker that swings the deflector, with any drag link. Arrays stand for many linkages on one loop."""

    loop: Loop
    crank: Lengths  # OA
    coupler: Lengths  # AB
    rocker: Lengths  # BC
    bend: Lengths  # γ: from the rocker CB to the arm CD, anticlockwise
    drag: DragLink | None = field(default=None, kw_only=True)  # None if the crank is the input

    @property
    def fourbar(self) -> FourBar:
        return FourBar(self.loop.ground, self.crank, self.coupler, self.rocker, branch=-1)

    def crank_angle(self, angle: ArrayLike) -> Floats:
        return self.drag.crank_angle(angle) if self.drag else floats(angle)

    def arm_angle(self, angle: ArrayLike) -> Floats:
        """The angle ψ of the deflector's arm at the input angle θ."""
        return self.fourbar.rocker_angle(-self.crank_angle(angle)) + self.bend - TURN

    def travel(self, angle: ArrayLike) -> Floats:
        """Δ(θ): how far the working run has moved, up to a constant."""
        return self.loop.length(self.arm_angle(angle)) + self.loop.step * floats(angle) / TURN

    def travel_derivatives(self, angle: ArrayLike) -> tuple[Floats, Floats]:
        """The first and second derivatives of the working run's travel by the input angle θ."""
        motion = self.fourbar.motion(-self.crank_angle(angle))
        rate, rising = self.drag.derivatives(angle) if self.drag else (1.0, 0.0)
        arm_speed = -motion.rocker_speed * rate
        arm_acceleration = motion.rocker_acceleration * rate**2 - motion.rocker_speed * rising
        slope, bending = self.loop.length_derivatives(motion.rocker_angle + self.bend - TURN)
        return self.loop.step / TURN + slope * arm_speed, bending * arm_speed**2 + slope * arm_acceleration

    def acceleration_ratio(self) -> float:
        """The peak of d²Δ/dθ², in steps per rad²."""
        return float(np.abs(self.travel_derivatives(np.linspace(0, TURN, 1441))[1]).max()) / self.loop.step

    def arm_range(self) -> tuple[Floats, Floats]:
        """The arm angle ψ at the folded and at the stretched dead centre."""
        low, high = (
            np.arccos((self.rocker**2 + self.loop.ground**2 - reach**2) / (2 * self.rocker * self.loop.ground))
            for reach in (self.coupler - self.crank, self.coupler + self.crank)
        )
        return floats(low + self.bend - math.pi), floats(high + self.bend - math.pi)

    def load_factor(self) -> Floats:
        """k: the worst ratio of the force in the coupler to the chain's tangential force on the arm."""
        with np.errstate(divide="ignore"):
            return floats(self.loop.arm / (self.rocker * np.sin(self.fourbar.least_transmission_angle())))


@dataclass(frozen=True)
class Dwell:
    """The published measure of a dwell: the longest run of whole degrees that pass the method's dwell test."""

    start: int  # the input angle at which it starts, degrees
    angle: int  # its duration, degrees
    deviation: float  # the movement of the working run summed over it, mm


def published_dwell(linkage: Linkage) -> Dwell:
    steps = np.abs(np.diff(linkage.travel(np.radians(np.arange(721)))))
    moving = np.flatnonzero(steps >= DWELL_TEST * linkage.loop.step)
    longest = int(np.argmax(np.diff(moving)))
    start, end = int(moving[longest]) + 1, int(moving[longest + 1])
    return Dwell(start % 360, end - start, float(steps[start:end].sum()))


def window_angles(dwell: float, resolution: float) -> tuple[Floats, int]:
    """Crank angles that cover a turn and one more window, and the number of them in a window of exactly `dwell`."""
    count = math.ceil(dwell / resolution - 1e-9)
    return np.arange(math.ceil(TURN / dwell * count) + count) * dwell / count, count + 1


def _spreads(travel: Floats, window: int) -> Floats:
    """The peak-to-peak value over `window` samples, for each start."""
    high = low = travel
    covered = 1
    while covered < window:  # Each pass doubles the stretch that an entry stands for.
        step = min(covered, window - covered)
        high, low, covered = np.maximum(high[:-step], high[step:]), np.minimum(low[:-step], low[step:]), covered + step
    return high - low


def periodic(samples: ArrayLike, angle: ArrayLike) -> Floats:
    """Interpolate values that are evenly spaced from angle 0 to a full turn, both included. Without any, the result is 0."""
    values = floats(samples)
    return floats(np.interp(floats(angle) % TURN, np.linspace(0, TURN, len(values)), values) if len(values) else 0.0)


def least_spread(travel: Floats, window: int) -> tuple[float, int]:
    """The least peak-to-peak value over any `window` samples, and where that window starts."""
    spread = _spreads(travel, window)
    return float(spread.min()), int(spread.argmin())


def safest_window(travel: Floats, window: int) -> int:
    """The start of the window with the least peak-to-peak value. Of a row of equal ones, it is the middle one.

    A process that starts a little early or late then still finds the run at rest.
    """
    spread = _spreads(travel, window)
    first = int(spread.argmin())
    return first + (int(np.append(spread[first:] > spread[first], True).argmax()) - 1) // 2


def wander(linkage: Linkage, dwell: float, resolution: float = math.radians(0.1)) -> tuple[float, float]:
    """The least peak-to-peak movement of the working run over `dwell` radians of the input, and the angle where it starts."""
    angles, window = window_angles(dwell, resolution)
    spread, start = least_spread(linkage.travel(angles), window)
    return spread, float(angles[start])
