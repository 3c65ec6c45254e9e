"""Involute spur gears, external and internal: sizes, measurements and interference."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from linkcad.solver.arrays import bisect
from linkcad.standards.gears import ADDENDUM, DEDENDUM, LEWIS_FACTORS, PRESSURE_ANGLE

LEAST_LAND = 0.2  # the least tooth thickness at the tip, in modules
PIN_PROUD = 0.1  # how far a measuring pin stands out of its gap, in modules, so that the gauge clears the tips
_PIN_SIZES = (1.65, 1.7, 1.75, 1.8, 1.9, 2.0, 2.1, 2.25, 2.5)  # in modules


def involute(angle: float) -> float:
    return math.tan(angle) - angle


@dataclass(frozen=True)
class Gear:
    """An external or internal involute spur gear. Lengths are in mm."""

    module: float
    teeth: int
    shift: float = 0.0  # profile shift in modules; positive moves the teeth outward on either kind of gear
    thinning: float = 0.0  # taken off each tooth's thickness at the pitch circle, for backlash
    internal: bool = False

    @property
    def pitch_radius(self) -> float:
        return self.module * self.teeth / 2

    @property
    def base_radius(self) -> float:
        return self.pitch_radius * math.cos(PRESSURE_ANGLE)

    @property
    def tip_radius(self) -> float:
        return self.pitch_radius + self.module * (self.shift + (-ADDENDUM if self.internal else ADDENDUM))

    @property
    def root_radius(self) -> float:
        return self.pitch_radius + self.module * (self.shift + (DEDENDUM if self.internal else -DEDENDUM))

    @property
    def base_half_angle(self) -> float:
        """Half the angle that a tooth, or an internal gear's gap, spans at the base circle."""
        width = self.module * (math.pi / 2 + 2 * self.shift * math.tan(PRESSURE_ANGLE))
        return (width + (self.thinning if self.internal else -self.thinning)) / (2 * self.pitch_radius) + involute(
            PRESSURE_ANGLE
        )

    @property
    def tip_pressure_angle(self) -> float:
        return math.acos(min(1, self.base_radius / self.tip_radius))

    @property
    def land(self) -> float:
        """The tooth thickness at the tip circle of an external gear."""
        return 2 * self.tip_radius * (self.base_half_angle - involute(self.tip_pressure_angle))

    @property
    def least_shift(self) -> float:
        """The profile shift below which a rack cutter undercuts an external gear."""
        return ADDENDUM - self.teeth * math.sin(PRESSURE_ANGLE) ** 2 / 2

    @property
    def span_teeth(self) -> int:
        """The number of teeth for the span measurement, so that the anvils touch near the middle of the flanks."""
        middle = math.acos(min(1, self.base_radius / (self.pitch_radius + self.shift * self.module)))
        return max(2, math.floor(self.teeth / math.pi * (math.tan(middle) - self.base_half_angle) + 1.5 - 1e-9))

    @property
    def span(self) -> float:
        """The span measurement (base tangent length) over `span_teeth` teeth."""
        return 2 * self.base_radius * (self.base_half_angle + math.pi * (self.span_teeth - 1) / self.teeth)

    @property
    def span_contact(self) -> float:
        """The distance from the axis at which the anvils touch the flanks in the span measurement."""
        return math.hypot(self.base_radius, self.span / 2)

    def pin_pressure_angle(self, pin: float) -> float:
        """The pressure angle at the centre of a pin of this diameter in a gap of an internal gear."""
        wanted = self.base_half_angle - pin / (2 * self.base_radius)
        return float(bisect(lambda angle: np.tan(angle) - angle - wanted, 0, 1.2))

    def pin_circle(self, pin: float) -> float:
        """The distance from the axis to the centre of a pin of this diameter in a gap of an internal gear."""
        return self.base_radius / math.cos(self.pin_pressure_angle(pin))

    @cached_property
    def measuring_pin(self) -> float:
        """The diameter of the pins for the measurement between pins: the least that stands proud of the tips."""
        pins = [round(share * self.module, 2) for share in _PIN_SIZES]
        highest = self.tip_radius - PIN_PROUD * self.module
        return next((pin for pin in pins if self.pin_circle(pin) - pin / 2 <= highest), pins[-1])

    @property
    def across_gaps(self) -> float:
        """The distance between the two most nearly opposite gaps, as a share of the diameter on which they lie."""
        return math.cos(math.pi / 2 / self.teeth) if self.teeth % 2 else 1.0

    @property
    def between_pins(self) -> float:
        """The measurement between two pins in opposite gaps of an internal gear."""
        return 2 * self.pin_circle(self.measuring_pin) * self.across_gaps - self.measuring_pin

    @property
    def lewis_factor(self) -> float:
        """The Lewis form factor, interpolated in the table and extrapolated linearly below 12 teeth."""
        listed = float(np.interp(self.teeth, list(LEWIS_FACTORS), list(LEWIS_FACTORS.values())))
        return listed - 0.016 * max(0, 12 - self.teeth)


@dataclass(frozen=True)
class InternalMesh:
    """A pinion in a ring with the same shift, so that they roll on their pitch circles."""

    pinion: Gear
    ring: Gear

    @property
    def distance(self) -> float:
        """The centre distance, in mm."""
        return self.ring.pitch_radius - self.pinion.pitch_radius

    @property
    def contact_ratio(self) -> float:
        pinion, ring = (gear.base_radius * math.tan(gear.tip_pressure_angle) for gear in (self.pinion, self.ring))
        path = pinion - ring + self.distance * math.sin(PRESSURE_ANGLE)
        return path / (math.pi * self.pinion.module * math.cos(PRESSURE_ANGLE))

    def interference(self, called: str = "pinion") -> str | None:
        """The reason why these gears cannot run together, with the inner one so `called`; None if they can."""
        pinion, ring, distance = self.pinion, self.ring, self.distance
        ratio, working = pinion.teeth / ring.teeth, involute(PRESSURE_ANGLE)
        if pinion.shift < pinion.least_shift - 1e-9:
            return f"the {called} is undercut"
        if pinion.land < LEAST_LAND * pinion.module:
            return f"the {called}'s teeth come to a point"
        if ring.tip_radius < ring.base_radius:
            return "the ring's tips lie inside its base circle"
        if ratio < 1 - math.tan(ring.tip_pressure_angle) / math.tan(PRESSURE_ANGLE):
            return f"the ring's tips dig into the {called}'s flanks (involute interference)"
        squares = ring.tip_radius**2 - pinion.tip_radius**2
        first = (
            math.acos((squares - distance**2) / (2 * distance * pinion.tip_radius))
            + involute(pinion.tip_pressure_angle)
            - working
        )
        second = math.acos((squares + distance**2) / (2 * distance * ring.tip_radius))
        if first * ratio + working - involute(ring.tip_pressure_angle) < second:
            return "the tips strike each other as they leave the mesh (trochoid interference)"
        return "the contact ratio is below 1.1" if self.contact_ratio < 1.1 else None

    @property
    def radial_assembly_margin(self) -> float:
        """The margin against trimming interference, in radians.

        If it is negative, the pinion can only be inserted axially.
        """
        angles = self.pinion.tip_pressure_angle, self.ring.tip_pressure_angle
        ratio, cosines = self.ring.teeth / self.pinion.teeth, (math.cos(angles[0]) / math.cos(angles[1])) ** 2
        first = math.asin(math.sqrt(min(1, max(0, 1 - cosines) / (1 - ratio**-2))))
        second = math.asin(math.sqrt(min(1, max(0, 1 / cosines - 1) / (ratio**2 - 1))))
        working = involute(PRESSURE_ANGLE)
        return first + involute(angles[0]) - working - ratio * (second + involute(angles[1]) - working)
