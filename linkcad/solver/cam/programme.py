"""From a cam's spec to its motion, and to the least base circle that meets the limits."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from linkcad.errors import DesignError
from linkcad.solver.arrays import Floats, floats, round_up, unit
from linkcad.solver.cam.follower import (
    Lift,
    Slide,
    Swing,
    greatest_pressure_angle,
    lift_from_points,
    lift_from_segments,
    opening,
    pitch_curve,
    swing_onto_axis,
)
from linkcad.solver.motion import Motion, Touch
from linkcad.solver.pitch_curve import greatest_between
from linkcad.spec.cam import CamSpec

FLAT_MARGIN = 0.2  # least radius of curvature under a flat face, in base radii
SLIDE_PRESSURE_ANGLE = 30.0  # degrees; more makes a bar bind in its guide
SWING_PRESSURE_ANGLE = 35.0  # an arm's pivot has less friction than a guide


@dataclass(frozen=True, eq=False)
class Programme:
    """What the follower must do. A table of radius vectors also fixes its `path`, and so the size of the cam."""

    spec: CamSpec
    lift: Lift
    path: Slide | Swing | None

    @property
    def travel(self) -> float:
        """Of the roller, in mm."""
        return self.lift.stroke * (self.spec.arm_length or 1)

    @property
    def pressure_limit(self) -> float:
        return self.spec.max_pressure_angle or (SWING_PRESSURE_ANGLE if self.spec.arm_length else SLIDE_PRESSURE_ANGLE)


def solve_cam(spec: CamSpec) -> Programme:
    if spec.segment:
        return Programme(spec, lift_from_segments(spec.segment, math.pi / 180 if spec.arm_length else 1), None)
    return Programme(spec, *_from_radius_vectors(spec))


def usual_pivot(spec: CamSpec, nearest: float, farthest: float, roller_radius: float) -> float:
    """The arm lies tangent at mid-stroke, unless its shaft would then stand in the cam's way."""
    rim = farthest + 1.6 * roller_radius if spec.style == "groove" else farthest - roller_radius
    room_for_shaft = 0.2 * farthest + 8
    return round(max(math.hypot(spec.arm_length or 0, (nearest + farthest) / 2), rim + room_for_shaft), 1)


@dataclass(frozen=True)
class Follower:
    """A programme and a roller, to be tried on different base circles. A flat face has no roller radius."""

    programme: Programme
    roller_radius: float

    def pivot_distance(self, base_radius: float) -> float:
        spec, prime = self.programme.spec, base_radius + self.roller_radius
        return spec.pivot_distance or usual_pivot(spec, prime, prime + self.programme.travel, self.roller_radius)

    def path(self, base_radius: float, pivot_distance: float | None = None) -> Slide | Swing | None:
        """None if the follower cannot reach this cam."""
        spec, lift, prime = self.programme.spec, self.programme.lift, base_radius + self.roller_radius
        if spec.arm_length is None:
            if prime <= abs(spec.offset):
                return None
            return Slide(complex(math.sqrt(prime**2 - spec.offset**2), spec.offset))
        distance = pivot_distance or self.pivot_distance(base_radius)
        lowest = float(opening(distance, spec.arm_length, prime))
        if not lowest + lift.stroke < math.pi:
            return None
        return swing_onto_axis(distance, spec.arm_length, lowest, float(lift.at(np.zeros(1), 0)[0]))

    def least_curvature_radius(self, path: Slide | Swing) -> float:
        """Of the pitch curve; for a flat face, of the cam's surface, which is Rb + y + y″."""
        lift = self.programme.lift
        if not self.roller_radius:
            return -greatest_between(lambda a: -path.point(lift.at(a, 0)).real - lift.at(a, 2), lift.joints)
        pitch = pitch_curve(lift, path)
        return pitch.least_radius if self.programme.spec.style == "groove" else pitch.least_convex_radius

    def wanted_curvature_radius(self, base_radius: float) -> float:
        return self.programme.spec.min_curvature_ratio * self.roller_radius or FLAT_MARGIN * base_radius

    def meets_limits(self, base_radius: float) -> bool:
        if (path := self.path(base_radius)) is None:
            return False
        if self.roller_radius and greatest_pressure_angle(self.programme.lift, path) > self.programme.pressure_limit:
            return False
        return self.least_curvature_radius(path) >= self.wanted_curvature_radius(base_radius)


@lru_cache(maxsize=64)
def least_base_radius(follower: Follower, floor: float) -> float | None:
    """To a hundredth of a millimetre, and no less than `floor`. None if no base circle meets the limits."""
    trials = floor * 1.15 ** np.arange(48)
    first = next((n for n, radius in enumerate(trials) if follower.meets_limits(radius)), None)
    if first is None:
        return None
    low, high = trials[max(first - 1, 0)], trials[first]
    while high - low > 0.002:
        middle = (low + high) / 2
        low, high = (low, middle) if follower.meets_limits(middle) else (middle, high)
    return round_up(float(high), 0.01)


def best_pressure_angle(follower: Follower, floor: float) -> float:
    """The least, in degrees, that any base circle gives."""
    paths = filter(None, map(follower.path, floor * 1.15 ** np.arange(48)))
    return min((greatest_pressure_angle(follower.programme.lift, path) for path in paths), default=90)


@lru_cache(maxsize=64)
def cam_motion(lift: Lift, path: Slide | Swing, *, flat: bool) -> Motion:
    """The follower's origin is an arm's pivot, a bar's roller or the middle of a flat face."""
    pitch = pitch_curve(lift, path)

    def poses(angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
        position = lift.at(angle, 0)
        if isinstance(path, Swing):
            return {"cam": (0j, -angle), "follower": (path.pivot, np.angle(path.arm) + position)}
        return {"cam": (0j, -angle), "follower": (path.point(position), 0.0)}

    def touches(angle: Floats) -> dict[str, Touch]:
        centre, speed, acceleration = pitch.follower(angle)
        if flat:
            return {"cam": Touch(point=centre + 1j * speed, normal=1, curvature=1 / (centre + acceleration).real)}
        outward = unit(np.angle(centre - 1j * speed))
        return {"cam": Touch(point=centre, normal=outward, curvature=pitch.curvature(angle))}

    return Motion(poses=poses, touches=touches)


def _from_radius_vectors(spec: CamSpec) -> tuple[Lift, Slide | Swing]:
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
        distance = spec.pivot_distance or usual_pivot(
            spec, radii.min(), radii.max(), (spec.roller_diameter or radii.min() / 2) / 2
        )
        positions = opening(distance, length, radii)
        if not np.isfinite(positions).all():
            raise DesignError(
                f"arm_length, pivot_distance: the arm cannot reach radii from {radii.min():g} to {radii.max():g}. "
                "Use a longer arm, and leave pivot_distance out.",
                hints=[{"arm_length": round(2 * radii.max()), "pivot_distance": None}],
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
