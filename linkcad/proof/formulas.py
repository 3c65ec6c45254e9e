"""The formulas of strength, as the textbooks have them. Lengths are in mm, forces in N and stresses in MPa."""

import math

import numpy as np
from numpy.typing import ArrayLike

from linkcad.solver.arrays import Floats, floats
from linkcad.standards.keys import Key, key_for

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


def key_pressure(*, torque: float, diameter: float, length: float, key: Key | None = None) -> float:
    """On the straight part of a round-ended key's flank in the hub: 2 T / (d (h − t1) (l − b))."""
    key = key or key_for(diameter)
    return 2 * torque / (diameter * (key.height - key.shaft_depth) * (length - key.width))


def bushing_pressure(*, force: float, diameter: float, length: float) -> float:
    """On the projected area."""
    return force / (diameter * length)


def hertz_pressure(*, force: ArrayLike, width: float, curvature: ArrayLike, modulus: float) -> Floats:
    """On a line between two parts whose curvatures add up to `curvature`. `modulus` is the harmonic mean of theirs."""
    contact_modulus = modulus / (2 * (1 - POISSON**2))
    return floats(np.sqrt(floats(force) * floats(curvature) * contact_modulus / (math.pi * width)))


def roller_curvature(*, radius: float, path_curvature: ArrayLike) -> Floats:
    """Of a roller and its track together: 1/r + 1/(ρ − r), where ρ is the radius of its centre's path."""
    return 1 / (radius * (1 - radius * floats(path_curvature)))


def lewis_stress(*, force: float, width: float, module: float, form_factor: float) -> float:
    """At the root of a tooth, under a tangential force."""
    return force / (width * module * form_factor)


def bearing_hours(*, rating: float, load: ArrayLike, speed: ArrayLike, needles: bool = False) -> float:
    """L10 after ISO 281, for loads and speeds in rev/min that are sampled evenly in time. The power is 3 or 10/3."""
    relative = floats(load) / rating
    wear = float(
        np.mean(np.abs(floats(speed)) * relative * relative * relative * (np.cbrt(relative) if needles else 1))
    )
    return min(LONGEST_LIFE, 1e6 / 60 / wear) if wear else LONGEST_LIFE


def seat_pressure(*, force: float, overhang: float, diameter: float, depth: float) -> float:
    """At the mouth of the hole that holds a stiff pin, with the pressure linear along it: F (4 + 6 a / l) / (d l)."""
    return force * (4 + 6 * overhang / depth) / (diameter * depth)


def edge_pressure(*, force: ArrayLike, along: ArrayLike, across: ArrayLike, length: float, height: float) -> Floats:
    """At the corner of a flat face, under a force and the moments that tilt it `along` and `across` its length."""
    area = length * height
    return floats((np.abs(force) + 6 * np.abs(along) / length + 6 * np.abs(across) / height) / area)


def torsion_modulus(*, width: ArrayLike, thickness: float) -> Floats:
    """Of a rectangle, after Saint-Venant as Roark rounds it."""
    long, short = np.maximum(width, thickness), np.minimum(width, thickness)
    return floats(long * short**2 / (3 + 1.8 * short / long))


def arm_stress(
    *,
    across: ArrayLike,
    along: ArrayLike,
    lever: ArrayLike,
    offset: float,
    width: ArrayLike,
    modulus: ArrayLike,
    thickness: float,
) -> Floats:
    """After von Mises, in a flat arm that is loaded `lever` farther out and `offset` above its middle.

    `width` is that of its material, and `modulus` its section modulus in the plane for each millimetre of thickness.
    """
    bending = np.abs(across) * floats(lever) / (floats(modulus) * thickness)
    pulling = np.abs(along) / (floats(width) * thickness) * (1 + 6 * offset / thickness)
    twisting = np.abs(across) * offset / torsion_modulus(width=width, thickness=thickness)
    return floats(np.sqrt((bending + pulling) ** 2 + 3 * twisting**2))


def euler_load(*, length: float, width: float, thickness: float, modulus: float) -> float:
    """At which a pinned bar buckles the weaker way."""
    return math.pi**2 * modulus * width * thickness * min(width, thickness) ** 2 / 12 / length**2


def plate_stress(*, moment: float, width: float, thickness: float) -> float:
    """Where a strip of this width takes a moment out of its plane."""
    return 6 * moment / (width * thickness**2)


def tube_stress(*, moment: float, outer: float, inner: float) -> float:
    """In bending."""
    return moment / (section_modulus(outer) * (1 - (inner / outer) ** 4))


def couple_force(*, moment: ArrayLike, length: float) -> Floats:
    """On each half of a face that a moment tilts. The pressure is linear, so the two forces are ⅔ of its length apart."""
    return floats(1.5 * np.abs(moment) / length)


def wall_stress(*, force: ArrayLike, lever: float, thickness: ArrayLike, length: float) -> Floats:
    """After von Mises, at the foot of a wall that is pushed over some `length`. The load spreads at 45° to each side.

    For a point, that makes the moment F / 2 on each millimetre. T. J. Jaramillo's exact value is 0.509 F.
    """
    per_millimetre = floats(force) / (length + 2 * lever)
    bending, shear = 6 * per_millimetre * lever / floats(thickness) ** 2, per_millimetre / floats(thickness)
    return floats(np.sqrt(bending**2 + 3 * shear**2))


def floor_stress(*, force: ArrayLike, lever: float, wall: ArrayLike, floor: float) -> Floats:
    """Beside a wall that stands on it, in bending and tension. The load spreads on, through the `wall`'s thickness."""
    per_millimetre = floats(force) / (2 * (lever + floats(wall)))
    return floats(per_millimetre / floor * (1 + 6 * (lever + floor / 2) / floor))


def dish_stress(*, moment: ArrayLike, torque: ArrayLike, hub: float, floor: float) -> Floats:
    """After von Mises, round a hub's diameter. A strip as wide as the hub, on either side of it, takes half the tilt."""
    bending, shear = 3 * floats(moment) / (hub * floor**2), 2 * floats(torque) / (math.pi * hub**2 * floor)
    return floats(np.sqrt(bending**2 + 3 * shear**2))


def beam_stress(*, load: float, span: float, modulus: float) -> float:
    """In the middle of a beam on two supports, with the load spread evenly."""
    return load * span / (8 * modulus)
