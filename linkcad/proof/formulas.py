"""The formulas of strength, as the textbooks have them. Lengths are in mm, forces in N and stresses in MPa."""

import math

import numpy as np
from numpy.typing import ArrayLike

from linkcad.solver.arrays import Floats, floats
from linkcad.standards.keys import key_for

POISSON = 0.3
LONGEST_LIFE = 1e7  # hours; a bearing that lasts longer fails of something other than fatigue


def section_modulus(diameter: float) -> float:
    """Of a round bar in bending."""
    return math.pi * diameter**3 / 32


def shaft_stress(*, moment: ArrayLike, torque: ArrayLike, diameter: float) -> Floats:
    """After von Mises: √(M² + ¾ T²) / W."""
    return floats(np.sqrt(floats(moment) ** 2 + 0.75 * floats(torque) ** 2) / section_modulus(diameter))


def cantilever_stress(*, force: float, overhang: float, diameter: float) -> float:
    """At the root of a pin or a stud."""
    return force * overhang / section_modulus(diameter)


def key_pressure(*, torque: float, diameter: float, length: float) -> float:
    """On the straight part of a round-ended key's flank in the hub: 2 T / (d (h − t1) (l − b))."""
    key = key_for(diameter)
    return 2 * torque / (diameter * (key.height - key.shaft_depth) * (length - key.width))


def bushing_pressure(*, force: float, diameter: float, length: float) -> float:
    """On the projected area."""
    return force / (diameter * length)


def hertz_pressure(*, force: ArrayLike, width: float, curvature: ArrayLike, modulus: float) -> Floats:
    """On a line between two parts of one material, whose curvatures add up to `curvature`."""
    contact_modulus = modulus / (2 * (1 - POISSON**2))
    return floats(np.sqrt(floats(force) * floats(curvature) * contact_modulus / (math.pi * width)))


def roller_curvature(*, radius: float, path_curvature: ArrayLike) -> Floats:
    """Of a roller and its track together: 1/r + 1/(ρ − r), where ρ is the radius of its centre's path."""
    return 1 / (radius * (1 - radius * floats(path_curvature)))


def lewis_stress(*, force: float, width: float, module: float, form_factor: float) -> float:
    """At the root of a tooth, under a tangential force."""
    return force / (width * module * form_factor)


def bearing_hours(*, rating: float, load: ArrayLike, speed: ArrayLike) -> float:
    """L10 of a ball bearing after ISO 281, for loads and speeds in rev/min that are sampled evenly in time."""
    relative = floats(load) / rating
    wear = float(np.mean(np.abs(floats(speed)) * relative * relative * relative))
    return min(LONGEST_LIFE, 1e6 / 60 / wear) if wear else LONGEST_LIFE
