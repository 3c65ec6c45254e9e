"""Shaft collars with a set screw, to DIN 705 A."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Collar:
    """One size of collar, in mm."""

    bore: float
    diameter: float  # outside
    width: float
    screw: float  # the diameter of its set screw


_ROWS = (
    ((6,), 12, 8, 4),
    ((8,), 16, 8, 4),
    ((10,), 20, 10, 5),
    ((12,), 22, 12, 6),
    ((14, 15), 25, 12, 6),
    ((16, 17), 28, 12, 6),
    ((18, 20), 32, 14, 6),
    ((25,), 40, 16, 8),
    ((30,), 45, 16, 8),
    ((35,), 56, 16, 8),
    ((40,), 63, 18, 10),
    ((45,), 70, 18, 10),
    ((50,), 80, 18, 10),
)
COLLARS: dict[float, Collar] = {
    bore: Collar(bore, diameter, width, screw) for bores, diameter, width, screw in _ROWS for bore in bores
}
