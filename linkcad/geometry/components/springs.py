"""Helical extension springs: the duty that one must meet, and its winding. Lengths are in mm and forces in N."""

import math
from dataclasses import dataclass

from linkcad.standards.springs import SpringWire


@dataclass(frozen=True, kw_only=True)
class SpringDuty:
    """The requirements that an extension spring must meet."""

    force: float  # at the shortest working length
    length: float  # the shortest working length, inside the hooks
    stroke: float
    reserve: float  # the spring must stay taut if `length` falls by this much
    rate: float  # wanted rate, N/mm
    fixed: bool  # whether `rate` is binding; if not, the nearest stiffer rate that works is taken
    room: float  # greatest outside diameter of the coils
    neck: float  # diameter of the post where the hook lies
    frequency: float  # of the machine's cycle, Hz
    grade: SpringWire


@dataclass(frozen=True, kw_only=True)
class SpringDesign:
    """An extension spring, with its dimensions and utilisations."""

    grade: SpringWire
    wire: float  # wire diameter
    mean: float  # mean coil diameter
    coils: float  # number of active coils
    rate: float  # N/mm
    initial_tension: float
    free_length: float  # inside the hooks
    surge: float  # surge frequency, Hz
    fatigue: float  # utilisation of the wire's fatigue strength; 1 is the limit
    crowding: float  # utilisation of the length between the posts; 1 is the limit

    @property
    def diameter(self) -> float:
        """The outside diameter of the coils."""
        return round(self.mean + self.wire, 6)

    @property
    def mass(self) -> float:
        """The mass in kg, with the two loops counted as two coils."""
        return self.grade.density * 1e-9 * math.pi**2 / 4 * self.wire**2 * self.mean * (self.coils + 2)
