"""Limit deviations after ISO 286, for the classes that linkcad uses, and the general tolerances of ISO 2768-m."""

import math
from bisect import bisect_left

from linkcad.memo import memoised

Limits = tuple[float, float]  # the upper and the lower deviation

_UP_TO = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000)
# Tolerance grades (IT) and fundamental deviations in micrometres, for each range of size in _UP_TO.
_GRADES = {
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40, 44, 50, 56),
    7: (10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63, 70, 80, 90),
    8: (14, 18, 22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97, 110, 125, 140),
    9: (25, 30, 36, 43, 52, 62, 74, 87, 100, 115, 130, 140, 155, 175, 200, 230),
    11: (60, 75, 90, 110, 130, 160, 190, 220, 250, 290, 320, 360, 400, 440, 500, 560),
    13: (140, 180, 220, 270, 330, 390, 460, 540, 630, 720, 810, 890, 970, 1100, 1250, 1400),
}
_UPPER = {
    "h": (0,) * 16,
    "f": (-6, -10, -13, -16, -20, -25, -30, -36, -43, -50, -56, -62, -68, -76, -80, -86),
    "M": (-2,) + (0,) * 15,
    "N": (-4,) + (0,) * 15,
}
_LOWER = {
    "H": (0,) * 16,
    "k": (0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5, 0, 0, 0),
    "m": (2, 4, 6, 7, 8, 9, 11, 13, 15, 17, 20, 21, 23, 26, 30, 34),
    "p": (6, 12, 15, 18, 22, 26, 32, 37, 43, 50, 56, 62, 68, 78, 88, 100),
}
# Above 50, s changes in finer ranges than the grades do.
_LOWER_OF_S = {3: 14, 6: 19, 10: 23, 18: 28, 30: 35, 50: 43, 65: 53, 80: 59, 100: 71, 120: 79}
_GENERAL = {6: 0.1, 30: 0.2, 120: 0.3, 400: 0.5, 1000: 0.8, 2000: 1.2, math.inf: 2.0}


def deviations(size: float, fit: str) -> Limits | None:
    """The upper and lower deviation of a tolerance class such as H7, in mm. None for a size beyond the table."""
    size, letters = round(size, 6), fit.rstrip("0123456789")
    row = bisect_left(_UP_TO, size)
    if row == len(_UP_TO) or (letters == "s" and size > max(_LOWER_OF_S)):
        return None
    width = _GRADES[int(fit.removeprefix(letters))][row]
    if letters == "JS":
        upper = width / 2
    elif letters == "s":
        upper = width + next(lower for most, lower in _LOWER_OF_S.items() if size <= most)
    else:
        upper = _UPPER[letters][row] if letters in _UPPER else _LOWER[letters][row] + width
    return upper / 1000, (upper - width) / 1000


@memoised(1024)
def limits_of(size: float, fit: str = "") -> Limits:
    """The upper and lower deviation of a tolerance class, in mm.

    With no class, or for a size beyond the table, the general tolerance applies.
    """
    general = next(tolerance for most, tolerance in _GENERAL.items() if round(size, 6) <= most)
    return (deviations(size, fit) if fit else None) or (general, -general)


def grade_width(size: float, grade: int) -> float:
    """The standard tolerance of an IT grade, in mm.

    Beyond the table, it grows with the tolerance unit 0.004 D + 2.1.
    """
    row = bisect_left(_UP_TO, round(size, 6))
    if row < len(_UP_TO):
        return _GRADES[grade][row] / 1000
    return _GRADES[grade][-1] / 1000 * (0.004 * size + 2.1) / (0.004 * _UP_TO[-1] + 2.1)


def greatest_clearance(size: float, hole: str, shaft: str) -> float:
    """The greatest diametral clearance between a hole and a shaft of these tolerance classes, in mm."""
    return limits_of(size, hole)[0] - limits_of(size, shaft)[1]


def ordinary_tolerance(distance: float) -> float:
    """The ± tolerance that ordinary machining holds on a distance: half of IT8, rounded up to 0.01 mm.

    A closer tolerance needs grinding or jig boring.
    """
    return math.ceil(100 * grade_width(distance, 8) / 2 - 1e-9) / 100


def lead_in(diameter: float) -> float:
    """The size of the lead-in chamfer on a diameter, in mm. Small parts get less, to spare their narrow shoulders."""
    return 0.1 if diameter < 5 else 0.2 if diameter < 10 else 0.5 if diameter < 30 else 1.0
