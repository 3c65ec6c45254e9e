"""Limit deviations after ISO 286, for the classes that linkcad uses."""

from bisect import bisect_left

_UP_TO = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000)
# Micrometres, by range of size.
_GRADES = {
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40, 44, 50, 56),
    7: (10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63, 70, 80, 90),
    8: (14, 18, 22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97, 110, 125, 140),
    9: (25, 30, 36, 43, 52, 62, 74, 87, 100, 115, 130, 140, 155, 175, 200, 230),
    13: (140, 180, 220, 270, 330, 390, 460, 540, 630, 720, 810, 890, 970, 1100, 1250, 1400),
}
_UPPER = {
    "h": (0,) * 16,
    "f": (-6, -10, -13, -16, -20, -25, -30, -36, -43, -50, -56, -62, -68, -76, -80, -86),
    "N": (-4,) + (0,) * 15,
}
_LOWER = {
    "H": (0,) * 16,
    "k": (0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5, 0, 0, 0),
    "p": (6, 12, 15, 18, 22, 26, 32, 37, 43, 50, 56, 62, 68, 78, 88, 100),
}


def deviations(size: float, fit: str) -> tuple[float, float] | None:
    """Upper and lower, in millimetres. None for a size beyond the table."""
    row = bisect_left(_UP_TO, round(size, 6))
    if row == len(_UP_TO):
        return None
    letters = fit.rstrip("0123456789")
    width = _GRADES[int(fit.removeprefix(letters))][row]
    upper = (
        width / 2 if letters == "JS" else _UPPER[letters][row] if letters in _UPPER else _LOWER[letters][row] + width
    )
    return upper / 1000, (upper - width) / 1000
