"""The base circle of a cam: the least that meets the limits, and the refusal of one that cannot be cut."""

import math
from dataclasses import dataclass

import numpy as np

from linkcad.errors import DesignError
from linkcad.solver.arrays import floats, round_up
from linkcad.solver.cam.follower import (
    Lift,
    Slide,
    Swing,
    greatest_pressure_angle,
    lift_from_points,
    opening,
    pitch_curve,
    swing_onto_axis,
)
from linkcad.solver.pitch_curve import greatest_between
from linkcad.spec.cam import CamSpec

FLAT_MARGIN = 0.2  # least radius of curvature under a flat face, in base radii


def _usual_pivot(spec: CamSpec, nearest: float, farthest: float, roller_radius: float) -> float:
    """The arm lies tangent at mid-stroke, unless its shaft would then stand in the cam's way."""
    rim = farthest + (1.6 if spec.style == "groove" else -1) * roller_radius
    return round(max(math.hypot(spec.arm_length or 0, (nearest + farthest) / 2), rim + 0.2 * farthest + 8), 1)


@dataclass(frozen=True, eq=False)
class Sizing:
    """A motion and a follower, to be tried on different base circles. A flat face has no roller radius."""

    spec: CamSpec
    lift: Lift
    roller_radius: float
    pressure_limit: float

    def path(self, base_radius: float) -> Slide | Swing | None:
        """None if the follower cannot reach this cam."""
        prime, length = base_radius + self.roller_radius, self.spec.arm_length
        if length is None:
            offset = self.spec.offset
            return Slide(complex(math.sqrt(prime**2 - offset**2), offset)) if prime > abs(offset) else None
        distance = self.spec.pivot_distance or _usual_pivot(
            self.spec, prime, prime + length * self.lift.stroke, self.roller_radius
        )
        lowest = float(opening(distance, length, prime))
        if not lowest + self.lift.stroke < math.pi:
            return None
        return swing_onto_axis(distance, length, lowest, float(self.lift.at(np.zeros(1), 0)[0]))

    def least_curvature_radius(self, path: Slide | Swing) -> float:
        """Of the pitch curve; for a flat face, of the cam's surface."""
        if self.spec.follower == "flat":
            return -greatest_between(
                lambda a: -path.point(self.lift.at(a, 0)).real - self.lift.at(a, 2), self.lift.joints
            )
        return pitch_curve(self.lift, path).least_radius(both_ways=self.spec.style == "groove")

    def meets_limits(self, base_radius: float) -> bool:
        if (path := self.path(base_radius)) is None:
            return False
        if self.spec.follower == "flat":
            return self.least_curvature_radius(path) >= FLAT_MARGIN * base_radius
        return (
            greatest_pressure_angle(self.lift, path) <= self.pressure_limit
            and self.least_curvature_radius(path) >= self.spec.min_curvature_ratio * self.roller_radius
        )

    def least_base_radius(self, floor: float) -> float:
        """To a hundredth of a millimetre, and no less than `floor`."""
        trials = floor * 1.15 ** np.arange(48)
        first = next((n for n, radius in enumerate(trials) if self.meets_limits(radius)), None)
        if first is None:
            paths = filter(None, map(self.path, trials))
            best = min((greatest_pressure_angle(self.lift, path) for path in paths), default=90)
            advice = f"Use max_pressure_angle = {math.ceil(best) + 1}, or" if self.pressure_limit < best < 60 else "Use"
            raise DesignError(
                f"base_radius: none meets the limits of pressure angle and curvature. {advice} longer segments or "
                f"less lift{', and leave pivot_distance out' * bool(self.spec.pivot_distance)}."
            )
        low, high = trials[max(first - 1, 0)], trials[first]
        while high - low > 0.002:
            middle = (low + high) / 2
            low, high = (low, middle) if self.meets_limits(middle) else (middle, high)
        return round_up(float(high), 0.01)


def from_radius_vectors(spec: CamSpec) -> tuple[Lift, Slide | Swing]:
    """The table is the pitch curve in polar form. Each row becomes a cam angle and a position of the follower."""
    degrees, radii = floats(spec.radius_vectors or ()).T
    polar, length = np.radians(degrees), spec.arm_length
    if np.ptp(radii) < 0.01:
        raise DesignError("radius_vectors: all radii are the same, so the follower would not move. Check the table.")
    if length is None:
        if abs(spec.offset) >= radii.min():
            raise DesignError(
                f"offset = {spec.offset:g}: the follower misses the cam. Keep it under {radii.min() / 2:g}."
            )
        positions = np.sqrt(radii**2 - spec.offset**2)
        angles = polar - np.arctan2(spec.offset, positions)
    else:
        distance = spec.pivot_distance or _usual_pivot(
            spec, radii.min(), radii.max(), (spec.roller_diameter or radii.min() / 2) / 2
        )
        positions = opening(distance, length, radii)
        if not np.isfinite(positions).all():
            raise DesignError(
                f"arm_length, pivot_distance: the arm cannot reach radii from {radii.min():g} to {radii.max():g}. "
                f"Use arm_length = {2 * radii.max():.0f}, and leave pivot_distance out."
            )
        at_zero, lowest = lift_from_points(polar, positions)
        first = lowest + float(at_zero.at(np.zeros(1), 0)[0])
        swing = swing_onto_axis(distance, length, 0, first)
        angles = polar - np.angle(swing.point(positions))
    if (np.diff([*angles, angles[0] + math.tau]) <= 0).any():
        raise DesignError("radius_vectors: the curve is too steep for this follower. Use a sliding one with no offset.")
    lift, lowest = lift_from_points(angles, positions)
    if length is None:
        return lift, Slide(complex(lowest, spec.offset))
    return lift, Swing(swing.pivot, swing.arm * complex(math.cos(lowest), math.sin(lowest)))
