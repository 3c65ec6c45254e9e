"""Kinematics and forces. The carrier angle α is counted from the middle of a dwell, and lengths in pitch radii."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linkcad.solver.arrays import Floats, Points, bisect, floats, peak, unit
from linkcad.standards.gears import PRESSURE_ANGLE


def ratio_for_dwell(stops: int, dwell: float) -> float:
    """The k at which the link is back at its rest position half a dwell from the middle."""
    return (stops - 1) * math.sin(dwell / 2) / math.sin((stops - 1) * dwell / 2)


@dataclass(frozen=True)
class Hypocycloid:
    stops: int
    ratio: float

    def pin(self, angle: ArrayLike) -> Points:
        return np.asarray((self.stops - 1) * unit(angle) + self.ratio * unit((1 - self.stops) * floats(angle)))

    def link(self, angle: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """The slotted link's angle φ, unwrapped, and its derivatives by α."""
        arm = self.ratio * unit(-self.stops * floats(angle))
        share = arm / (self.stops - 1 + arm)
        return (
            floats(floats(angle) + np.angle(self.stops - 1 + arm)),
            floats(1 - self.stops * share.real),
            floats(-(self.stops**2) * (share * (1 - share)).imag),
        )

    @property
    def dwell_angle(self) -> float:
        if self.ratio <= 1:
            return 0.0
        return 2 * float(bisect(lambda angle: self.link(angle)[0], 1e-9, math.pi / self.stops))

    @property
    def dwell_swing(self) -> float:
        return max(0.0, peak(lambda angle: -self.link(angle)[0], 0, math.pi / self.stops, 361)[1])

    def mesh_factor(self, angle: ArrayLike) -> Floats:
        """The tangential force in the mesh, per unit of output torque over pitch radius."""
        turn = (self.stops - 1) * floats(angle) + self.link(angle)[0]
        return floats(self.ratio * np.cos(turn) / np.abs(self.pin(angle)))


@dataclass(frozen=True, eq=False)
class Forces:
    """In newtons. `block` is P, on the link; `mesh` is Q. The vectors act on the planet, in the carrier's axes."""

    block: Floats
    mesh: Floats
    at_pin: Points
    at_gear: Points

    @property
    def bearing(self) -> Points:
        return self.at_pin + self.at_gear


def forces(path: Hypocycloid, angle: Floats, torque: Floats, radius: float, centrifugal: float) -> Forces:
    """For an output `torque` in N·m and a pitch `radius` in mm. The mesh also pushes the planet inward."""
    per_radius = 1000 * torque / radius
    block, mesh = per_radius / np.abs(path.pin(angle)), per_radius * path.mesh_factor(angle)
    at_gear = 1j * mesh - np.abs(mesh) * math.tan(PRESSURE_ANGLE) + centrifugal
    return Forces(block, mesh, np.asarray(-1j * block * unit(path.link(angle)[0] - angle)), np.asarray(at_gear))
