"""Closed-form kinematics of the four-bar linkage.

The crank pivot O is the origin and the rocker pivot C is at (ground, 0). The crank pin is A and the rocker pin B.
Angles run anticlockwise from +x. Lengths may be arrays, which broadcast against the crank angles.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linkcad.solver.arrays import Floats, Points, cross, dot, floats, unit

Lengths = float | Floats


@dataclass(frozen=True, eq=False)
class FourBarMotion:
    """Angles, and their first and second derivatives by the crank angle."""

    crank_pin: Points
    rocker_pin: Points
    coupler_angle: Floats
    rocker_angle: Floats
    coupler_speed: Floats
    rocker_speed: Floats
    coupler_acceleration: Floats
    rocker_acceleration: Floats


@dataclass(frozen=True, eq=False)
class FourBar:
    """On `branch` 1 the rocker pin lies to the left of the line from A to C; on −1, to its right."""

    ground: Lengths
    crank: Lengths
    coupler: Lengths
    rocker: Lengths
    branch: int = 1

    def pins(self, angle: ArrayLike) -> tuple[Points, Points]:
        """A and B. Where the links cannot reach, B is not a number."""
        crank_pin = self.crank * unit(angle)
        diagonal = self.ground - crank_pin
        square = diagonal.real**2 + diagonal.imag**2
        with np.errstate(invalid="ignore", divide="ignore"):
            along = 0.5 + (self.coupler**2 - self.rocker**2) / (2 * square)
            height = self.coupler**2 / square - along**2
            across = self.branch * np.sqrt(np.where((height < 0) & (height > -1e-12), 0, height))
            return crank_pin, crank_pin + diagonal * (along + 1j * across)

    def rocker_angle(self, angle: ArrayLike) -> Floats:
        """From 0 to 2π, so continuous for a rocker that never points along +x."""
        return floats(np.angle(self.ground - self.pins(angle)[1]) + math.pi)

    def motion(self, angle: ArrayLike) -> FourBarMotion:
        crank_pin, rocker_pin = self.pins(angle)
        coupler, rocker = rocker_pin - crank_pin, rocker_pin - self.ground
        with np.errstate(invalid="ignore", divide="ignore"):
            area = cross(coupler, rocker)
            coupler_speed, rocker_speed = cross(rocker, crank_pin) / area, cross(coupler, crank_pin) / area
            inward = crank_pin + coupler * coupler_speed**2 - rocker * rocker_speed**2
            return FourBarMotion(
                crank_pin,
                rocker_pin,
                floats(np.angle(coupler)),
                floats(np.angle(-rocker) + math.pi),
                coupler_speed,
                rocker_speed,
                dot(inward, rocker) / area,
                dot(inward, coupler) / area,
            )

    def transmission_angle(self, angle: ArrayLike) -> Floats:
        """The angle μ between coupler and rocker, from 0 to π."""
        diagonal = self.ground**2 + self.crank**2 - 2 * self.ground * self.crank * np.cos(floats(angle))
        cosine = (self.coupler**2 + self.rocker**2 - diagonal) / (2 * self.coupler * self.rocker)
        return floats(np.arccos(np.clip(cosine, -1, 1)))

    def least_transmission_angle(self) -> Floats:
        """The least of μ and π − μ over a full turn; 0 if the crank cannot make one."""
        return np.minimum(self.transmission_angle(0.0), math.pi - self.transmission_angle(math.pi))

    def coupler_range(self) -> tuple[float, float]:
        """The coupler lengths between which the crank turns fully, the other links being as they are."""
        near, far, rocker = abs(float(self.ground - self.crank)), float(self.ground + self.crank), float(self.rocker)
        return max(far - rocker, rocker - near), rocker + near
