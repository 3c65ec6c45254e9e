"""Retaining rings after DIN 471 and socket head screws after ISO 4762."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class RetainingRing:
    shaft: float
    thickness: float
    groove_width: float
    groove_diameter: float
    least_edge: float
    groove_tolerance: float

    @property
    def diameter(self) -> float:
        """Envelope of the fitted ring, lugs included."""
        return round(1.16 * self.shaft + 4.8, 1)

    @property
    def end_length(self) -> float:
        """Groove and land together: how far a shaft must stand out past the part that the ring holds."""
        return math.ceil(2 * (self.groove_width + max(self.least_edge, 1.0))) / 2


RINGS: dict[float, RetainingRing] = {
    row[0]: RetainingRing(*row)
    for row in (
        (6, 0.7, 0.8, 5.7, 0.5, 0.048),
        (7, 0.8, 0.9, 6.7, 0.5, 0.06),
        (8, 0.8, 0.9, 7.6, 0.6, 0.06),
        (9, 1, 1.1, 8.6, 0.6, 0.06),
        (10, 1, 1.1, 9.6, 0.6, 0.06),
        (11, 1, 1.1, 10.5, 0.8, 0.11),
        (12, 1, 1.1, 11.5, 0.8, 0.11),
        (13, 1, 1.1, 12.4, 0.9, 0.11),
        (14, 1, 1.1, 13.4, 0.9, 0.11),
        (15, 1, 1.1, 14.3, 1.1, 0.11),
        (16, 1, 1.1, 15.2, 1.2, 0.11),
        (17, 1, 1.1, 16.2, 1.2, 0.11),
        (18, 1.2, 1.3, 17, 1.5, 0.11),
        (19, 1.2, 1.3, 18, 1.5, 0.11),
        (20, 1.2, 1.3, 19, 1.5, 0.13),
        (21, 1.2, 1.3, 20, 1.5, 0.13),
        (22, 1.2, 1.3, 21, 1.5, 0.13),
        (24, 1.2, 1.3, 22.9, 1.7, 0.21),
        (25, 1.2, 1.3, 23.9, 1.7, 0.21),
        (26, 1.2, 1.3, 24.9, 1.7, 0.21),
        (28, 1.5, 1.6, 26.6, 2.1, 0.21),
        (29, 1.5, 1.6, 27.6, 2.1, 0.21),
        (30, 1.5, 1.6, 28.6, 2.1, 0.21),
        (32, 1.5, 1.6, 30.3, 2.6, 0.25),
        (34, 1.5, 1.6, 32.3, 2.6, 0.25),
        (35, 1.5, 1.6, 33, 3, 0.25),
        (36, 1.75, 1.85, 34, 3, 0.25),
        (38, 1.75, 1.85, 36, 3, 0.25),
        (40, 1.75, 1.85, 37.5, 3.8, 0.25),
        (45, 1.75, 1.85, 42.5, 3.8, 0.25),
        (50, 2, 2.15, 47, 4.5, 0.25),
        (55, 2, 2.15, 52, 4.5, 0.30),
    )
}


@dataclass(frozen=True, order=True)
class Screw:
    """The head is as high as the thread is wide."""

    diameter: float
    head_diameter: float
    clearance_hole: float
    tap_drill: float

    @property
    def thread(self) -> str:
        return f"M{self.diameter:g}"


SCREWS = (
    Screw(3, 5.5, 3.4, 2.5),
    Screw(4, 7, 4.5, 3.3),
    Screw(5, 8.5, 5.5, 4.2),
    Screw(6, 10, 6.6, 5),
    Screw(8, 13, 9, 6.8),
    Screw(10, 16, 11, 8.5),
    Screw(12, 18, 13.5, 10.2),
    Screw(16, 24, 17.5, 14),
    Screw(20, 30, 22, 17.5),
)
SCREW_LENGTHS = (5, 6, 8, 10, 12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 80, 90, 100, 110, 120, 130, 140, 150,
                 160, 180, 200)  # fmt: skip


def screw_near(diameter: float) -> Screw:
    return min(SCREWS, key=lambda screw: abs(screw.diameter - diameter))
