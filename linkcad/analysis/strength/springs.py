"""The formulas of helical extension springs after EN 13906-2. Lengths are in mm, forces in N and stresses in MPa.

Throughout, `wire` is the wire diameter and `mean` the mean coil diameter.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from linkcad.solver.arrays import Floats, floats
from linkcad.standards.springs import CARBON_WIRE, SpringWire

SURGE_MARGIN = 13  # least surge frequency over cycle frequency; the harmonics of a smooth law have died out by then


def tensile_strength(wire: ArrayLike, grade: SpringWire = CARBON_WIRE) -> Floats:
    """The minimum tensile strength of spring wire of this diameter."""
    return floats(np.interp(floats(wire), grade.diameters, grade.strengths))


def spring_rate(*, wire: ArrayLike, mean: ArrayLike, coils: ArrayLike, grade: SpringWire = CARBON_WIRE) -> Floats:
    """The rate in N/mm: G d⁴ / (8 D³ n)."""
    return floats(grade.shear_modulus * floats(wire) ** 4 / (8 * floats(mean) ** 3 * floats(coils)))


def torsion(*, force: ArrayLike, wire: ArrayLike, mean: ArrayLike) -> Floats:
    """The shear stress in the wire, uncorrected for curvature: 8 F D / (π d³)."""
    return floats(8 * floats(force) * floats(mean) / (math.pi * floats(wire) ** 3))


def bergstrasser(index: ArrayLike) -> Floats:
    """Bergsträsser's stress correction factor for the inside of a coil, from the spring index."""
    return floats((floats(index) + 0.5) / (floats(index) - 0.75))


def hook_bending(*, force: ArrayLike, wire: ArrayLike, mean: ArrayLike) -> Floats:
    """The bending plus tensile stress in a hook that is a full loop as wide as the coils."""
    wire, index = floats(wire), floats(mean) / floats(wire)
    curvature = (4 * index**2 - index - 1) / (4 * index * (index - 1))
    return floats(floats(force) * (16 * floats(mean) * curvature / (math.pi * wire**3) + 4 / (math.pi * wire**2)))


def surge_frequency(*, wire: ArrayLike, mean: ArrayLike, coils: ArrayLike, grade: SpringWire = CARBON_WIRE) -> Floats:
    """The lowest natural frequency of a spring with both ends held, in Hz."""
    speed = math.sqrt(grade.shear_modulus * 1e6 / (2 * grade.density))
    return floats(1000 * floats(wire) / (2 * math.pi * floats(coils) * floats(mean) ** 2) * speed)


def fatigue_utilisation(
    *, least: ArrayLike, greatest: ArrayLike, strength: ArrayLike, shares: tuple[float, float]
) -> Floats:
    """The greatest stress over the stress that a Goodman diagram allows for this least stress.

    `shares` are the static limit and the limit for cycles from no load, as fractions of the tensile `strength`.
    """
    steady, pulsating = (share * floats(strength) for share in shares)
    allowed = pulsating + np.minimum(least, steady) * (1 - pulsating / steady)
    return floats(floats(greatest) / allowed)
