"""The whole chain as rigid links on polygonal sprockets.

The chain runs clockwise, and its rollers are numbered in that direction. A taut span is a whole number of pitches
between two seated rollers, which fixes each sprocket's angle from that of the next one downstream.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from linkcad.kinds.conveyor.solver.loop import least_spread, window_angles
from linkcad.solver.arrays import TURN, Floats, Points, dot, floats, unit, wrap

EACH_DEGREE = np.linspace(0, TURN, 361)
_CLOSING_STEPS = 6  # of Newton's method, for the place of a take-up whose return run slopes


@dataclass(frozen=True, eq=False)
class Wheel:
    """A sprocket as a polygon that carries the chain's numbered rollers."""

    centre: Points
    teeth: int
    radius: float
    sense: int  # 1 if the chain wraps it clockwise, −1 if anticlockwise
    angle: Floats  # where roller 0 would sit on it, unwrapped

    def roller(self, number: ArrayLike) -> Points:
        """The centre of the roller with this number, if it were seated on the sprocket."""
        return self.centre + self.radius * unit(self.angle - self.sense * floats(number) * TURN / self.teeth)

    def number_at(self, heading: Floats) -> Floats:
        """The roller number, possibly fractional, at which the chain on this sprocket runs in the direction `heading`."""
        return floats((self.sense * (self.angle - heading) - math.pi / 2) * self.teeth / TURN)


@dataclass(frozen=True, eq=False)
class Span:
    """A straight, taut length of chain from one sprocket to the next."""

    wheel: Wheel  # the sprocket that the span leaves
    first: Floats  # the number of the last roller seated on that sprocket
    last: Floats  # the number of the first roller seated on the next sprocket


def _upstream(wheel: Wheel, of: Wheel, heading: float, pitch: float) -> Span:
    """Turn `wheel` until the span to `of`, which has about this heading, is taut."""
    between = of.centre - wheel.centre
    step = of.sense * of.radius - wheel.sense * wheel.radius
    direction = heading + wrap(np.angle(between) + np.arcsin(step / np.abs(between)) - heading)
    number = of.number_at(direction) - np.sqrt(np.abs(between) ** 2 - step**2) / pitch
    wheel = replace(wheel, angle=direction + wheel.sense * (math.pi / 2 + number * TURN / wheel.teeth))
    for _ in range(4):
        first, last = np.round(wheel.number_at(direction)), np.round(of.number_at(direction))
        start = wheel.roller(first)
        span = of.roller(last) - start
        lever = dot(span / np.abs(span), 1j * (start - wheel.centre))
        wheel = replace(wheel, angle=wheel.angle + (np.abs(span) - (last - first) * pitch) / lever)
        direction = heading + wrap(np.angle(span) - heading)
    return Span(wheel, first, last)


@dataclass(frozen=True, kw_only=True)
class Timing:
    """The setting of the drive sprocket that determines how the chordal ripples combine, in pitches."""

    phase: float  # of the drive against the input
    span: float  # by which the distance from the drive to the tail exceeds a whole number of pitches


@dataclass(frozen=True, eq=False, kw_only=True)
class Circuit(ABC):
    """A conveyor's closed chain of rigid links, with the positions of its sprockets."""

    step: float  # the chain's advance in a turn of the input, mm
    pitch: float  # of the new chain
    teeth: int  # of the sprocket at the end of the working run
    drive_teeth: int
    head: complex  # the axis of the sprocket at the start of the working run
    run_end: complex  # the axis of the sprocket at its end
    links: int = 0
    phase: float = 0.0  # of the drive against the input, in pitches
    wear: float = 0.0  # the chain's elongation over its length; its rollers ride higher on the teeth by as much

    @property
    @abstractmethod
    def drive(self) -> complex:
        """The axis of the drive."""

    @property
    @abstractmethod
    def take_up_height(self) -> float:
        """The y of the take-up's axis."""

    @abstractmethod
    def _taut(self, angle: Floats, drive: Wheel) -> dict[str, Span]:
        """The spans from the drive upstream to the working run, each under the name of the sprocket that it leaves."""

    @abstractmethod
    def links_needed(self, angle: ArrayLike, take_up: float) -> Floats:
        """The number of links, possibly fractional, that closes the chain with the take-up at this x."""

    @abstractmethod
    def spans(self, angle: ArrayLike) -> dict[str, Span]:
        """All spans in order upstream from the drive, each under the name of the sprocket that it leaves."""

    @property
    def drive_radius(self) -> float:
        return self.radius_of(self.drive_teeth)

    @property
    def ratio(self) -> float:
        """Turns of the input for one turn of the drive."""
        return self.drive_teeth * self.pitch / self.step

    @property
    def worn_pitch(self) -> float:
        return self.pitch * (1 + self.wear)

    def radius_of(self, teeth: int) -> float:
        """The pitch radius of a sprocket with so many teeth."""
        return self.pitch / (2 * math.sin(math.pi / teeth))

    def _wheel(self, centre: ArrayLike, sense: int = 1, teeth: int = 0) -> Wheel:
        radius = self.radius_of(teeth or self.teeth) * (1 + self.wear)
        return Wheel(np.asarray(centre, dtype=complex), teeth or self.teeth, radius, sense, np.zeros(1))

    def drive_turn(self, angle: Floats) -> Floats:
        """The clockwise turn of the drive at input angles."""
        return angle / self.ratio

    def _wheel_at_run_end(self, spans: dict[str, Span], drive: Wheel) -> Wheel:
        return spans["first_support"].wheel

    def _drive(self, angle: Floats, phase: ArrayLike) -> Wheel:
        turned = floats(phase) * TURN / self.drive_teeth - self.drive_turn(angle)
        return replace(self._wheel(self.drive, teeth=self.drive_teeth), angle=floats(turned))

    def _tautened(self, downstream: Wheel, *wheels: tuple[str, Wheel, float]) -> dict[str, Span]:
        """Turn each named wheel in turn until its span, of about the given heading, is taut."""
        spans = {}
        for name, wheel, heading in wheels:
            spans[name] = _upstream(wheel, downstream, heading, self.worn_pitch)
            downstream = spans[name].wheel
        return spans

    def _links_round(self, drive: Wheel, once_round: Span) -> Floats:
        """The number of links between the drive and the same wheel as the taut spans have turned it, a circuit upstream."""
        return (drive.angle + TURN - once_round.wheel.angle) * self.drive_teeth / TURN

    def rollers(self, angle: ArrayLike) -> Points:
        """Every roller's centre, in order along the chain: one row for each input angle, and one column for each roller."""
        spans = list(self.spans(floats(angle)[:, None]).values())[::-1]
        number = spans[0].first + (np.arange(self.links) - spans[0].first) % self.links
        centres = np.zeros(number.shape, dtype=complex)
        once_round = replace(spans[0].wheel, angle=spans[0].wheel.angle + self.links * TURN / self.drive_teeth)
        for span, following in zip(spans, [*(span.wheel for span in spans[1:]), once_round], strict=True):
            start, end = span.wheel.roller(span.first), following.roller(span.last)
            straight = start + (end - start) * (number - span.first) / (span.last - span.first)
            centres = np.where(
                number >= span.last, following.roller(number), np.where(number >= span.first, straight, centres)
            )
        return centres

    def travel(self, angle: Floats, phase: ArrayLike) -> Floats:
        """The x at which roller 0 would be if the working run reached that far, in mm. Roller n is n pitches further on."""
        drive = self._drive(angle, phase)
        spans = self._taut(angle, drive)
        seated = list(spans.values())[-1].last
        return floats(self._wheel_at_run_end(spans, drive).roller(seated).real - seated * self.worn_pitch)

    def wander_by_phase(self, dwell: float, phases: Floats, resolution: float) -> Floats:
        """The least peak-to-peak movement of the working run over a dwell, for each phase of the drive."""
        angles, window = window_angles(dwell, resolution)
        return floats([least_spread(row, window)[0] for row in self.travel(angles, phases[:, None])])


@dataclass(frozen=True, eq=False, kw_only=True)
class ConvexCircuit(Circuit):
    """A chain that bends one way only. Its take-up is the `head`, and moves from there along x."""

    take_up_teeth: int

    @property
    def take_up_height(self) -> float:
        return self.head.imag

    @property
    def take_up_radius(self) -> float:
        return self.radius_of(self.take_up_teeth)

    @property
    def mean_drive_radius(self) -> float:
        """The radius of a round wheel that draws as much chain in a turn as the drive."""
        return self.drive_teeth * self.pitch / TURN

    def return_run(self, take_up: ArrayLike) -> tuple[Floats, Floats]:
        """The heading and the length of the return run, with the take-up at this x. A level one heads at −π."""
        between = floats(take_up) + 1j * self.take_up_height - self.drive
        step = self.take_up_radius - self.mean_drive_radius
        length = np.sqrt(np.abs(between) ** 2 - step**2)
        return floats(np.angle(-between) - math.pi + np.arctan2(step, length)), floats(length)

    def _slack(self, support: Wheel, drive: Wheel, take_up: Floats) -> tuple[dict[str, Span], Floats]:
        """The working and the return run, and the number of links that a take-up at this x needs."""
        wheel = self._wheel(take_up + 1j * self.take_up_height, teeth=self.take_up_teeth)
        spans = self._tautened(support, ("take_up", wheel, 0), ("drive", drive, math.pi))
        return spans, self._links_round(drive, spans["drive"])

    def links_needed(self, angle: ArrayLike, take_up: float) -> Floats:
        drive = self._drive(floats(angle), self.phase)
        return self._slack(self._wheel_at_run_end(self._taut(floats(angle), drive), drive), drive, floats(take_up))[1]

    def spans(self, angle: ArrayLike) -> dict[str, Span]:
        drive = self._drive(floats(angle), self.phase)
        spans, take_up = self._taut(floats(angle), drive), floats(self.head.real)
        for _ in range(_CLOSING_STEPS):
            slack, needed = self._slack(self._wheel_at_run_end(spans, drive), drive, take_up)
            returning = slack["take_up"].wheel.roller(slack["drive"].last) - slack["drive"].wheel.roller(
                slack["drive"].first
            )
            take_up = take_up - (self.links - needed) * self.pitch / (1 - returning.real / np.abs(returning))
        return spans | slack

    def closed(self, multiple: int) -> Self:
        """The circuit with the fewest links, even and divisible by `multiple`, that keep the take-up behind `head`."""
        period, needed = math.lcm(2, multiple), float(self.links_needed(EACH_DEGREE, self.head.real).max())
        return replace(self, links=period * math.ceil(needed / period))
