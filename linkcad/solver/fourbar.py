"""Closed-form kinematics of the four-bar linkage.

The crank pivot O is the origin and the rocker pivot C is at (ground, 0). The crank pin is A and the rocker pin B.
Angles run anticlockwise from +x. Lengths may be arrays, which broadcast against the crank angles.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from linkcad.solver.arrays import Floats, Points, cross, dot, floats, unit

Lengths = float | Floats
_CHUNK = 8192


def _pins(
    ground: Lengths, crank: Lengths, coupler: Lengths, rocker: Lengths, angle: Floats, branch: int
) -> tuple[Points, Points]:
    crank_pin = crank * unit(angle)
    diagonal = ground - crank_pin
    with np.errstate(invalid="ignore", divide="ignore"):
        inverse = 1 / (diagonal.real**2 + diagonal.imag**2)
        along = 0.5 + (coupler**2 - rocker**2) / 2 * inverse
        # A hair is added, so that rounding does not put a linkage at its limit out of reach.
        across = np.sqrt(coupler**2 * inverse - along**2 + 1e-14)
        share = np.empty(np.shape(across), dtype=complex)
        share.real, share.imag = along, branch * across
        return crank_pin, crank_pin + diagonal * share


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
        sizes = self.ground, self.crank, self.coupler, self.rocker, floats(angle)
        if np.broadcast(*sizes).size <= _CHUNK:
            return _pins(*sizes, self.branch)
        # In pieces that stay in the processor's cache, which is about twice as fast.
        flags: Any = [["readonly"]] * 5 + [["writeonly", "allocate"]] * 2
        pieces = np.nditer(
            [*sizes, None, None], ["external_loop", "buffered"], flags, [float] * 5 + [complex] * 2, buffersize=_CHUNK
        )
        with pieces:
            for *piece, crank_pin, rocker_pin in pieces:
                ground, crank, coupler, rocker = (
                    part if np.ndim(size) else size for part, size in zip(piece, sizes[:4], strict=False)
                )
                crank_pin[...], rocker_pin[...] = _pins(ground, crank, coupler, rocker, piece[4], self.branch)
            return pieces.operands[5], pieces.operands[6]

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
