"""Keyless locking bushes of the slim, flanged kind, which centre themselves."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LockingBush:
    """A keyless locking bush, which clamps a hub to a shaft by friction. Sizes are in mm."""

    bore: float
    diameter: float  # outside diameter of the sleeve, which is the hub's bore
    length: float  # of the sleeve inside the hub
    overall: float  # length with the flange and its screws
    flange: float  # diameter of the flange
    torque: float  # transmissible torque, N·m


LOCKING_BUSHES = tuple(
    LockingBush(*row)
    for row in (
        (8, 15, 12, 29, 28, 29),
        (10, 16, 14, 31.5, 32, 35),
        (12, 18, 14, 31.5, 34, 58),
        (14, 23, 14, 31.5, 39, 68),
        (15, 24, 16, 42.5, 45, 120),
        (16, 24, 16, 42.5, 45, 128),
        (18, 26, 19, 45.5, 47, 191),
        (19, 27, 19, 45.5, 49, 202),
        (20, 28, 19, 45.5, 50, 213),
        (22, 32, 26, 52.5, 54, 234),
        (24, 34, 26, 52.5, 56, 255),
        (25, 34, 26, 52.5, 56, 266),
        (28, 39, 25.5, 52.5, 61, 373),
        (30, 41, 25.5, 52.5, 63, 480),
        (35, 47, 32, 58, 69, 700),
        (40, 53, 32, 58, 75, 800),
        (45, 59, 45, 78, 85, 1600),
        (50, 65, 50, 82, 92, 1800),
        (55, 71, 55, 88, 98, 2000),
    )
)


def locking_bush_within(shaft: float) -> LockingBush:
    """The largest locking bush whose seat can be turned from a shaft of this diameter."""
    return [bush for bush in LOCKING_BUSHES if bush.bore <= shaft][-1]


def locking_bush_over(shaft: float) -> LockingBush:
    """The smallest locking bush that passes over a shaft of this diameter."""
    return next(bush for bush in LOCKING_BUSHES if bush.bore >= shaft)
