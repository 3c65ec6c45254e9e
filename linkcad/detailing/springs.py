"""Design of helical extension springs after EN 13906-2. Lengths are in mm, forces in N and stresses in MPa.

Throughout, `wire` is the wire diameter and `mean` the mean coil diameter.
"""

from dataclasses import replace

import numpy as np

from linkcad.analysis.loads.joint_forces import SpringForce
from linkcad.analysis.strength.springs import (
    SURGE_MARGIN,
    bergstrasser,
    fatigue_utilisation,
    hook_bending,
    spring_rate,
    surge_frequency,
    tensile_strength,
    torsion,
)
from linkcad.geometry.components.springs import SpringDesign, SpringDuty
from linkcad.geometry.part.part import Part
from linkcad.memo import memoised
from linkcad.messages.text import Figure, Message
from linkcad.model.joints import Spring
from linkcad.mounting.hardware.springs import coils
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats
from linkcad.standards.designations import BoughtKind, Designation

FEWEST_COILS = 3
_INDICES = np.arange(4.0, 16.1, 0.5)  # spring indices to try, mean diameter over wire; others are hard to wind
_STIFFER = 1.25 ** np.arange(24)  # rates to try, as multiples of the wanted rate
_HOOK_BEND = 4  # twice the bend radius at the root of a hook, over the wire diameter


def _wires_and_diameters(duty: SpringDuty) -> tuple[Floats, Floats]:
    """Candidate wire and outside diameters, a row for each pair.

    Only pairs that fit the room and pass over the post's neck are kept. If none does, all are kept.
    """
    wire = np.array(duty.grade.diameters).repeat(len(_INDICES))
    outside = np.round(2 * (np.tile(_INDICES, len(duty.grade.diameters)) + 1) * wire) / 2
    mean = outside - wire
    fits = (outside <= duty.room) & (mean - wire > duty.neck)
    rows = fits if fits.any() else slice(None)
    return wire[rows, None], outside[rows, None]


@memoised(256)
def design_spring(duty: SpringDuty) -> SpringDesign:
    """Design the softest spring that meets the duty, and among those the lightest.

    If none does, return the nearest miss.
    """
    (wire, outside), grade = _wires_and_diameters(duty), duty.grade
    mean, index = outside - wire, outside / wire - 1
    wanted = duty.rate * (np.ones(1) if duty.fixed else _STIFFER)
    coils = np.maximum(FEWEST_COILS, np.round(4 * spring_rate(wire=wire, mean=mean, coils=1, grade=grade) / wanted) / 4)
    rate, strength = spring_rate(wire=wire, mean=mean, coils=coils, grade=grade), tensile_strength(wire, grade)

    # The most initial tension that a coiling machine gives. Less is used if the spring would otherwise go slack.
    most = (0.075 - 0.00375 * index) * strength / torsion(force=1, wire=wire, mean=mean)
    initial = np.clip(duty.force - rate * (duty.reserve + 1), 0, most)
    free_length = duty.length - (duty.force - initial) / rate
    closed = (coils + 1) * wire + 2 * (mean - wire)
    crowding = np.maximum(
        (closed + duty.length - free_length) / duty.length, rate * duty.reserve / max(duty.force, 1e-9)
    )

    least, greatest = duty.force, duty.force + rate * duty.stroke
    twist, at_root = torsion(force=1, wire=wire, mean=mean), (4 * _HOOK_BEND - 1) / (4 * _HOOK_BEND - 4)
    per_newton = (
        (twist * bergstrasser(index), grade.body_torsion),
        (twist * at_root, grade.hook_torsion),
        (hook_bending(force=1, wire=wire, mean=mean), grade.hook_bending),
    )
    fatigue = np.max(
        [
            fatigue_utilisation(least=least * each, greatest=greatest * each, strength=strength, shares=shares)
            for each, shares in per_newton
        ],
        axis=0,
    )
    surge = surge_frequency(wire=wire, mean=mean, coils=coils, grade=grade)

    off_rate = np.abs(np.log(rate / wanted)) > 0.02
    worst = np.maximum.reduce([fatigue, crowding, SURGE_MARGIN * duty.frequency / surge])
    lightness = np.log(wire**2 * mean * (coils + 2)) / 100
    cost = np.where(worst <= 1, np.log(wanted) + lightness, 100 + worst) + 1e3 * off_rate
    best = np.unravel_index(cost.argmin(), cost.shape)

    def at_best(values: Floats) -> float:
        return float(np.broadcast_to(values, cost.shape)[best])

    return SpringDesign(
        grade=grade,
        wire=at_best(wire),
        mean=at_best(mean),
        coils=at_best(coils),
        rate=at_best(rate),
        initial_tension=at_best(initial),
        free_length=at_best(free_length),
        surge=at_best(surge),
        fatigue=at_best(fatigue),
        crowding=at_best(crowding),
    )


def wound_spring(machine: Machine, joint: Spring, spring: SpringForce) -> Part:
    """The spring's part, with the diameter, mass and designation of its calculated winding."""
    winding, part = spring.winding, coils(machine.module, joint, spring.winding.diameter)
    sizes = winding.wire, winding.diameter, winding.coils, winding.free_length, winding.rate, winding.initial_tension
    figures = [Figure(format(*each)) for each in zip(sizes, ("g", "g", "g", ".1f", ".3g", ".3g"), strict=True)]
    grade = winding.grade
    name = Message("{} stainless", grade.grade) if grade.stainless else grade.grade
    line = "Extension spring EN 13906-2, wire {} {} {}, Ø{}, {} coils, L0 {}, R {} N/mm, F0 {} N"
    designation = Designation(
        line.format(grade.standard, name, *figures),
        kind=BoughtKind.EXTENSION_SPRING,
        sizes=sizes,
        phrase=Message("EN 13906-2, wire {} {}, Ø{}, {} coils, L0 {}, R {} N/mm, F0 {} N", name, *figures),
        stainless=grade.stainless,
    )
    return replace(part, designation=designation, solidity=part.solidity * winding.mass / part.mass)
