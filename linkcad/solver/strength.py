"""Checks of shafts, keys, bearings, pins and contacts. Each names the keys whose default sizes may grow to meet it."""

import math

import numpy as np
from numpy.typing import ArrayLike

from linkcad.solver.arrays import Floats, floats
from linkcad.solver.dynamics import Built
from linkcad.solver.hardware import SHAFT_SIZES, Pin, Roller, Shaft, bearing_hours, end_length, hub_length
from linkcad.solver.results import Bill
from linkcad.spec.base import MachineSpec
from linkcad.standards.keys import key_for
from linkcad.standards.materials import MATERIALS, Material

SAFETY = 3.0  # against yielding, which leaves room for fatigue and shock
BUSHING_PRESSURE = 15.0
HARDENED_CONTACT = 1100.0


def _key_pressure(torque: float, diameter: float, room: float) -> float:
    """On the straight part of the key's flank in the hub."""
    key = key_for(diameter)
    length = (key.length_within(room - 2) or key.shortest) - key.width
    return 2 * torque / (diameter * (key.height - key.shaft_depth) * length)


def least_seat(torque: float, material: Material) -> float:
    """The smallest usual seat whose key carries a torque in N·mm."""
    limit = 1.5 * material.yield_strength / SAFETY
    return float(
        next((seat for seat in SHAFT_SIZES if _key_pressure(torque, seat, hub_length(seat)) <= limit), SHAFT_SIZES[-1])
    )


class Strength:
    """A stress over its limit is a warning. One that would make the part yield is a failure."""

    def __init__(self, spec: MachineSpec, bill: Bill, built: Built) -> None:
        self.spec, self.bill, self.built, self.material = spec, bill, built, MATERIALS[spec.material]
        bill.echo("bearing_life")

    def stress(
        self, name: str, value: float, limit: float, grow: tuple[str, ...], power: float, fatal: float = SAFETY
    ) -> None:
        """The stress falls with this `power` of the sizes in `grow`."""
        advice = f"Use a larger {' or '.join(grow)}, a stronger material, or less speed or load."
        if not self.bill.check(
            name,
            round(value, 3),
            "<=",
            limit,
            f"The {name.replace('_', ' ')}",
            "MPa",
            advice,
            fatal=value > fatal * limit,
        ):
            self.bill.grow(grow, (value / limit) ** (1 / power))

    def shaft(
        self,
        name: str,
        key: str,
        shaft: Shaft,
        radial: Floats,
        moment: Floats,
        torque: ArrayLike,
        spin: ArrayLike,
        keyed: float | None = None,
    ) -> None:
        """`radial` is the force on the worse bearing. Moments in N·mm, `spin` in rad/s; `keyed` is the thinnest keyed step."""
        limit, twist, keyed = (
            self.material.yield_strength / SAFETY,
            float(np.abs(floats(torque)).max()),
            keyed or shaft.seat,
        )
        combined = np.hypot(moment, 0.87 * floats(torque)).max() / (
            math.pi * min(shaft.seat, max(shaft.bearing.bore, keyed)) ** 3 / 32
        )
        self.stress(f"{name}_shaft_stress", max(combined, 0.87 * twist / (math.pi * keyed**3 / 32)), limit, (key,), 2.5)
        if twist > 1e-3:
            pressure = max(
                _key_pressure(twist, shaft.seat, shaft.hub_length), _key_pressure(twist, keyed, end_length(keyed))
            )
            self.stress(f"{name}_key_pressure", pressure, 1.5 * limit, (key,), 2.5)
        # A bearing that hardly turns is limited by its static rating instead.
        hours, wanted = bearing_hours(shaft.bearing, radial, floats(spin) * 30 / math.pi), self.spec.bearing_life
        advice, peak = f"Use a larger {key}, or less speed or load.", float(radial.max())
        if not self.bill.check(
            f"{name}_bearing_life", round(hours), ">=", wanted, f"The life of the {name} shaft's bearings", "h", advice
        ):
            self.bill.grow((key,), (wanted / max(hours, 1)) ** 0.3)
        if not self.bill.check(
            f"{name}_bearing_load",
            round(peak, 2),
            "<=",
            shaft.bearing.static_rating,
            f"The load on the {name} shaft's bearing",
            "N",
            advice,
        ):
            self.bill.grow((key,), (peak / shaft.bearing.static_rating) ** 0.7)

    def overhung(
        self, name: str, key: str, shaft: Shaft, loaded: str, force: Floats, torque: ArrayLike, spin: ArrayLike
    ) -> None:
        """The shaft in `<name>_housing`, with the force in the middle of the part `loaded`. The torque is in N·m."""
        housing, level = self.built.heights[f"{name}_housing"], sum(self.built.heights[loaded]) / 2
        overhang = min(abs(level - face) for face in housing) + shaft.bearing.width / 2
        span = housing[1] - housing[0] - shaft.bearing.width
        self.shaft(
            name,
            key,
            shaft,
            force * (1 + overhang / span),
            force * overhang,
            1000 * floats(torque),
            spin,
            shaft.bearing.bore - 2,
        )

    def pin(
        self, pin: Pin, force: float, gap: float, journal: float, grow: tuple[str, ...] = ("pin_diameter",)
    ) -> None:
        """A pin that stands out from its link, with a bushing of length `journal` beyond a `gap`."""
        bending = force * (gap + journal / 2) / (math.pi * pin.diameter**3 / 32)
        self.stress("pin_stress", bending, self.material.yield_strength / SAFETY, grow, 2.2)
        self.stress("bushing_pressure", force / (pin.diameter * journal), BUSHING_PRESSURE, grow, 1.7, fatal=10)

    def roller(self, name: str, roller: Roller, force: float, width: float, grow: tuple[str, ...]) -> None:
        """The wall bears on the last `width` of the roller."""
        bottom, top = self.built.heights[name]
        bending = force * (top - bottom - width / 2) / (math.pi * roller.seat**3 / 32)
        self.stress(f"{name}_stud_stress", bending, self.material.yield_strength / SAFETY, grow, 2)
        self.stress(
            f"{name}_bushing_pressure", force / (roller.journal * (top - bottom)), BUSHING_PRESSURE, grow, 1.7, fatal=10
        )

    def contact(self, name: str, force: Floats, width: float, curvature: ArrayLike, grow: tuple[str, ...]) -> None:
        """Hertz's pressure on a line. `curvature` is the sum of both surfaces'."""
        pressure = math.sqrt(
            float((force * floats(curvature)).max()) * self.material.modulus / (2 * 0.91 * math.pi * width)
        )
        limit = HARDENED_CONTACT if self.material.hardening else 1.5 * self.material.yield_strength
        self.stress(f"{name}_contact_stress", pressure, limit, grow, 0.8, fatal=2)
