"""Spring wires after EN 10270, and the stresses that an extension spring of each may have."""

import math
from dataclasses import dataclass

# diameters, mm
_DIAMETERS = (
    0.5, 0.56, 0.63, 0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 2.8, 3.2, 3.6, 4, 4.5, 5, 5.6, 6.3, 7, 8, 9,
    10, 11, 12.5, 14,
)  # fmt: skip
# pairs of greatest diameter in mm and least tensile strength in MPa
_STAINLESS_STRENGTHS = (
    (0.5, 2050), (0.65, 2000), (0.8, 1950), (1, 1900), (1.25, 1850), (1.5, 1800), (1.75, 1750), (2, 1700), (2.5, 1650),
    (3, 1600), (3.5, 1550), (4.25, 1500), (5, 1450), (6, 1400), (7, 1350), (8.5, 1300), (10, 1250),
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class SpringWire:
    """A grade of spring wire.

    Each allowable stress is two fractions of the tensile strength: under a steady load, and for ten million cycles from
    no load.
    """

    standard: str
    grade: str
    shear_modulus: float  # MPa
    density: float  # kg/m³
    diameters: tuple[float, ...]  # mm
    strengths: tuple[float, ...]  # the least tensile strength of each diameter, MPa
    body_torsion: tuple[float, float]
    hook_torsion: tuple[float, float]
    hook_bending: tuple[float, float]
    stainless: bool = False


CARBON_WIRE = SpringWire(
    standard="EN 10270-1",
    grade="DH",
    shear_modulus=81_500.0,
    density=7850.0,
    diameters=_DIAMETERS,
    strengths=tuple(2220 - 820 * math.log10(wire) for wire in _DIAMETERS),
    body_torsion=(0.45, 0.30),
    hook_torsion=(0.40, 0.28),
    hook_bending=(0.75, 0.45),
)
_STAINLESS_DIAMETERS = tuple(wire for wire in _DIAMETERS if wire <= _STAINLESS_STRENGTHS[-1][0])
STAINLESS_WIRE = SpringWire(
    standard="EN 10270-3",
    grade="1.4310",
    shear_modulus=73_000.0,
    density=7900.0,
    diameters=_STAINLESS_DIAMETERS,
    strengths=tuple(next(rm for most, rm in _STAINLESS_STRENGTHS if wire <= most) for wire in _STAINLESS_DIAMETERS),
    body_torsion=(0.35, 0.30),
    hook_torsion=(0.30, 0.28),
    hook_bending=(0.55, 0.45),
    stainless=True,
)
